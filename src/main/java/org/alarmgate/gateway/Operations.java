package org.alarmgate.gateway;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.Parcel;
import org.alarmgate.ledger.Ticket;

/** What an operator can see of a running gateway, and do to it. Thread-safe. */
public final class Operations {
  /** Begins the text of a silent feed's alarm; its name follows. */
  public static final String SILENT_FEED = "Alarmgate: no data from ";

  private static final long LOOP_SECONDS = 20;

  /**
   * An alarm that has not ended.
   *
   * @param age since its first message
   * @param silence since its last
   * @param holdLeft empty unless it is being held
   * @param rule that holds or held it; empty if none
   */
  public record Active(
      UUID id,
      Alarm alarm,
      Assessment assessment,
      Duration age,
      Duration silence,
      Optional<Duration> holdLeft,
      String rule) {}

  /** A sender of waveforms, results or keep-alives, and how long it has been silent. */
  public record Feed(String name, Duration silence) {}

  /**
   * A destination and its queue.
   *
   * @param tried whether a delivery or a probe has been tried since the start
   * @param problem why the last one failed
   */
  public record Outlet(
      Destination destination,
      boolean tried,
      Optional<String> problem,
      int waiting,
      Optional<Instant> oldest) {}

  private final Gateway.Options options;
  private final Ledger ledger;
  private final Loop loop;
  private final Desk desk;
  private final Dispatcher dispatcher;
  private final Watchdog watchdog;
  private final UnmappedCodes unmapped;

  Operations(
      Gateway.Options options,
      Ledger ledger,
      Loop loop,
      Desk desk,
      Dispatcher dispatcher,
      Watchdog watchdog,
      UnmappedCodes unmapped) {
    this.options = options;
    this.ledger = ledger;
    this.loop = loop;
    this.desk = desk;
    this.dispatcher = dispatcher;
    this.watchdog = watchdog;
    this.unmapped = unmapped;
  }

  public Gateway.Options options() {
    return options;
  }

  /**
   * For small writes. Alarms wait behind whatever is asked of it: read through {@link Ledger#read}.
   */
  public Ledger ledger() {
    return ledger;
  }

  public List<Active> active() {
    return onLoop(desk::active).stream().map(this::worded).toList();
  }

  /** Until its verdict is in, an alarm carries the reason that a stop would send it with. */
  private Active worded(Active active) {
    Assessment known = active.assessment();
    if (!known.reason().equals("the gateway stopped before a verdict")
        || active.age().compareTo(options.deadline()) > 0) {
      return active;
    }
    return new Active(
        active.id(),
        active.alarm(),
        Assessment.unscored("being judged", known.model()),
        active.age(),
        active.silence(),
        active.holdLeft(),
        active.rule());
  }

  /** Ends an alarm's hold now. False if it is not being held. */
  public boolean release(UUID alarmId) {
    return onLoop(() -> desk.release(alarmId));
  }

  public List<Feed> feeds() {
    return watchdog.feeds();
  }

  /** The texts of the gateway's own alarms that are up (S9). */
  public List<String> troubles() {
    return watchdog.troubles();
  }

  public List<Outlet> outlets() {
    return dispatcher.lines().stream()
        .map(
            line ->
                new Outlet(
                    line.destination(),
                    line.contact().isTried(),
                    line.contact().problem(),
                    line.outbox().size(),
                    line.outbox().oldest()))
        .toList();
  }

  public List<UnmappedCodes.Seen> unmapped() {
    return unmapped.list();
  }

  /**
   * Gives how many go again. On the loop, so that no later message of an alarm gets in between
   * (S7).
   */
  public int retryParked() {
    return onLoop(
        () -> {
          List<Ticket> tickets = ledger.parking().retry();
          tickets.forEach(dispatcher::dispatch);
          return tickets.size();
        });
  }

  /** Replaces the assignments with a CSV, or throws {@link BadInputException} and keeps the old. */
  public void assign(byte[] csv) throws IOException {
    options.site().assign(csv, ledger.changes(), options.clock().instant());
  }

  /** Makes the bytes that a destination of this format is sent. */
  public static Function<Parcel, byte[]> writer(Format format) {
    return format.writer();
  }

  private <T> T onLoop(Supplier<T> work) {
    return CompletableFuture.supplyAsync(work, loop)
        .orTimeout(LOOP_SECONDS, TimeUnit.SECONDS)
        .join();
  }
}
