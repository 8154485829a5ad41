package org.alarmgate.gateway.lifecycle;

import java.util.List;
import java.util.UUID;
import org.alarmgate.alarm.AlarmMessage;
import org.alarmgate.alarm.Decision;
import org.alarmgate.alarm.HoldEvent;
import org.alarmgate.alarm.StorageException;
import org.alarmgate.policy.Rule;
import org.alarmgate.signal.Waveform;

/**
 * Takes what an {@link AlarmTracker} receives and decides. A gateway's store is its ledger and
 * outboxes, but only {@link #decide} is needed. Called on the event loop, so it must not block.
 */
@FunctionalInterface
public interface AlarmStore {
  /**
   * Takes the outcomes of an alarm's waiting messages, in order, and passes them on.
   *
   * @param strip the alarm's signal with its first outcome, and perhaps more of it with its end;
   *     else empty
   */
  void decide(List<Decision> decisions, List<Waveform> strip);

  /**
   * Takes a message before anything is done about it. Throws {@link StorageException} to refuse it.
   */
  default void accept(AlarmMessage message) {}

  /** Sends on, as best it can, a message that {@link #accept} has failed on. */
  default void forwardUnstored(AlarmMessage message) {}

  /** False if the hold must not begin, as when it could not be recorded. */
  default boolean hold(UUID alarmId, Rule rule) {
    return true;
  }

  /**
   * Takes a verdict that came after its alarm had gone out. It is for the records, and pages
   * nobody.
   *
   * @param strip the signal that it was made from
   */
  default void revise(Decision decision, List<Waveform> strip) {}

  /**
   * Takes the signal of an alarm whose hold has begun, so that it can be seen, and outlasts a
   * crash.
   */
  default void keepStrip(UUID alarmId, List<Waveform> strip) {}

  default void note(UUID alarmId, HoldEvent event) {}

  /** No more will be said of this alarm. */
  default void forget(UUID alarmId) {}
}
