package org.alarmgate.gateway.whatif;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Decision;
import org.alarmgate.alarm.HoldEvent;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.feed.BedView;
import org.alarmgate.feed.Census;
import org.alarmgate.feed.Histories;
import org.alarmgate.feed.Item;
import org.alarmgate.gateway.lifecycle.AlarmStateMachine;
import org.alarmgate.gateway.lifecycle.AlarmStore;
import org.alarmgate.gateway.lifecycle.AlarmTracker;
import org.alarmgate.gateway.lifecycle.Arrival;
import org.alarmgate.gateway.lifecycle.ScoringService;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.gateway.runtime.VirtualEventLoop;
import org.alarmgate.ledger.Archive;
import org.alarmgate.policy.Policy;
import org.alarmgate.policy.Rule;
import org.alarmgate.policy.Situation;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Scorer;
import org.alarmgate.signal.Waveform;
import org.jspecify.annotations.Nullable;

/**
 * Runs stored alarms through a policy and a model, with the live {@link AlarmTracker} on virtual
 * time. The bed's part is played back from the stored hold events.
 */
public final class WhatIf {
  private static final Duration HOUSEKEEPING = Duration.ofMinutes(1);

  /**
   * What became of one alarm, and what would have.
   *
   * @param happened its first outcome, as stored
   * @param proposed the one it would have had, but for its time of decision
   * @param rule that would have held it; empty if none
   * @param scored whether it would have had a first verdict
   */
  public record Comparison(
      Instant receivedAt, Outcome happened, Outcome proposed, String rule, boolean scored) {}

  private final Archive archive;
  private final Optional<Scorer> model;
  private final Instant from;
  private final Consumer<Comparison> comparisons;
  private final VirtualEventLoop loop = new VirtualEventLoop();
  private final Map<UUID, Archive.PastMessage> open = new HashMap<>();
  private final Map<UUID, String> rules = new HashMap<>();
  private final AlarmTracker tracker;

  /** Times are stored to the millisecond, so an end's event can seem to precede its message. */
  private final Map<UUID, Assessment> earlyEnds = new HashMap<>();

  private @Nullable Instant now;
  private long sweptNanos;

  private WhatIf(
      Archive archive,
      Policy policy,
      ZoneId zone,
      Optional<Scorer> model,
      Instant from,
      Consumer<Comparison> comparisons) {
    this.archive = archive;
    this.model = model;
    this.from = from;
    this.comparisons = comparisons;
    Meters meters = new Meters(new CompositeMeterRegistry());
    ScoringService scoring =
        new ScoringService(
            new NoModel(),
            new Histories(),
            (urgency, job) -> {},
            (id, kind, evidence) -> {},
            Duration.ZERO,
            meters);
    this.tracker =
        new AlarmTracker(
            loop,
            new ComparingStore(),
            scoring,
            policy::holding,
            new Census(),
            Clock.fixed(from, zone),
            meters);
  }

  /**
   * Gives the comparison for each alarm that came from {@code from} until {@code to}, as if every
   * unit were in delay mode.
   *
   * @param model if present, judges each arrhythmia's stored strip in place of the live model
   */
  public static void run(
      Archive archive,
      Policy policy,
      ZoneId zone,
      Optional<Scorer> model,
      Instant from,
      Instant to,
      Consumer<Comparison> comparisons) {
    WhatIf whatIf =
        new WhatIf(
            archive,
            policy,
            zone,
            model,
            from,
            comparison -> {
              if (!comparison.receivedAt().isBefore(from) && comparison.receivedAt().isBefore(to)) {
                comparisons.accept(comparison);
              }
            });
    // Earlier alarms count as repeats, and later ones can end a hold.
    archive.replay(from.minus(Situation.REPEAT_WINDOW), to.plus(Rule.MAX_HOLD), whatIf::take);
    whatIf.loop.advance(Rule.MAX_HOLD);
  }

  private void take(Archive.PastMessage past) {
    AlarmMessage report = past.message();
    Instant before = now == null ? report.receivedAt() : now;
    now = report.receivedAt().isAfter(before) ? report.receivedAt() : before;
    loop.advance(Duration.between(before, now));
    if (loop.nanos() - sweptNanos > HOUSEKEEPING.toNanos()) {
      sweptNanos = loop.nanos();
      tracker.expire();
    }

    Item.AlarmReport item =
        new Item.AlarmReport(report.alarm(), Optional.empty(), List.of(), Optional.empty());
    // Bytes of its own, since no stored message is a resend.
    byte[] message = (report.alarmId() + "/" + report.sequence()).getBytes(UTF_8);
    Arrival arrival =
        new Arrival(
            item, message, report.readable(), BedView.EMPTY, report.receivedAt(), loop.nanos());
    tracker.replay(arrival, machine -> replayEvents(machine, past)).ifPresent(this::replayEarlyEnd);
  }

  private void replayEvents(AlarmStateMachine machine, Archive.PastMessage past) {
    // A later message of an alarm from before the period opens one here, which is not counted.
    if (past.message().sequence() == 1) {
      open.put(machine.id(), past);
    }
    if (past.holdEvents().stream().noneMatch(event -> event.type() == HoldEvent.Type.SCORED)) {
      // No policy could have held it.
      machine.replay(HoldEvent.Type.HOLD_FORBIDDEN, past.outcome().assessment());
      machine.replay(HoldEvent.Type.SCORED, past.outcome().assessment());
      return;
    }
    Optional<Assessment> rescored = rescore(past.message());
    for (HoldEvent event : past.holdEvents()) {
      boolean ownVerdict =
          event.type() == HoldEvent.Type.VERDICT_CHANGED
              || event.assessment().verdict() == Verdict.UNSCORED;
      Assessment assessment = ownVerdict ? event.assessment() : rescored.orElse(event.assessment());
      loop.after(
          event.after(),
          () -> {
            if (!machine.replay(event.type(), assessment)) {
              earlyEnds.put(machine.id(), assessment);
            }
          });
    }
  }

  private void replayEarlyEnd(AlarmStateMachine machine) {
    Assessment assessment = earlyEnds.get(machine.id());
    if (assessment != null && machine.replay(HoldEvent.Type.ENDED, assessment)) {
      earlyEnds.remove(machine.id());
    }
  }

  /** The proposed model's verdict on an arrhythmia's stored strip. */
  private Optional<Assessment> rescore(AlarmMessage first) {
    Kind kind = first.alarm().kind();
    return model
        .filter(scorer -> kind.isArrhythmia() && !first.receivedAt().isBefore(from))
        .map(
            scorer ->
                scorer.assess(
                    kind, Evidence.at(first.time().toInstant(), archive.strip(first.alarmId()))));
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
  private final class ComparingStore implements AlarmStore {
    @Override
    public boolean hold(UUID alarmId, Rule rule) {
      rules.put(alarmId, rule.name());
      return true;
    }

    @Override
    public void decide(List<Decision> decisions, List<Waveform> strip) {
      Outcome outcome = decisions.get(0).outcome();
      Archive.PastMessage past = open.remove(outcome.alarmId());
      String rule = Objects.requireNonNullElse(rules.remove(outcome.alarmId()), "");
      if (past != null) {
        comparisons.accept(
            new Comparison(
                past.message().receivedAt(),
                past.outcome(),
                outcome,
                rule,
                outcome.assessment().verdict() != Verdict.UNSCORED
                    || (outcome.action() != Action.FORWARDED
                        && past.holdEvents().stream()
                            .anyMatch(
                                event ->
                                    event.type() == HoldEvent.Type.SCORED
                                        && event.assessment().verdict() != Verdict.UNSCORED))));
      }
    }
  }
}
