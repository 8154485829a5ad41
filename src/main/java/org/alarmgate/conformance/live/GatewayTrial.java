package org.alarmgate.conformance.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.conformance.Place;
import org.alarmgate.conformance.RuleCounts;
import org.alarmgate.conformance.live.Scenario.Trait;

/** {@code conformance gateway}: plays monitor and nurse call around any alarm gateway. */
public final class GatewayTrial {
  private static final Duration HISTORY = Duration.ofSeconds(30);
  private static final Duration STALENESS = Duration.ofSeconds(20);

  /**
   * Nurse call was down until this run began, so a gateway may be slow to try it the first time.
   */
  private static final Duration BACK_OFF = Duration.ofSeconds(15);

  /** How often a wait looks up to send signal or another keep-alive. */
  private static final Duration TICK = Duration.ofMillis(200);

  enum Verb {
    SIGNAL,
    OLD_SIGNAL,
    STOP_SIGNAL,
    CHANGE_PATIENT,
    SEND,
    SEND_GARBLED,
    KEEP_ALIVE,
    REFUSE,
    HANG_UP,
    ACCEPT,
    AWAIT,
    AWAIT_ALL,
    EXPECT_AT_ONCE,
    EXPECT_UNJUDGED,
    EXPECT_WITHIN_HOLD,
    EXPECT_RESEND,
    EXPECT_KEEP_ALIVE_REFUSED,
    EXPECT_OWN_ALARM,
    EXPECT_OWN_END
  }

  private final Session session;
  private final RuleCounts counts;
  private final GatewayPeers around;
  private final Duration maxHold;
  private final Optional<Duration> silence;
  private final String run = SimulatedMonitor.newRun();
  private boolean holds;
  private boolean answersSignal = true;
  private int alarms;

  /**
   * The session's timeout is what "at once" means.
   *
   * @param silence how long the gateway lets a feed be silent, if that is to be tested
   */
  public GatewayTrial(Session session, URI gateway, Duration maxHold, Optional<Duration> silence) {
    this.session = session;
    this.counts = session.counts();
    this.around = new GatewayPeers(session, gateway);
    this.maxHold = maxHold;
    this.silence = silence;
  }

  /** Runs once, with nurse call at the given address. */
  public void run(InetSocketAddress nurseCall) throws InterruptedException {
    List<Scenario<Verb>> scenarios =
        Scenario.load(session.kit(), "gateway", Verb.class, counts.rules());
    try (around) {
      around.open(nurseCall);
      for (int i = 0; i < scenarios.size(); i++) {
        Scenario<Verb> scenario = scenarios.get(i);
        Optional<String> obstacle = obstacle(scenario);
        session.announce(
            i, scenarios.size(), scenario.say() + (obstacle.isPresent() ? " (skipped)" : ""));
        obstacle.ifPresent(counts::note);
        if (obstacle.isEmpty()) {
          new Play(scenario, SimulatedMonitor.of(run, i + 1)).all();
        }
        if (!around.trackedMessages().isEmpty()
            && around.trackedMessages().stream().allMatch(j -> j.first.isEmpty())) {
          counts.note(
              "The first alarm never came, so the run stopped. Does the gateway send to the kit's --bind and --port?");
          judge();
          return;
        }
      }
      around.await(
          Deadline.in(timeout()),
          () -> around.trackedMessages().stream().noneMatch(TrackedMessage::isOwed));
      judge();
    }
  }

  private Optional<String> obstacle(Scenario<Verb> scenario) {
    if (scenario.has(Trait.HOLD) && !holds) {
      return Optional.of(
          "The gateway was not seen to hold an alarm for longer than --timeout, so the rules on holds were not tested.");
    }
    if (scenario.has(Trait.SILENCE) && silence.isEmpty()) {
      return Optional.of("A silent feed was not tested. Give the gateway's limit as --silence.");
    }
    return Optional.empty();
  }

  /** The longest that anything may take. */
  private Duration timeout() {
    return maxHold.plus(session.timeout());
  }

  /** The rules that hold for every message of every scenario. */
  private void judge() {
    Map<String, TrackedMessage> previous = new HashMap<>();
    for (TrackedMessage tracked : around.trackedMessages()) {
      if (tracked.acknowledged && (tracked.accepted > 0 || !tracked.mayVanish)) {
        counts.check(
            "gateway.delivery",
            tracked.accepted > 0,
            tracked.place,
            "the message at nurse call",
            tracked.first.isEmpty() ? "it never came" : "it was not sent again after a failure");
      }
      TrackedMessage before = tracked.accepted > 0 ? previous.put(tracked.alarmId, tracked) : null;
      if (before != null) {
        counts.check(
            "gateway.order",
            before.accepted < tracked.accepted,
            tracked.place,
            "after its " + before.cue.phase(),
            "before it");
      }
    }
  }

  /** One scenario, on its own bed. */
  private final class Play {
    private final Scenario<Verb> scenario;
    private final List<TrackedMessage> sent = new ArrayList<>();
    private SimulatedMonitor simulatedMonitor;
    private Optional<Instant> signalEnd = Optional.empty();
    private boolean flowing;
    private boolean keptAlive;
    private Set<String> ownAlarms = Set.of();

    Play(Scenario<Verb> scenario, SimulatedMonitor simulatedMonitor) {
      this.scenario = scenario;
      this.simulatedMonitor = simulatedMonitor;
    }

    void all() throws InterruptedException {
      for (Scenario.Step<Verb> step : scenario.steps()) {
        if (!step(step)) {
          break;
        }
      }
      around.accept();
      // Leave no alarm sounding, and no monitor that the gateway waits to hear from.
      for (TrackedMessage start : List.copyOf(sent)) {
        boolean ended =
            sent.stream().anyMatch(j -> j.alarmId.equals(start.alarmId) && j.cue.closes());
        if (start.cue.phase().equals("start") && !start.garbled && !ended) {
          flowing = signalEnd.isPresent();
          send(start.cue.as("end"), false);
        }
      }
      if (keptAlive) {
        keepAlive(AlarmStep.KEEP_ALIVE.as("end"));
      }
    }

    /** False when the rest of the scenario would make no sense. */
    private boolean step(Scenario.Step<Verb> step) throws InterruptedException {
      switch (step.verb()) {
        case SIGNAL -> signal(Duration.ZERO);
        case OLD_SIGNAL -> signal(STALENESS);
        case STOP_SIGNAL -> flowing = false;
        case CHANGE_PATIENT -> simulatedMonitor = simulatedMonitor.withNewPatient();
        case SEND -> send(step.cue(), false);
        case SEND_GARBLED -> send(step.cue(), true);
        case KEEP_ALIVE -> {
          return around.checkAck(
              keepAlive(AlarmStep.KEEP_ALIVE), scenario.place().at("keep-alive", ""));
        }
        case REFUSE ->
            around.refuse(j -> sent.contains(j) && j.cue.name().equals(step.cue().name()));
        case HANG_UP -> around.hangUp();
        case ACCEPT -> around.accept();
        case AWAIT -> {
          TrackedMessage tracked = find(step);
          return await(Deadline.in(timeout()), () -> tracked.first.isPresent());
        }
        case AWAIT_ALL -> {
          Duration wait =
              sent.size() == around.trackedMessages().size() ? timeout().plus(BACK_OFF) : timeout();
          return await(Deadline.in(wait), () -> sent.stream().noneMatch(TrackedMessage::isOwed));
        }
        case EXPECT_AT_ONCE -> arrives(find(step), session.timeout());
        case EXPECT_UNJUDGED -> unjudged(find(step));
        case EXPECT_WITHIN_HOLD -> withinHold(find(step));
        case EXPECT_RESEND -> {
          TrackedMessage tracked = find(step);
          expect(
              await(Deadline.in(timeout()), () -> tracked.accepted > 0),
              tracked.place,
              "the message again",
              timeout());
        }
        case EXPECT_KEEP_ALIVE_REFUSED -> keepAliveRefused();
        case EXPECT_OWN_ALARM -> {
          return ownAlarm();
        }
        case EXPECT_OWN_END ->
            expect(
                await(
                    Deadline.in(timeout()),
                    () ->
                        ownAlarms.stream()
                            .anyMatch(id -> "end".equals(around.ownAlarms().get(id)))),
                scenario.place(),
                "the end of the gateway's alarm",
                timeout());
      }
      return true;
    }

    private void signal(Duration endedAgo) throws InterruptedException {
      Instant until = now().minus(endedAgo);
      if (signalEnd.isEmpty()) {
        signalEnd = Optional.of(until.minus(HISTORY));
      }
      stream(until);
      flowing = endedAgo.isZero();
    }

    private void stream(Instant until) throws InterruptedException {
      for (Instant from = signalEnd.orElseThrow();
          !from.plusSeconds(1).isAfter(until);
          from = from.plusSeconds(1)) {
        // A gateway that ignores waveforms is waited for only once.
        Duration wait = answersSignal ? session.timeout() : Duration.ofMillis(1);
        answersSignal &=
            !around.exchange(simulatedMonitor.block(from).getBytes(UTF_8), wait).isEmpty();
        signalEnd = Optional.of(from.plusSeconds(1));
      }
    }

    private void send(AlarmStep cue, boolean garbled) throws InterruptedException {
      String id =
          cue.opens()
              ? "A" + run + "N" + ++alarms + "X"
              : latest(j -> j.cue.name().equals(cue.name()))
                  .map(j -> j.alarmId)
                  .orElse("A" + run + "X");
      // Stamped with the signal's end, however long that took to send, unless it is meant to be
      // old.
      Instant at =
          signalEnd.filter(end -> flowing || end.isAfter(now().minus(STALENESS))).orElse(now());
      String message =
          garbled ? simulatedMonitor.garbled(id, at) : simulatedMonitor.alarm(cue, id, at);
      TrackedMessage tracked =
          new TrackedMessage(
              id,
              cue,
              scenario.place().at(cue.name() + " " + cue.phase(), ""),
              message.getBytes(UTF_8),
              garbled);
      sent.add(tracked);
      if (cue.closes()
          && flowing
          && sent.stream().noneMatch(j -> j.alarmId.equals(id) && j.first.isPresent())) {
        sent.stream().filter(j -> j.alarmId.equals(id)).forEach(j -> j.mayVanish = true);
      }
      around.send(tracked);
    }

    private String keepAlive(AlarmStep cue) throws InterruptedException {
      keptAlive = true;
      return around.exchange(
          simulatedMonitor.alarm(cue, "K" + run + simulatedMonitor.bed(), now()).getBytes(UTF_8),
          session.timeout());
    }

    /** The time counts from the scenario's last message, which may be what ends a hold. */
    private boolean arrives(TrackedMessage tracked, Duration limit) throws InterruptedException {
      Deadline deadline = sent.get(sent.size() - 1).sent.plus(limit);
      await(deadline, () -> tracked.first.isPresent());
      boolean inTime =
          tracked
              .first
              .filter(copy -> tracked.sent.plus(copy.after()).nanos() - deadline.nanos() <= 0)
              .isPresent();
      return expect(inTime, tracked.place, "the alarm at nurse call", limit);
    }

    private void unjudged(TrackedMessage tracked) throws InterruptedException {
      if (arrives(tracked, session.timeout())) {
        String verdict = tracked.value("ALG_VERDICT");
        counts.check(
            scenario.rule(),
            !verdict.equals("likely-false"),
            tracked.place,
            "any verdict but likely-false",
            verdict);
      }
    }

    private void withinHold(TrackedMessage tracked) throws InterruptedException {
      arrives(tracked, timeout());
      holds |=
          tracked.first.filter(copy -> copy.after().compareTo(session.timeout()) <= 0).isEmpty();
    }

    /** Silence is a refusal too: it also turns the monitor's sound on. */
    private void keepAliveRefused() throws InterruptedException {
      Deadline deadline = Deadline.in(timeout());
      boolean refused = !Replies.isPositive(keepAlive(AlarmStep.KEEP_ALIVE));
      while (!refused && !deadline.isOver()) {
        around.await(deadline.orSooner(TICK), () -> false);
        refused = !Replies.isPositive(keepAlive(AlarmStep.KEEP_ALIVE));
      }
      expect(refused, scenario.place(), "a keep-alive refused", timeout());
    }

    private boolean ownAlarm() throws InterruptedException {
      Set<String> before = Set.copyOf(around.ownAlarms().keySet());
      Supplier<Set<String>> raised =
          () ->
              around.ownAlarms().entrySet().stream()
                  .filter(
                      alarm -> !before.contains(alarm.getKey()) && !alarm.getValue().equals("end"))
                  .map(Map.Entry::getKey)
                  .collect(Collectors.toSet());
      Duration limit = silence.orElse(Duration.ZERO).plus(session.timeout());
      await(Deadline.in(limit), () -> !raised.get().isEmpty());
      ownAlarms = raised.get();
      return expect(!ownAlarms.isEmpty(), scenario.place(), "an alarm of the gateway's own", limit);
    }

    private boolean expect(boolean ok, Place place, String what, Duration limit) {
      return counts.check(
          scenario.rule(), ok, place, what + " within " + Deadline.words(limit), "not by then");
    }

    /** Waits with the signal flowing, if it does. */
    private boolean await(Deadline deadline, BooleanSupplier condition)
        throws InterruptedException {
      while (!around.await(deadline.orSooner(TICK), condition)) {
        if (deadline.isOver()) {
          return false;
        }
        if (flowing) {
          stream(now());
        }
      }
      return true;
    }

    private TrackedMessage find(Scenario.Step<Verb> step) {
      AlarmStep cue = step.cue();
      return latest(j -> j.cue.name().equals(cue.name()) && j.cue.phase().equals(cue.phase()))
          .orElseThrow(
              () -> new BadInputException(step.location() + ": no such message has been sent"));
    }

    private Optional<TrackedMessage> latest(Predicate<TrackedMessage> which) {
      return sent.stream().filter(which).reduce((earlier, later) -> later);
    }

    private Instant now() {
      return session.clock().instant().truncatedTo(ChronoUnit.MILLIS);
    }
  }
}
