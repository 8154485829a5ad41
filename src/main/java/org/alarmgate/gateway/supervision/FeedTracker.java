package org.alarmgate.gateway.supervision;

import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;

/** When each sender of waveforms, numerics, screens or keep-alives was last heard. Thread-safe. */
public final class FeedTracker {
  /** A sender is a feed once it has sent this many in a row; a spot check now and then is none. */
  private static final int STREAM = 3;

  private static final int MAX_FEEDS = 50_000;

  /**
   * What is known of one sender.
   *
   * @param inARow 0 once it has announced a planned stop
   */
  public record FeedActivity(String name, Duration silence, int inARow) {
    boolean isStream() {
      return inARow >= STREAM;
    }
  }

  private record LastMessage(long nanos, int inARow) {}

  private final LongSupplier nanos;
  private final Duration timeout;
  private final Map<String, LastMessage> senders = new ConcurrentHashMap<>();

  /** A silence longer than {@code timeout} ends a row. */
  public FeedTracker(LongSupplier nanos, Duration timeout) {
    this.nanos = nanos;
    this.timeout = timeout;
  }

  public void record(String sender, String address) {
    String name = name(sender, address);
    long now = nanos.getAsLong();
    if (senders.size() < MAX_FEEDS || senders.containsKey(name)) {
      senders.merge(
          name,
          new LastMessage(now, 1),
          (before, one) ->
              WatchLimits.isOver(Duration.ofNanos(now - before.nanos()), timeout)
                  ? one
                  : new LastMessage(now, Math.min(STREAM, before.inARow() + 1)));
    }
  }

  /** The sender has announced a planned stop. */
  public void stopped(String sender, String address) {
    senders.computeIfPresent(
        name(sender, address), (name, before) -> new LastMessage(nanos.getAsLong(), 0));
  }

  /** Forgets a sender, unless it has been heard since. */
  public void forget(FeedActivity sender) {
    senders.computeIfPresent(
        sender.name(),
        (name, last) ->
            nanos.getAsLong() - last.nanos() >= sender.silence().toNanos() ? null : last);
  }

  public List<FeedActivity> all() {
    long now = nanos.getAsLong();
    return senders.entrySet().stream()
        .map(
            each ->
                new FeedActivity(
                    each.getKey(),
                    Duration.ofNanos(Math.max(0, now - each.getValue().nanos())),
                    each.getValue().inARow()))
        .toList();
  }

  /** By name, those that have neither stopped nor been silent for too long. */
  public List<LiveFeed> live(Collection<FeedActivity> all) {
    return all.stream()
        .filter(sender -> sender.inARow() > 0 && !WatchLimits.isOver(sender.silence(), timeout))
        .sorted(Comparator.comparing(FeedActivity::name))
        .map(sender -> new LiveFeed(sender.name(), sender.silence()))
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
