package org.alarmgate.alarm;

import java.time.OffsetDateTime;
import java.util.Optional;

/**
 * What one message from a monitor says about one alarm.
 *
 * @param text what the monitor displays; may be empty
 * @param time of this phase, on the monitor's clock; empty when the message gives none
 * @param training whether its sender says that it is for training (MSH-11 is T), and of no real
 *     patient
 */
public record Alarm(
    Origin origin,
    AlarmId id,
    Kind kind,
    Code event,
    String text,
    Measurement source,
    Priority priority,
    Phase phase,
    AlarmState state,
    Optional<OffsetDateTime> time,
    boolean training) {

  /** A real one. */
  public Alarm(
      Origin origin,
      AlarmId id,
      Kind kind,
      Code event,
      String text,
      Measurement source,
      Priority priority,
      Phase phase,
      AlarmState state,
      Optional<OffsetDateTime> time) {
    this(origin, id, kind, event, text, source, priority, phase, state, time, false);
  }

  /** What to call it for people: the monitor's text, or else its kind. */
  public String title() {
    return text.isBlank() ? kind.toString().replace('-', ' ') : text;
  }

  /** Nothing is left to show of it. An end that leaves it latched is not yet that. */
  public boolean isOver() {
    return phase.isMomentary()
        || phase == Phase.RESET
        || (phase == Phase.END && state != AlarmState.LATCHED);
  }

  /** The same condition in another phase. */
  public Alarm as(AlarmId newId, Phase newPhase, Optional<OffsetDateTime> at) {
    return new Alarm(
        origin,
        newId,
        kind,
        event,
        text,
        source,
        priority,
        newPhase,
        newPhase.closes() ? AlarmState.INACTIVE : AlarmState.ACTIVE,
        at,
        training);
  }

  /** The same in another phase, with nothing else changed. */
  public Alarm as(Phase newPhase) {
    return new Alarm(
        origin, id, kind, event, text, source, priority, newPhase, state, time, training);
  }

  public Alarm with(Origin newOrigin, Measurement newSource) {
    return new Alarm(
        newOrigin, id, kind, event, text, newSource, priority, phase, state, time, training);
  }
}
