package org.alarmgate.simulator;

import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.Optional;
import java.util.UUID;
import java.util.function.DoubleConsumer;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmId;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.hl7.encode.Pcd04Writer;
import org.alarmgate.mllp.MllpClient;

/**
 * Plays a stay over MLLP as a bedside monitor would: a block of waveforms every second, numerics
 * every five, and the alarm right after the block that reaches its time. It waits for each ACK, and
 * without one it reconnects and sends the same bytes again. One monitor plays once.
 */
public final class Monitor {
  /**
   * What became of a stay's messages.
   *
   * @param firstRefusal which message the gateway first answered with a NAK, and how
   */
  public record Counts(int accepted, int refused, Optional<String> firstRefusal) {}

  private static final Duration ACK_TIMEOUT = Duration.ofSeconds(10);
  private static final Duration RETRY_PAUSE = Duration.ofMillis(250);
  private static final int NUMERICS_EVERY_SECONDS = 5;

  /** Short enough to leave room for a count in the 20 characters that older MSH-10s have. */
  private final String idPrefix = UUID.randomUUID().toString().substring(0, 8) + "-";

  private final MllpClient client;
  private final Duration retryFor;
  private int accepted;
  private int refused;
  private Optional<String> firstRefusal = Optional.empty();

  /** Gives up once a message has been failing for {@code retryFor}. */
  public Monitor(String host, int port, Duration retryFor) {
    this.client = new MllpClient(host, port, ACK_TIMEOUT);
    this.retryFor = retryFor;
  }

  /**
   * Plays to the end. A refused message is counted and passed over: the alarm must still go out.
   *
   * @param progress told the share that has been played, from 0 to 1
   * @throws DeliveryException when the gateway stays unreachable or silent
   */
  public Counts play(Stay stay, Pace pace, DoubleConsumer progress)
      throws DeliveryException, InterruptedException {
    Pcd01Writer writer = new Pcd01Writer(stay, pace.start());
    Duration onset = stay.cue().at();
    Optional<Duration> end = stay.cue().lasts().map(onset::plus);
    int seconds = stay.seconds();
    try (client) {
      for (int second = 1; second <= seconds; second++) {
        pace.await(Duration.ofSeconds(second));
        send("waveforms", second, writer.waveforms(second, nextId()));
        if (second == blockReaching(onset)) {
          send("alarm", second, report(stay, Phase.START, pace.start().plus(onset)));
        }
        if (end.isPresent() && second == blockReaching(end.get())) {
          send("alarm's end", second, report(stay, Phase.END, pace.start().plus(end.get())));
        }
        if (second % NUMERICS_EVERY_SECONDS == 0) {
          send("numerics", second, writer.numerics(second, nextId()));
        }
        progress.accept((double) second / seconds);
      }
    }
    return new Counts(accepted, refused, firstRefusal);
  }

  private static long blockReaching(Duration moment) {
    return Math.max(1, moment.plusSeconds(1).minusNanos(1).toSeconds());
  }

  private Optional<byte[]> report(Stay stay, Phase phase, OffsetDateTime time) {
    Kind kind = stay.cue().kind();
    boolean leadsOff = kind == Kind.TECHNICAL;
    Alarm alarm =
        new Alarm(
            stay.origin(),
            new AlarmId(idPrefix + "alarm", phase != Phase.START, "1.2.1.1"),
            kind,
            leadsOff ? Code.mdc(196882, "MDC_EVT_LEADS_OFF") : Mdc.event(kind),
            stay.cue().text(),
            stay.cue().source(),
            kind.isArrhythmia() ? Priority.HIGH : Priority.MEDIUM,
            phase,
            phase == Phase.START ? AlarmState.ACTIVE : AlarmState.INACTIVE,
            Optional.of(time));
    return Optional.of(Pcd04Writer.write(alarm, nextId(), time));
  }

  private String nextId() {
    return idPrefix + (accepted + refused + 1);
  }

  private void send(String what, int second, Optional<byte[]> message)
      throws DeliveryException, InterruptedException {
    long firstTry = System.nanoTime();
    while (message.isPresent()) {
      try {
        client.send(message.get());
        accepted++;
        return;
      } catch (DeliveryException e) {
        if (e.failure() == Failure.REJECTED_TEMPORARILY) {
          refused++;
          String refusal = "the " + what + " at " + second + " s: " + e.getMessage();
          firstRefusal = firstRefusal.or(() -> Optional.of(refusal));
          return;
        }
        if (Thread.interrupted()) {
          throw new InterruptedException();
        }
        if (System.nanoTime() - firstTry >= retryFor.toNanos()) {
          throw e;
        }
        Thread.sleep(RETRY_PAUSE.toMillis());
      }
    }
  }
}
