package org.alarmgate.feed;

import java.util.List;
import java.util.Optional;

/** All that could be read from one message, and the first fault found in it. */
public record Decoded(List<Item> items, Optional<Fault> fault) {
  public Decoded {
    items = List.copyOf(items);
  }
}
