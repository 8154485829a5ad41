package org.alarmgate.gateway.steps;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Decision;
import org.alarmgate.alarm.HoldEvent;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.gateway.intake.Intake;
import org.alarmgate.gateway.lifecycle.AlarmStore;
import org.alarmgate.gateway.lifecycle.AlarmTracker;
import org.alarmgate.gateway.lifecycle.Arrival;
import org.alarmgate.gateway.runtime.EventLoop;
import org.alarmgate.gateway.runtime.MessageIds;
import org.alarmgate.ledger.OutboundMessage;
import org.alarmgate.policy.Rule;
import org.alarmgate.signal.Waveform;

/**
 * Stands between a tracker and its store, and tells a caller what becomes of the messages that it
 * delivers itself. All else passes through. On the event loop.
 */
public final class CallerAlarms implements AlarmStore {
  /** After its outcome, a message is known for this long, to a resend and to the hold step. */
  private static final Duration MEMORY = Duration.ofMinutes(2);

  /** An alarm that is being held, with its latest assessment once that is known. */
  private record Hold(long untilNanos, Optional<Assessment> assessment) {}

  /** A message that has no outcome yet. */
  private record Pending(AlarmMessage message, boolean mayHold, long nanos, Futures futures) {}

  private record Futures(
      CompletableFuture<ScoredAlarm> scored, CompletableFuture<Outcome> decided) {}

  private final EventLoop loop;
  private final AlarmStore store;
  private final Consumer<AlarmMessage> record;
  private final Clock clock;
  private final AlarmTracker tracker;
  private final HoldOrder order;
  private final Map<UUID, List<Pending>> pending = new HashMap<>();
  private final Map<UUID, Hold> holds = new HashMap<>();

  /** The holds that were not begun, because the caller does not wait for them. */
  private final Map<UUID, Long> advisedUntil = new HashMap<>();

  /** The alarms whose first message the store has refused. */
  private final Set<UUID> unrecorded = new HashSet<>();

  private final Map<MessageKey, Futures> byKey = new HashMap<>();
  private final Map<String, Futures> byContent = new HashMap<>();

  /** {@code record} stands in for the store's {@code accept} for a caller's messages. */
  public CallerAlarms(
      EventLoop loop,
      AlarmTracker.Factory trackers,
      AlarmStore store,
      Consumer<AlarmMessage> record,
      Clock clock) {
    this.loop = loop;
    this.store = store;
    this.record = record;
    this.clock = clock;
    this.order = new HoldOrder(loop);
    this.tracker = trackers.create(loop, this);
  }

  public AlarmTracker tracker() {
    return tracker;
  }

  /**
   * Takes a caller's message. It completes with the verdict, and does not wait for a hold.
   *
   * @param mayHold whether the caller will {@link #awaitRelease}
   * @param isShadow tells a message that is to go on at once, with no verdict
   */
  CompletableFuture<ScoredAlarm> take(
      Arrival arrival, boolean mayHold, Predicate<AlarmMessage> isShadow) {
    String content = MessageIds.of(arrival.message());
    Futures futures = new Futures(new CompletableFuture<>(), new CompletableFuture<>());
    UUID newId = UUID.randomUUID();
    AlarmMessage standIn =
        new AlarmMessage(
            newId, 1, arrival.at(), arrival.alarm(), arrival.message(), arrival.readable());
    boolean isNew =
        tracker.take(
            arrival,
            newId,
            message -> {
              // The caller delivers it whether or not it can be recorded.
              if (isRecorded(message.alarmId())
                  && !Intake.succeeds(() -> record.accept(message))
                  && message.sequence() == 1) {
                unrecorded.add(newId);
              }
              add(
                  new Pending(message, mayHold, arrival.nanos(), futures),
                  content,
                  isShadow.test(message));
            });
    if (isNew) {
      return futures.scored();
    }
    return Optional.ofNullable(byContent.get(content))
        .map(Futures::scored)
        .orElseGet(
            () ->
                CompletableFuture.completedFuture(ScoredAlarm.unscored(standIn, "it is a resend")));
  }

  /**
   * Completes with the outcome when the message may go on. Empty if it is not known, as after a
   * restart.
   */
  Optional<CompletableFuture<Outcome>> awaitRelease(
      MessageKey key, CompletableFuture<?> delivered) {
    return Optional.ofNullable(byKey.get(key))
        .map(futures -> order.awaitTurn(key, futures.decided(), delivered));
  }

  /** Ends the holds of callers' alarms, and no others. */
  void releaseHolds(String cause) {
    tracker.forbidHolds(Set.copyOf(pending.keySet())::contains, cause);
  }

  private void add(Pending next, String content, boolean isShadow) {
    AlarmMessage message = next.message();
    Futures futures = next.futures();
    MessageKey key = new MessageKey(message.alarmId(), message.sequence());
    pending.computeIfAbsent(key.alarmId(), id -> new ArrayList<>()).add(next);
    byKey.put(key, futures);
    byContent.put(content, futures);
    var unused =
        futures
            .decided()
            .thenRun(
                () ->
                    loop.after(
                        MEMORY,
                        () -> {
                          byKey.remove(key);
                          byContent.remove(content, futures);
                        }));
    if (next.mayHold()) {
      order.expect(key, futures.scored());
    }
    if (isShadow && !holds.containsKey(key.alarmId())) {
      ScoredAlarm unjudged =
          new ScoredAlarm(
              OutboundMessage.shadow(message).outcome(), Duration.ZERO, ScoredAlarm.State.SHADOW);
      futures.scored().complete(unjudged);
      futures.decided().complete(unjudged.outcome());
    }
    // After the tracker has had the message, which may well end the hold.
    loop.execute(() -> reportHold(key.alarmId()));
  }

  private void reportHold(UUID alarmId) {
    Hold hold = holds.get(alarmId);
    if (hold == null || hold.assessment().isEmpty()) {
      return;
    }
    for (Pending each : pending.getOrDefault(alarmId, List.of())) {
      AlarmMessage message = each.message();
      Outcome now =
          new Outcome(
              alarmId,
              message.sequence(),
              message.alarm(),
              message.time(),
              message.endTime(),
              hold.assessment().get(),
              Action.FORWARDED,
              Duration.ZERO,
              clock.instant());
      each.futures()
          .scored()
          .complete(new ScoredAlarm(now, left(hold.untilNanos()), ScoredAlarm.State.HELD));
    }
  }

  private boolean isRecorded(UUID alarmId) {
    return !unrecorded.contains(alarmId);
  }

  private Duration left(long untilNanos) {
    return Duration.ofNanos(Math.max(0, untilNanos - loop.nanos()));
  }

  /** A hold that nobody waits for is only advised, so that the record shows none (S13). */
  @Override
  public boolean hold(UUID alarmId, Rule rule) {
    List<Pending> messages = pending.getOrDefault(alarmId, List.of());
    long until =
        (messages.isEmpty() ? loop.nanos() : messages.get(0).nanos()) + rule.hold().toNanos();
    if (!messages.stream().allMatch(each -> each.mayHold() && !each.futures().decided().isDone())) {
      advisedUntil.put(alarmId, until);
      return false;
    }
    boolean begun = isRecorded(alarmId) && store.hold(alarmId, rule);
    if (begun) {
      holds.put(alarmId, new Hold(until, Optional.empty()));
    }
    return begun;
  }

  @Override
  public void keepStrip(UUID alarmId, List<Waveform> strip) {
    store.keepStrip(alarmId, strip);
  }

  @Override
  public void note(UUID alarmId, HoldEvent event) {
    if (isRecorded(alarmId)) {
      store.note(alarmId, event);
    }
    holds.computeIfPresent(
        alarmId, (id, hold) -> new Hold(hold.untilNanos(), Optional.of(event.assessment())));
    reportHold(alarmId);
  }

  @Override
  public void decide(List<Decision> decisions, List<Waveform> strip) {
    UUID alarmId = decisions.get(0).outcome().alarmId();
    holds.remove(alarmId);
    Duration advised =
        Optional.ofNullable(advisedUntil.remove(alarmId)).map(this::left).orElse(Duration.ZERO);
    Map<Integer, Outcome> outcomes =
        decisions.stream()
            .map(Decision::outcome)
            .collect(Collectors.toMap(Outcome::sequence, outcome -> outcome));
    for (Pending each : Objects.requireNonNullElse(pending.remove(alarmId), List.<Pending>of())) {
      Outcome outcome = requireNonNull(outcomes.get(each.message().sequence()));
      each.futures()
          .scored()
          .complete(new ScoredAlarm(outcome, advised, ScoredAlarm.State.DECIDED));
      each.futures().decided().complete(outcome);
    }
    if (isRecorded(alarmId)) {
      store.decide(decisions, strip);
    }
  }

  @Override
  public void revise(Decision decision, List<Waveform> strip) {
    if (isRecorded(decision.outcome().alarmId())) {
      store.revise(decision, strip);
    }
  }

  @Override
  public void accept(AlarmMessage message) {
    store.accept(message);
  }

  @Override
  public void forwardUnstored(AlarmMessage message) {
    store.forwardUnstored(message);
  }

  @Override
  public void forget(UUID alarmId) {
    unrecorded.remove(alarmId);
    store.forget(alarmId);
  }
}
