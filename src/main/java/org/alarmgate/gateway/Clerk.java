package org.alarmgate.gateway;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.alarmgate.alarm.Sighting;
import org.alarmgate.feed.Census;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.Postmark;
import org.alarmgate.ledger.Report;
import org.alarmgate.policy.Rule;
import org.alarmgate.signal.Waveform;

/** Keeps the record for the loop. */
interface Clerk {
  /** Safe to call from any thread. */
  boolean isFailing();

  /** Returns once the message is stored, and throws if it is not (S1). */
  void accept(Report report, Optional<Postmark> letter);

  /** Notes a letter that has led to no message. */
  default void dismiss(Postmark letter) {}

  /** Sends on, as best it can, a message that {@link #accept} has failed on. */
  default void passUnstored(Report report) {}

  /**
   * False if the hold could not be noted; its release might then fail too, so it must not begin.
   */
  boolean hold(UUID alarmId, Rule rule);

  /** Stores the outcomes of an alarm's waiting messages, and lets them go. */
  void decide(List<Ledger.Decision> decisions, List<Waveform> strip);

  void note(UUID alarmId, Sighting sighting);

  void admit(Census.Change change);
}
