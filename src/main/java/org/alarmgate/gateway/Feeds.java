package org.alarmgate.gateway;

import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;

/** When each sender of waveforms, numerics, screens or keep-alives was last heard. Thread-safe. */
final class Feeds {
  /** A sender is a feed once it has sent this many in a row; a spot check now and then is none. */
  private static final int STREAM = 3;

  private static final int MAX_FEEDS = 50_000;

  /**
   * What is known of one sender.
   *
   * @param inARow 0 once it has announced a planned stop
   */
  record Heard(String name, Duration silence, int inARow) {
    boolean isStream() {
      return inARow >= STREAM;
    }
  }

  private record Last(long nanos, int inARow) {}

  private final LongSupplier nanos;
  private final Duration patience;
  private final Map<String, Last> senders = new ConcurrentHashMap<>();

  /** A silence longer than {@code patience} ends a row. */
  Feeds(LongSupplier nanos, Duration patience) {
    this.nanos = nanos;
    this.patience = patience;
  }

  void heard(String sender, String address) {
    String name = name(sender, address);
    long now = nanos.getAsLong();
    if (senders.size() < MAX_FEEDS || senders.containsKey(name)) {
      senders.merge(
          name,
          new Last(now, 1),
          (before, one) ->
              Troubles.isOver(Duration.ofNanos(now - before.nanos()), patience)
                  ? one
                  : new Last(now, Math.min(STREAM, before.inARow() + 1)));
    }
  }

  /** The sender has announced a planned stop. */
  void dismiss(String sender, String address) {
    senders.computeIfPresent(
        name(sender, address), (name, before) -> new Last(nanos.getAsLong(), 0));
  }

  /** Forgets a sender, unless it has been heard since. */
  void forget(Heard sender) {
    senders.computeIfPresent(
        sender.name(),
        (name, last) ->
            nanos.getAsLong() - last.nanos() >= sender.silence().toNanos() ? null : last);
  }

  List<Heard> all() {
    long now = nanos.getAsLong();
    return senders.entrySet().stream()
        .map(
            each ->
                new Heard(
                    each.getKey(),
                    Duration.ofNanos(Math.max(0, now - each.getValue().nanos())),
                    each.getValue().inARow()))
        .toList();
  }

  /** By name, those that have neither stopped nor been silent for too long. */
  List<Operations.Feed> live(Collection<Heard> all) {
    return all.stream()
        .filter(sender -> sender.inARow() > 0 && !Troubles.isOver(sender.silence(), patience))
        .sorted(Comparator.comparing(Heard::name))
        .map(sender -> new Operations.Feed(sender.name(), sender.silence()))
        .toList();
  }

  private static String name(String sender, String address) {
    String application = sender.substring(0, Math.min(sender.length(), 80));
    if (address.isEmpty()) {
      return application.isEmpty() ? "an unnamed sender" : application;
    }
    return application.isEmpty() ? address : application + " at " + address;
  }
}
