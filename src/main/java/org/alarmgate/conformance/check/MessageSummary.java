package org.alarmgate.conformance.check;

import java.util.List;
import java.util.Optional;
import org.alarmgate.conformance.MessageKind;

/**
 * What a live peer needs to know of a message that was checked.
 *
 * @param alertId the id that all messages of its alert share; empty unless it is a PCD-04
 */
public record MessageSummary(
    Er7 message, MessageKind kind, String alertId, String phase, boolean keepAlive) {

  /** Reads a message without checking it. */
  public static MessageSummary of(Er7 message) {
    List<Group> groups = Group.in(message);
    MessageKind kind = HeaderRules.kind(message, groups);
    return of(message, kind, kind == MessageKind.PCD_04 ? Alert.in(groups) : Optional.empty());
  }

  static MessageSummary of(Er7 message, MessageKind kind, Optional<Alert> alert) {
    return new MessageSummary(
        message,
        kind,
        alert.map(a -> a.parentId().isEmpty() ? a.ownId() : a.parentId()).orElse(""),
        alert.map(Alert::phase).orElse(""),
        alert.filter(Alert::isKeepAlive).isPresent());
  }

  public boolean isAlarm() {
    return kind == MessageKind.PCD_04 && !keepAlive;
  }
}
