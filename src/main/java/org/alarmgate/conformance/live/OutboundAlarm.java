package org.alarmgate.conformance.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.UUID;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmId;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.alarm.Words;
import org.alarmgate.conformance.live.Scenario.Trait;

/**
 * One message for a receiver, before it has a format.
 *
 * @param sequence counts its alarm's messages from 1
 */
record OutboundAlarm(
    SimulatedMonitor simulatedMonitor,
    AlarmStep cue,
    int sequence,
    Instant onset,
    Instant at,
    Set<Trait> traits) {
  static final int EVIDENCE_SECONDS = 60;

  String alarmId() {
    return simulatedMonitor.run() + "-" + simulatedMonitor.bed() + "-" + cue.name();
  }

  /** As the gateway would record it, so that its own writers make what it would really send. */
  Outcome outcome() {
    String[] parts = (cue.event() + "^^").split("\\^", -1);
    Code event = new Code(parts[0], parts[1], parts[2]);
    Alarm alarm =
        new Alarm(
            new Origin(
                simulatedMonitor.sender(),
                "",
                new Bed(simulatedMonitor.unit(), "", Integer.toString(simulatedMonitor.bed()), ""),
                new Patient(simulatedMonitor.patient(), "KIT")),
            new AlarmId(alarmId(), true, ""),
            Mdc.kind(event).orElse(Kind.OTHER),
            event,
            cue.text(),
            Measurement.NONE,
            Map.of("PH", Priority.HIGH, "PM", Priority.MEDIUM, "PL", Priority.LOW)
                .getOrDefault(cue.priority(), Priority.NONE),
            Words.parse(Phase.class, cue.phase()).orElse(Phase.UPDATE),
            cue.closes() ? AlarmState.INACTIVE : AlarmState.ACTIVE,
            Optional.of(at.atOffset(ZoneOffset.UTC)));
    boolean judged = traits.contains(Trait.ANNOTATION);
    return new Outcome(
        UUID.nameUUIDFromBytes(alarmId().getBytes(UTF_8)),
        sequence,
        alarm,
        onset.atOffset(ZoneOffset.UTC),
        cue.closes() ? alarm.time() : Optional.empty(),
        judged
            ? new Assessment(
                Verdict.LIKELY_FALSE, OptionalDouble.of(0.03), "a test & no real verdict", "kit/1")
            : Assessment.unscored("this is a test", "kit/1"),
        judged ? Action.DELAYED : Action.FORWARDED,
        Duration.ofSeconds(judged ? 10 : 0),
        at);
  }
}
