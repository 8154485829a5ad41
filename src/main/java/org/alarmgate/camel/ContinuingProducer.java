package org.alarmgate.camel;

import static java.util.Objects.requireNonNull;

import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BiConsumer;
import org.apache.camel.AsyncCallback;
import org.apache.camel.Exchange;
import org.apache.camel.spi.ExecutorServiceManager;
import org.apache.camel.spi.ThreadPoolProfile;
import org.apache.camel.support.DefaultAsyncProducer;
import org.apache.camel.util.concurrent.ThreadPoolRejectedPolicy;
import org.jspecify.annotations.Nullable;

/**
 * A producer that waits without a thread, and has the rest of the route run on a pool of its own.
 */
abstract class ContinuingProducer extends DefaultAsyncProducer {
  /** A host can size the pools with a thread pool profile of this name. */
  private static final String PROFILE = "alarmgate";

  private static final int THREADS = 8;

  private final String name;
  private final boolean inOrder;
  private volatile @Nullable ExecutorService pool;

  /**
   * With {@code inOrder}, one thread continues the exchanges in the order in which they become
   * ready.
   */
  ContinuingProducer(AlarmgateEndpoint endpoint, boolean inOrder) {
    super(endpoint);
    this.name = "alarmgate-" + endpoint.getOperation();
    this.inOrder = inOrder;
  }

  /** Completes once the exchange has its result. An exception fails the exchange. */
  abstract CompletableFuture<?> begin(Exchange exchange) throws Exception;

  @Override
  public final boolean process(Exchange exchange, AsyncCallback callback) {
    CompletableFuture<?> result;
    try {
      result = begin(exchange);
    } catch (Exception e) {
      result = CompletableFuture.failedFuture(e);
    }
    boolean sync = result.isDone();
    BiConsumer<@Nullable Object, @Nullable Throwable> finish =
        (done, failure) -> {
          if (failure != null) {
            exchange.setException(
                failure instanceof CompletionException ? failure.getCause() : failure);
          }
          callback.done(sync);
        };
    // The rest of the route must not run on the thread that times the holds.
    var unused =
        sync ? result.whenComplete(finish) : result.whenCompleteAsync(finish, this::execute);
    return sync;
  }

  /** An exchange must end even if its route has been stopped meanwhile. */
  final void execute(Runnable task) {
    try {
      requireNonNull(pool).execute(task);
    } catch (RejectedExecutionException stopped) {
      task.run();
    }
  }

  @Override
  protected void doStart() throws Exception {
    super.doStart();
    ExecutorServiceManager manager = getEndpoint().getCamelContext().getExecutorServiceManager();
    // Camel's default profile would run what overflows its queue on the caller's thread.
    ThreadPoolProfile profile =
        Objects.requireNonNullElseGet(
            inOrder ? null : manager.getThreadPoolProfile(PROFILE),
            () -> {
              ThreadPoolProfile own = new ThreadPoolProfile(PROFILE);
              own.setPoolSize(inOrder ? 1 : THREADS);
              own.setMaxPoolSize(own.getPoolSize());
              own.setMaxQueueSize(Integer.MAX_VALUE);
              own.setRejectedPolicy(ThreadPoolRejectedPolicy.Abort);
              return own;
            });
    pool = manager.newThreadPool(this, name, profile);
  }

  @Override
  protected void doStop() throws Exception {
    if (pool != null) {
      getEndpoint().getCamelContext().getExecutorServiceManager().shutdownGraceful(pool);
    }
    super.doStop();
  }
}
