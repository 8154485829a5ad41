package org.alarmgate.gateway.storage;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.sql.LedgerException;
import org.alarmgate.support.Failures;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Does a ledger's work in order on a thread of its own, so that no timer waits for storage.
 * Thread-safe.
 *
 * <p>A sender's work goes ahead of the writes that wait. Behind them, each page of a burst would
 * wait for the storing of all the others (S7).
 *
 * <p>The queue is <i>failing</i> when a write has failed or the ledger has stopped answering. A
 * ledger on this machine is then tried again, and gets every write once it works. A shard's loses
 * its lease at the first error, and the next holder reads all from the database.
 */
public final class LedgerQueue {
  private static final Logger LOG = LoggerFactory.getLogger(LedgerQueue.class);

  /** How often {@link #check} is to be called. */
  public static final Duration CHECK_PERIOD = Duration.ofMillis(100);

  /** With the two periods, a disk that hangs is noticed within 2 s (S9). */
  private static final Duration STALL = Duration.ofMillis(1250);

  private static final Duration PROBE_PERIOD = Duration.ofMillis(500);

  /** Of the writes that wait. They hold their messages, which must not outgrow the heap. */
  private static final long MAX_BYTES = Runtime.getRuntime().maxMemory() / 8;

  private static final int BYTES_OF_A_WRITE = 500;

  /** One transaction. */
  public interface Write {
    /** On the queue's thread. */
    void run();

    /** Once it has been committed, in the order of the writes. It must not block. */
    default void committed() {}

    /** At most once, and in order too, if the queue is failing before then. It must not block. */
    default void delayed() {}

    /** Of the messages that it holds. */
    default long bytes() {
      return 0;
    }
  }

  private final Ledger ledger;
  private final Executor thread;
  private final LongSupplier nanos;
  private final Deque<Write> writes = new ArrayDeque<>();

  /** The last of {@link #writes}, which have not been told that they are delayed. */
  private final Deque<Write> prompt = new ArrayDeque<>();

  private final Deque<CompletableFuture<Boolean>> acknowledgements = new ArrayDeque<>();
  private final Queue<CompletableFuture<?>> calls = new ConcurrentLinkedQueue<>();

  /** The senders' work, which runs between two writes. */
  private final Deque<Runnable> ahead = new ArrayDeque<>();

  /** Nothing runs ahead until this many writes are done. */
  private long inOrderUntil;

  private long bytes;
  private long writesDone;
  private int reads;
  private long progressNanos;
  private long probeNanos;
  private boolean probing;
  private OptionalLong syncingSince = OptionalLong.empty();

  /** The first write has failed, and waits for the next probe's turn. */
  private boolean blocked;

  private volatile boolean failing;

  /** {@code thread} runs tasks one at a time, in order. {@code nanos} leaves pauses out. */
  public LedgerQueue(Ledger ledger, Executor thread, LongSupplier nanos) {
    this.ledger = ledger;
    this.thread = thread;
    this.nanos = nanos;
    this.probeNanos = nanos.getAsLong();
  }

  /** For the work that is given to this queue, and for what needs no order. */
  public Ledger ledger() {
    return ledger;
  }

  public boolean isFailing() {
    return failing;
  }

  /** Whether so much waits that no new message should be added. */
  public synchronized boolean isFull() {
    return bytes > MAX_BYTES;
  }

  public void write(Write write) {
    add(write);
    scheduleWrites();
  }

  /** A sender's write. Waits a moment at most for it, and not at all if the queue is failing. */
  public void writeFirst(Runnable transaction) {
    try {
      var unused = await(submitFirst(transaction));
    } catch (LedgerException stillWaiting) {
      // It stays in the queue.
    }
  }

  /** Completes once the write has been tried, or is delayed. */
  CompletableFuture<Boolean> submitFirst(Runnable transaction) {
    SenderWrite write = new SenderWrite(transaction);
    synchronized (this) {
      add(write);
      ahead.add(write.early);
    }
    scheduleWrites();
    return write.tried;
  }

  private synchronized void add(Write write) {
    beginWork();
    writes.add(write);
    bytes += write.bytes() + BYTES_OF_A_WRITE;
    if (failing) {
      keepOrder();
      write.delayed();
    } else {
      prompt.add(write);
    }
  }

  /** Completes with true once all writes so far would survive a power cut, or with false (S1). */
  public CompletableFuture<Boolean> stored() {
    CompletableFuture<Boolean> stored = new CompletableFuture<>();
    synchronized (this) {
      if (failing) {
        return CompletableFuture.completedFuture(false);
      }
      while (!acknowledgements.isEmpty() && acknowledgements.element().isDone()) {
        acknowledgements.remove();
      }
      acknowledgements.add(stored);
    }
    write(() -> afterSync(() -> stored.complete(true)));
    return stored;
  }

  /** Runs after the writes so far, unless they are failing. Cancelled in time, it does not run. */
  public <T> CompletableFuture<T> ask(Supplier<T> work) {
    return ask(work, thread);
  }

  <T> CompletableFuture<T> askFirst(Supplier<T> work) {
    return ask(
        work,
        task -> {
          synchronized (this) {
            ahead.add(task);
          }
          thread.execute(
              () -> {
                if (withdraw(task)) {
                  task.run();
                }
              });
        });
  }

  private <T> CompletableFuture<T> ask(Supplier<T> work, Executor executor) {
    synchronized (this) {
      if (isStalled()) {
        return CompletableFuture.failedFuture(noAnswer());
      }
      beginWork();
      reads++;
    }
    CompletableFuture<T> answer = new CompletableFuture<>();
    executor.execute(
        () -> {
          try {
            if (!answer.isDone()) {
              answer.complete(work.get());
            }
          } catch (RuntimeException | Error e) {
            answer.completeExceptionally(e);
          } finally {
            synchronized (this) {
              reads--;
              progressNanos = nanos.getAsLong();
            }
          }
        });
    return answer;
  }

  /**
   * As {@link #ask}, for a thread that may wait a moment.
   *
   * @throws LedgerException also if there is no answer in that time
   */
  public <T> T call(Supplier<T> work) {
    return await(ask(work));
  }

  /** As {@link #call}, for a sender's work on a message that it has been offered. */
  public <T> T callFirst(Supplier<T> work) {
    return await(askFirst(work));
  }

  private <T> T await(CompletableFuture<T> answer) {
    calls.add(answer);
    try {
      return answer.get(STALL.plus(CHECK_PERIOD).toNanos(), TimeUnit.NANOSECONDS);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw noAnswer();
    } catch (TimeoutException e) {
      throw noAnswer();
    } finally {
      answer.cancel(false);
      calls.removeIf(CompletableFuture::isDone);
    }
  }

  /** Waits a moment at most for the writes so far. */
  public void flush() {
    try {
      var unused = call(() -> true);
    } catch (LedgerException stillWaiting) {
      // They stay in the queue.
    }
  }

  /** Notices a ledger that hangs, and tries one that has failed again. */
  public void check() {
    boolean probe = false;
    synchronized (this) {
      long now = nanos.getAsLong();
      if (isStalled()) {
        fail("it does not answer");
        // A sender that waits for the ledger has alarms from memory to send now.
        calls.forEach(call -> call.completeExceptionally(noAnswer()));
      } else if (!ledger.lease().isSingleNode()) {
        failing &= !writes.isEmpty() || reads > 0;
      }
      if (ledger.lease().isSingleNode()
          && (blocked || !probing)
          && now - probeNanos >= PROBE_PERIOD.toNanos()) {
        beginWork();
        probe = !probing;
        probing = true;
        blocked = false;
        probeNanos = now;
      } else {
        return;
      }
    }
    if (probe) {
      write(this::probe);
    } else {
      scheduleWrites();
    }
  }

  /** An idle gateway must know of a bad disk too, since it answers keep-alives (S10). */
  private void probe() {
    ledger.probe();
    long began = nanos.getAsLong();
    var unused =
        ledger
            .synced()
            .whenComplete(
                (done, failure) -> {
                  synchronized (this) {
                    probing = false;
                    syncingSince = OptionalLong.empty();
                    if (failure != null) {
                      fail(Failures.describe(failure));
                    } else if (failing && !blocked && nanos.getAsLong() - began < STALL.toNanos()) {
                      failing = false;
                      LOG.info("The ledger can be written again");
                    }
                  }
                });
    synchronized (this) {
      syncingSince = probing ? OptionalLong.of(began) : OptionalLong.empty();
    }
  }

  private void afterSync(Runnable then) {
    var unused =
        ledger
            .synced()
            .whenComplete(
                (done, failure) -> {
                  if (failure == null) {
                    then.run();
                  } else {
                    synchronized (this) {
                      fail(Failures.describe(failure));
                    }
                  }
                });
  }

  /** Only those so far, or a steady flow of writes would keep every read waiting. */
  private void scheduleWrites() {
    long last;
    synchronized (this) {
      last = writesDone + writes.size();
    }
    thread.execute(() -> writeUpTo(last));
  }

  private void writeUpTo(long last) {
    while (true) {
      for (Runnable task = nextAhead(); task != null; task = nextAhead()) {
        task.run();
      }
      Write write;
      synchronized (this) {
        write = blocked || writesDone >= last ? null : writes.peek();
      }
      if (write == null) {
        return;
      }
      boolean committed = false;
      try {
        write.run();
        committed = true;
      } catch (RuntimeException | Error e) {
        if (!isDropped(e)) {
          return;
        }
      }
      synchronized (this) {
        writes.remove();
        writesDone++;
        prompt.remove(write);
        bytes -= write.bytes() + BYTES_OF_A_WRITE;
        progressNanos = nanos.getAsLong();
        if (committed) {
          write.committed();
        }
      }
    }
  }

  private synchronized @Nullable Runnable nextAhead() {
    return writesDone < inOrderUntil ? null : ahead.poll();
  }

  private synchronized boolean withdraw(Runnable task) {
    return ahead.remove(task);
  }

  /** A sender may have had a delayed write's message from memory, and must not record it first. */
  private synchronized void keepOrder() {
    inOrderUntil = writesDone + writes.size();
  }

  /** Takes the first write's failure. False if that write is to be tried again. */
  private synchronized boolean isDropped(Throwable failure) {
    if (!ledger.lease().isSingleNode()) {
      ledger.lease().giveUp();
      LOG.debug("A shard's lease has ended", Failures.redacted(failure));
      refuseAcknowledgements();
      return true;
    }
    fail(Failures.describe(failure));
    blocked = failure instanceof LedgerException known && !known.isAboutTheData();
    if (!blocked) {
      LOG.error("Internal error in writing the ledger", Failures.redacted(failure));
    }
    return !blocked;
  }

  private void fail(String why) {
    if (!failing) {
      failing = true;
      LOG.error("The ledger cannot be written: {}", why);
    }
    keepOrder();
    while (!prompt.isEmpty()) {
      prompt.remove().delayed();
    }
    refuseAcknowledgements();
  }

  private void refuseAcknowledgements() {
    List<CompletableFuture<Boolean>> waiting = List.copyOf(acknowledgements);
    acknowledgements.clear();
    waiting.forEach(each -> each.complete(false));
  }

  private void beginWork() {
    if (!isBusy()) {
      progressNanos = nanos.getAsLong();
    }
  }

  private boolean isBusy() {
    return reads > 0 || (!writes.isEmpty() && !blocked);
  }

  private boolean isStalled() {
    long now = nanos.getAsLong();
    return (isBusy() && now - progressNanos > STALL.toNanos())
        || (syncingSince.isPresent() && now - syncingSince.getAsLong() > STALL.toNanos());
  }

  private static LedgerException noAnswer() {
    return new LedgerException("the ledger does not answer", new TimeoutException());
  }

  /** Is tried ahead of its turn. It keeps that turn, where a failure is handled like any other. */
  private final class SenderWrite implements Write {
    private final Runnable transaction;
    private final CompletableFuture<Boolean> tried = new CompletableFuture<>();
    private final Runnable early = this::runEarly;
    private boolean isCommitted;

    SenderWrite(Runnable transaction) {
      this.transaction = transaction;
    }

    private void runEarly() {
      try {
        run();
      } catch (RuntimeException | Error retriedInItsTurn) {
        keepOrder();
      }
    }

    @Override
    public void run() {
      var unused = withdraw(early);
      try {
        if (!isCommitted) {
          transaction.run();
          isCommitted = true;
        }
      } finally {
        tried.complete(true);
      }
    }

    @Override
    public void delayed() {
      tried.complete(false);
    }
  }
}
