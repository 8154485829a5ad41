package org.alarmgate.mllp;

import io.netty.channel.Channel;
import io.netty.channel.group.ChannelGroup;
import io.netty.util.AttributeKey;
import java.util.Comparator;
import java.util.Optional;

/**
 * Keeps a listener within its number of connections, without letting idle ones lock a monitor out.
 */
final class ConnectionLimit {
  private static final AttributeKey<Activity> ACTIVITY = AttributeKey.valueOf("alarmgate.activity");

  /** {@code nanos} is the time of the last frame, or with none of the connecting. */
  private record Activity(boolean hasSent, long nanos) {}

  private final ChannelGroup open;
  private final ListenerLimits limits;
  private final DisconnectLog disconnects;
  private final Runnable atLimit;

  ConnectionLimit(
      ChannelGroup open, ListenerLimits limits, DisconnectLog disconnects, Runnable atLimit) {
    this.open = open;
    this.limits = limits;
    this.disconnects = disconnects;
    this.atLimit = atLimit;
  }

  static void heard(Channel channel) {
    channel.attr(ACTIVITY).set(new Activity(true, System.nanoTime()));
  }

  /**
   * At the limit it closes the oldest connection that has never sent a frame, or else the one that
   * has been silent longest. If all are in use it closes the new one, and gives false.
   */
  synchronized boolean admit(Channel fresh) {
    long now = System.nanoTime();
    fresh.attr(ACTIVITY).set(new Activity(false, now));
    Optional<Channel> closed = Optional.empty();
    if (open.size() >= limits.maxConnections()) {
      atLimit.run();
      Channel idle =
          open.stream()
              .filter(
                  each ->
                      !activity(each).hasSent()
                          || now - activity(each).nanos() > limits.frameTimeout().toNanos())
              .min(
                  Comparator.<Channel, Boolean>comparing(each -> activity(each).hasSent())
                      .thenComparingLong(each -> activity(each).nanos() - now))
              .orElse(fresh);
      disconnects.of(
          idle.remoteAddress(),
          "the limit of " + limits.maxConnections() + " connections is reached");
      open.remove(idle);
      var unused = idle.close();
      closed = Optional.of(idle);
    }
    return !closed.equals(Optional.of(fresh)) && open.add(fresh);
  }

  private static Activity activity(Channel channel) {
    return channel.attr(ACTIVITY).get();
  }
}
