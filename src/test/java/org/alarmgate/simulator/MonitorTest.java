package org.alarmgate.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Scanner;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.Phase;
import org.alarmgate.feed.Decoded;
import org.alarmgate.feed.Item;
import org.alarmgate.hl7.MalformedException;
import org.alarmgate.hl7.Message;
import org.alarmgate.hl7.decode.Hl7Reader;
import org.alarmgate.hl7.encode.Acks;
import org.alarmgate.mllp.Frame;
import org.alarmgate.mllp.MllpServer;
import org.alarmgate.signal.Channel;
import org.alarmgate.wfdb.Recording;
import org.alarmgate.wfdb.Signal;
import org.junit.jupiter.api.Test;

class MonitorTest {
  private static final Clock CLOCK =
      Clock.fixed(Instant.parse("2026-03-01T08:00:00.123456Z"), ZoneOffset.ofHours(2));
  private static final Origin ORIGIN =
      new Origin("SIM", "M|1", new Bed("ICU", "", "a^b&c", ""), new Patient("P~1", "H"));

  private final List<Message> received = new CopyOnWriteArrayList<>();

  private static Monitor.Counts play(Stay stay, int port) throws Exception {
    return new Monitor("127.0.0.1", port, Duration.ofMinutes(1))
        .play(stay, Pace.fromStart(CLOCK, stay, Double.POSITIVE_INFINITY), share -> {});
  }

  private List<Item> heard(Stay stay) throws Exception {
    List<Decoded> decoded = new CopyOnWriteArrayList<>();
    MllpServer.Handler reads =
        (frame, peer) -> {
          Hl7Reader.Result result = new Hl7Reader(ZoneOffset.UTC).read(frame.bytes());
          decoded.add(result.decoded());
          result.message().ifPresent(received::add);
          return CompletableFuture.completedFuture(
              result.message().flatMap(new Acks(CLOCK)::accept));
        };
    try (MllpServer gateway =
        new MllpServer(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), reads)) {
      assertThat(play(stay, gateway.port()).accepted()).isEqualTo(received.size());
    }
    assertThat(decoded).allMatch(message -> message.fault().isEmpty());
    return decoded.stream().flatMap(message -> message.items().stream()).toList();
  }

  private static float[] samples(List<Item> items, Channel channel) {
    List<Float> all = new ArrayList<>();
    for (Item item : items) {
      if (item instanceof Item.Wave wave && wave.block().channel().equals(channel)) {
        IntStream.range(0, wave.block().length()).forEach(i -> all.add(wave.block().sample(i)));
      }
    }
    float[] samples = new float[all.size()];
    IntStream.range(0, samples.length).forEach(i -> samples[i] = all.get(i));
    return samples;
  }

  private static Stay recorded(Signal signal, Duration at) {
    Recording recording = new Recording("r", Optional.empty(), Optional.empty(), List.of(signal));
    return Stay.recorded(ORIGIN, recording, Kind.ASYSTOLE, at, Optional.empty());
  }

  @Test
  void aSimulatedStayArrivesWholeWithNumericsAndBothPhases() throws Exception {
    Stay stay = Stay.simulated(ORIGIN, Scenario.LEAD_OFF, 10, 1);
    List<Item> items = heard(stay);

    for (Signal signal : stay.signals()) {
      assertThat(Arrays.equals(samples(items, signal.channel()), signal.samples())).isTrue();
    }
    assertThat(items).allMatch(item -> item.origin().equals(ORIGIN));
    assertThat(items).anyMatch(Item.Numeric.class::isInstance);
    List<Alarm> alarms =
        items.stream()
            .filter(Item.AlarmReport.class::isInstance)
            .map(item -> ((Item.AlarmReport) item).alarm())
            .toList();
    assertThat(alarms).map(Alarm::phase).containsExactly(Phase.START, Phase.END);
    assertThat(alarms).map(Alarm::kind).containsOnly(Kind.TECHNICAL);
    assertThat(alarms.get(1).id().value()).isEqualTo(alarms.get(0).id().value());
    assertThat(alarms.get(0).time())
        .contains(OffsetDateTime.parse("2026-03-01T10:00:00.123+02:00"));
    assertThat(received).map(Message::controlId).doesNotHaveDuplicates();
  }

  @Test
  void anOddRateAndGainLoseNothingAndTheAlarmFollowsTheBlockThatReachesIt() throws Exception {
    double gain = 7247.3;
    float[] samples = new float[300];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = i == 9 ? Float.NaN : (float) ((i - 32_800) / gain);
    }
    Channel channel = new Channel(Channel.Type.ECG, "aVF");
    List<Item> items =
        heard(recorded(new Signal(channel, 62.5, gain, 99, samples), Duration.ofMillis(2500)));

    assertThat(Arrays.equals(samples(items, channel), samples)).isTrue();
    assertThat(received)
        .map(Message::trigger)
        .containsExactly("R01", "R01", "R01", "R40", "R01", "R01");
  }

  @Test
  void resendsTheSameBytesWhenTheConnectionDropsBeforeTheAck() throws Exception {
    Signal signal = new Signal(new Channel(Channel.Type.ECG, "II"), 2, 1, 0, new float[2]);
    List<String> frames = new CopyOnWriteArrayList<>();
    try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      CompletableFuture<Void> gateway =
          CompletableFuture.runAsync(
              () -> {
                for (int connection = 1; connection <= 4; connection++) {
                  frames.add(takeOne(listener, connection > 2));
                }
              });
      Monitor.Counts counts =
          play(recorded(signal, Duration.ofSeconds(1)), listener.getLocalPort());
      gateway.join();

      assertThat(counts.accepted()).isEqualTo(2);
    }
    assertThat(frames.subList(0, 3)).containsOnly(frames.get(0));
    assertThat(frames.get(3)).contains("ORU^R40");
  }

  /** Takes one message on a new connection, and hangs up. */
  private static String takeOne(ServerSocket listener, boolean acknowledge) {
    try (Socket socket = listener.accept()) {
      String frame = new Scanner(socket.getInputStream(), UTF_8).useDelimiter("\u001c").next();
      if (acknowledge) {
        Message message = Message.parse(frame.substring(1).getBytes(UTF_8));
        socket.getOutputStream().write(Frame.wrap(new Acks(CLOCK).accept(message).orElseThrow()));
      }
      return frame;
    } catch (IOException | MalformedException e) {
      throw new AssertionError(e);
    }
  }
}
