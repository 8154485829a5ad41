package org.alarmgate.hl7.decode;

import java.util.Optional;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Origin;
import org.alarmgate.hl7.Segment;

/**
 * An alarm as a monitor shows it, with no phase and no id.
 *
 * @param code the vendor's own; may be empty
 * @param kind where a standard code gives it
 * @param row that it was read from
 */
record ShownAlarm(Origin origin, String code, String text, Optional<Kind> kind, Segment row) {}
