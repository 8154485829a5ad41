package org.alarmgate.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmId;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.hl7.Times;
import org.alarmgate.hl7.encode.Pcd04Writer;
import org.alarmgate.mllp.Frame;
import org.alarmgate.signal.ChannelCodes;

/**
 * One connection of the load generator, to a loopback port. One thread sends; the ACKs are only
 * counted.
 */
final class LoadConnection implements AutoCloseable {
  private static final OffsetDateTime START = OffsetDateTime.parse("2026-01-01T00:00:00Z");
  private static final List<String> CODES =
      Patients.WAVES.stream()
          .map(wave -> ChannelCodes.code(wave.channel()).orElseThrow())
          .map(code -> code.id() + "^" + code.name() + "^MDC")
          .toList();

  private final SocketChannel socket;
  private final Patients patients;
  private final ByteBuffer out = ByteBuffer.allocateDirect(64 << 10);
  private final AtomicLong acknowledged = new AtomicLong();
  private final Semaphore window;
  private int stamped = -1;
  private String from = "";
  private String to = "";
  private long sent;

  /**
   * At most {@code window} messages are unanswered; with none to wait for, the load is open-loop.
   */
  LoadConnection(int port, Patients patients, int window) throws IOException {
    this.socket = SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
    this.patients = patients;
    this.window = new Semaphore(window);
    socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
    Thread reader = new Thread(this::read, "bench-acks");
    reader.setDaemon(true);
    reader.start();
  }

  /** One second of a bed's four waves, as an IHE PCD-01. */
  void wave(int bed, int second) throws IOException, InterruptedException {
    if (second != stamped) {
      stamped = second;
      from = Times.format(START.plusSeconds(second));
      to = Times.format(START.plusSeconds(second + 1L));
    }
    out.clear();
    put(
        "\u000bMSH|^~\\&|BENCH||||"
            + to
            + "||ORU^R01^ORU_R01|W"
            + sent
            + "|P|2.6|||AL|NE\rPID|||SIM"
            + bed
            + "^^^BENCH^PI||^^^^^^U\rPV1||I|ICU^^"
            + bed
            + "\rOBR|1||W"
            + sent
            + "|69121^MDC_OBS_WAVE_CTS^MDC|||"
            + from
            + "|"
            + to
            + "\r");
    for (int w = 0; w < CODES.size(); w++) {
      Patients.Wave wave = Patients.WAVES.get(w);
      put("OBX|" + (3 * w + 1) + "|NA|" + CODES.get(w) + "|1.1." + (w + 1) + ".1|");
      out.put(patients.of(bed).text()[w][second % Patients.SECONDS]);
      put(
          "||||||R\rOBX|"
              + (3 * w + 2)
              + "|NM|68320^MDC_ATTR_SAMPLE_RATE^MDC|1.1."
              + (w + 1)
              + ".1.1|"
              + wave.rateHz()
              + "|264640^MDC_DIM_HZ^MDC|||||R\rOBX|"
              + (3 * w + 3)
              + "|NM|67945^MDC_ATTR_SA_MSMT_RES^MDC|1.1."
              + (w + 1)
              + ".1.2|"
              + wave.step()
              + "|"
              + wave.unit()
              + "|||||R\r");
    }
    put("\u001c\r");
    write(out.flip());
  }

  /** A phase of the alarm {@code id}, whose start has that id as its MSH-10. */
  void alarm(int bed, double second, String id, Phase phase, Priority priority)
      throws IOException, InterruptedException {
    Kind kind = patients.of(bed).kind();
    OffsetDateTime time = START.plus(Duration.ofMillis(Math.round(1e3 * second)));
    Origin origin =
        new Origin(
            "BENCH",
            "",
            new Bed("ICU", "", Integer.toString(bed), ""),
            new Patient("SIM" + bed, "BENCH"));
    Alarm alarm =
        new Alarm(
            origin,
            new AlarmId(id, false, ""),
            kind,
            Mdc.event(kind),
            "",
            Measurement.NONE,
            priority,
            phase,
            phase.closes() ? AlarmState.INACTIVE : AlarmState.ACTIVE,
            Optional.of(time));
    write(
        ByteBuffer.wrap(
            Frame.wrap(Pcd04Writer.write(alarm, phase.closes() ? id + "E" : id, time))));
  }

  long acknowledged() {
    return acknowledged.get();
  }

  void awaitAcks() throws IOException, InterruptedException {
    while (acknowledged.get() < sent) {
      long before = acknowledged.get();
      synchronized (acknowledged) {
        acknowledged.wait(acknowledged.get() < sent ? 60_000 : 1);
      }
      if (!socket.isOpen() || acknowledged.get() == before) {
        throw new IOException("the server has stopped answering");
      }
    }
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }

  private void put(String text) {
    out.put(text.getBytes(ISO_8859_1));
  }

  private void write(ByteBuffer frame) throws IOException, InterruptedException {
    if (!window.tryAcquire(1, TimeUnit.MINUTES)) {
      throw new IOException("the server has stopped answering");
    }
    sent++;
    socket.write(frame);
  }

  /** A NAK ends the run, since a server that refuses messages must not seem fast. */
  private void read() {
    ByteBuffer in = ByteBuffer.allocate(64 << 10);
    try (socket) {
      while (socket.read(in.clear()) >= 0) {
        String text = new String(in.array(), 0, in.position(), ISO_8859_1);
        if (text.contains("ERR|")) {
          return;
        }
        int count = (int) text.chars().filter(c -> c == 0x1c).count();
        window.release(count);
        synchronized (acknowledged) {
          acknowledged.addAndGet(count);
          acknowledged.notifyAll();
        }
      }
    } catch (IOException closed) {
      // The sender finds out at its next write.
    }
  }
}
