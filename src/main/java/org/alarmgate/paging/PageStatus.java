package org.alarmgate.paging;

import java.util.Locale;

/** What is known of a page, in the order in which it can become known (PCD TF-2 B.10). */
public enum PageStatus {
  /** Not yet confirmed by the paging system. */
  PENDING,
  RECEIVED,
  DELIVERED,
  READ,
  UNDELIVERABLE,
  REJECTED,
  ACCEPTED,
  CANCELLED;

  /** This page will bring nobody. */
  public boolean isFailure() {
    return this == UNDELIVERABLE || this == REJECTED;
  }

  /** As PCD-05 spells it: {@code Accepted}. */
  @Override
  public String toString() {
    return name().charAt(0) + name().substring(1).toLowerCase(Locale.ROOT);
  }
}
