package org.alarmgate.gateway;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.Parcel;

/**
 * What an operator can see of a running gateway or its whole cluster, and do to it. Thread-safe.
 */
public final class Operations {
  /** Begins the text of a silent feed's alarm; its name follows. */
  public static final String SILENT_FEED = "Alarmgate: no data from ";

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
   * @param lostFor how long they have all failed
   * @param longestWait of a message in the queue, without its hold
   */
  public record Outlet(
      Destination destination,
      boolean tried,
      Optional<String> problem,
      Duration lostFor,
      int waiting,
      Optional<Instant> oldest,
      Duration longestWait) {}

  /**
   * A node of the cluster.
   *
   * @param problem why it is cut off, or that it has not been heard from
   */
  public record Member(String name, Optional<String> problem, int shards, int beds) {}

  /**
   * The state of the interfaces.
   *
   * @param troubles the texts of the gateway's own alarms that are up (S9)
   * @param nodes empty for a gateway by itself
   */
  public record Overview(
      List<Outlet> outlets,
      List<Feed> feeds,
      List<String> troubles,
      List<UnmappedCodes.Seen> unmapped,
      List<Member> nodes) {}

  private final Gateway.Options options;
  private final Core core;

  Operations(Gateway.Options options, Core core) {
    this.options = options;
    this.core = core;
  }

  public Gateway.Options options() {
    return options;
  }

  /** For small writes. Alarms wait behind whatever is asked of it. */
  public Ledger ledger() {
    return core.ledger();
  }

  /** For queries, which no alarm waits behind. The caller closes it. */
  public Ledger reader() {
    return core.reader();
  }

  public List<Active> active() {
    return core.active();
  }

  /** Ends an alarm's hold now. False if it is not being held. */
  public boolean release(UUID alarmId) {
    return core.release(alarmId);
  }

  public Overview overview() {
    return core.overview();
  }

  /** Gives how many go again. */
  public int retryParked() {
    return core.retryParked();
  }

  /** Replaces the assignments with a CSV, or throws {@link BadInputException} and keeps the old. */
  public void assign(byte[] csv) throws IOException {
    options.site().assign(csv, core::record, options.clock().instant());
    core.assigned(csv);
  }

  /** Makes the bytes that a destination of this format is sent. */
  public static Function<Parcel, byte[]> writer(Format format) {
    return format.writer();
  }
}
