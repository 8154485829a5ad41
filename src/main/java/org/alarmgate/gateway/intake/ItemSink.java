package org.alarmgate.gateway.intake;

import java.util.concurrent.CompletableFuture;
import org.alarmgate.feed.Item;
import org.alarmgate.gateway.lifecycle.Arrival;

/**
 * Where the items of messages go: to this gateway's own tracker, or into a cluster. Thread-safe.
 */
public interface ItemSink {
  /** For a message that came at {@code nanos}. */
  Batch open(MessageSource source, long nanos);

  /** The items of one message, in their order. For the thread that read it, and never blocks. */
  interface Batch {
    /** A wave or a numeric. */
    void signal(Item item);

    void keepAlive(Item.KeepAlive keepAlive);

    void alarm(Arrival arrival);

    void screen(Item.Screen screen);

    void move(Item.Movement movement);

    /** Completes with true once the message may be acknowledged (S1). */
    CompletableFuture<Boolean> commit();
  }
}
