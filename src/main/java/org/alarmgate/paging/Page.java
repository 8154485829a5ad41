package org.alarmgate.paging;

import java.time.Instant;
import java.util.UUID;
import org.alarmgate.alarm.Priority;

/**
 * One message to one recipient. All that is sent is fixed when it is made, so a resend is
 * identical.
 *
 * @param round counts the times that its alarm has paged, from 1
 * @param cancels the id of the page that this one withdraws; empty for a call
 */
public record Page(
    String id,
    UUID alarmId,
    int round,
    Recipient recipient,
    String text,
    Priority priority,
    Instant madeAt,
    String cancels,
    PageStatus status) {

  /**
   * Stands in {@code cancels} for a page that only informs: it wants no answer, and withdraws none.
   */
  static final String NOTICE = "-";

  public boolean isNotice() {
    return cancels.equals(NOTICE);
  }

  public boolean isCall() {
    return cancels.isEmpty();
  }

  Page with(PageStatus next) {
    return new Page(id, alarmId, round, recipient, text, priority, madeAt, cancels, next);
  }
}
