package org.alarmgate.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Sighting;
import org.alarmgate.feed.BedView;
import org.alarmgate.feed.Census;
import org.alarmgate.feed.Histories;
import org.alarmgate.feed.Item;
import org.alarmgate.ledger.Archive;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.Postmark;
import org.alarmgate.ledger.Report;
import org.alarmgate.policy.Mode;
import org.alarmgate.policy.Policy;
import org.alarmgate.policy.Rule;
import org.alarmgate.policy.Situation;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Scorer;
import org.alarmgate.signal.Waveform;
import org.jspecify.annotations.Nullable;

/**
 * Runs stored alarms through a policy and a model, with the live {@link Desk} on virtual time. The
 * bed's part is played back from what was seen of it.
 */
public final class WhatIf {
  private static final Duration HOUSEKEEPING = Duration.ofMinutes(1);

  /**
   * One alarm's fate.
   *
   * @param happened its first outcome, as stored
   * @param proposed the one it would have had, but for its time of decision
   * @param rule that would have held it; empty if none
   */
  public record Fate(Instant receivedAt, Outcome happened, Outcome proposed, String rule) {}

  private final Archive archive;
  private final Optional<Scorer> model;
  private final Instant from;
  private final Consumer<Fate> fates;
  private final VirtualLoop loop = new VirtualLoop();
  private final Map<UUID, Archive.Past> open = new HashMap<>();
  private final Map<UUID, String> rules = new HashMap<>();
  private final Desk desk;
  private Archive.@Nullable Past current;
  private @Nullable Instant now;
  private long sweptNanos;

  private WhatIf(
      Archive archive,
      Mode mode,
      Policy policy,
      Optional<Scorer> model,
      Instant from,
      Consumer<Fate> fates) {
    this.archive = archive;
    this.model = model;
    this.from = from;
    this.fates = fates;
    Meters meters = new Meters(new CompositeMeterRegistry());
    Judge judge = new Judge(new NoModel(), (urgency, job) -> {}, loop, meters, Duration.ZERO);
    Workbench bench =
        new Workbench(
            loop,
            Clock.fixed(from, ZoneOffset.UTC),
            new Histories(),
            judge,
            (id, kind, evidence) -> {},
            mode,
            () -> policy,
            new Census(),
            new Tally(),
            meters);
    this.desk = new Desk(bench, (first, nanos) -> vigil(first));
  }

  /**
   * Gives the fate of each alarm that came from {@code from} until {@code to}.
   *
   * @param model if present, judges each arrhythmia's stored strip in place of the live model
   */
  public static void run(
      Archive archive,
      Mode mode,
      Policy policy,
      Optional<Scorer> model,
      Instant from,
      Instant to,
      Consumer<Fate> fates) {
    WhatIf whatIf =
        new WhatIf(
            archive,
            mode,
            policy,
            model,
            from,
            fate -> {
              if (!fate.receivedAt().isBefore(from) && fate.receivedAt().isBefore(to)) {
                fates.accept(fate);
              }
            });
    // Earlier alarms count as repeats, and later ones can end a hold.
    archive.replay(from.minus(Situation.REPEAT_WINDOW), to.plus(Rule.MAX_HOLD), whatIf::take);
    whatIf.loop.advance(Rule.MAX_HOLD);
  }

  private void take(Archive.Past past) {
    Report report = past.report();
    Instant before = now == null ? report.receivedAt() : now;
    now = report.receivedAt().isAfter(before) ? report.receivedAt() : before;
    loop.advance(Duration.between(before, now));
    if (loop.nanos() - sweptNanos > HOUSEKEEPING.toNanos()) {
      sweptNanos = loop.nanos();
      desk.expire();
    }
    current = past;
    Item.AlarmReport item =
        new Item.AlarmReport(report.alarm(), Optional.empty(), List.of(), Optional.empty());
    // Bytes of its own, since no stored message is a resend.
    byte[] message = (report.alarmId() + "/" + report.sequence()).getBytes(UTF_8);
    desk.take(
        new Arrival(
            item, message, report.readable(), BedView.EMPTY, report.receivedAt(), loop.nanos()));
  }

  private Vigil vigil(Report first) {
    Archive.Past past = requireNonNull(current);
    // A later message of an alarm from before the period opens one here, which is not counted.
    boolean counted = past.report().sequence() == 1;
    if (counted) {
      open.put(first.alarmId(), past);
    }
    Kind kind = first.alarm().kind();
    boolean rescored =
        counted
            && kind.isArrhythmia()
            && !past.sightings().isEmpty()
            && !past.report().receivedAt().isBefore(from);
    return new RecordedVigil(
        loop,
        past,
        model
            .filter(scorer -> rescored)
            .map(
                scorer ->
                    scorer.assess(
                        kind,
                        Evidence.at(
                            first.time().toInstant(), archive.strip(past.report().alarmId())))));
  }

  /** Every verdict here is a recorded one. */
  private static final class NoModel implements Scorer {
    @Override
    public String model() {
      return "";
    }

    @Override
    public Assessment assess(Kind kind, Evidence evidence) {
      throw new IllegalStateException("a what-if has no live signal");
    }
  }

  /** Takes the ledger's place. */
  private final class Tally implements Clerk {
    @Override
    public boolean hold(UUID alarmId, Rule rule) {
      rules.put(alarmId, rule.name());
      return true;
    }

    @Override
    public void decide(List<Ledger.Decision> decisions, List<Waveform> strip) {
      Outcome outcome = decisions.get(0).outcome();
      Archive.Past past = open.remove(outcome.alarmId());
      String rule = Objects.requireNonNullElse(rules.remove(outcome.alarmId()), "");
      if (past != null) {
        fates.accept(new Fate(past.report().receivedAt(), past.outcome(), outcome, rule));
      }
    }

    @Override
    public boolean isFailing() {
      return false;
    }

    @Override
    public void accept(Report report, Optional<Postmark> letter) {}

    @Override
    public void note(UUID alarmId, Sighting sighting) {}

    @Override
    public void admit(Census.Change change) {}
  }
}
