package org.alarmgate.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.alarmgate.hl7.Message;
import org.alarmgate.mllp.MllpServer;
import org.alarmgate.simulator.Page;
import org.alarmgate.simulator.StandInNurseCall;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayCommandTest {
  private static final Clock CLOCK = Clock.systemUTC();

  @TempDir Path folder;
  private final List<Message> received = new CopyOnWriteArrayList<>();
  private StandInNurseCall gateway;

  @BeforeEach
  void start() throws IOException {
    gateway = new StandInNurseCall(CLOCK, received::add);
  }

  @AfterEach
  void stop() {
    gateway.close();
  }

  /** Four seconds of flat ECG. */
  private void record(String path, String comment) throws IOException {
    Path header = folder.resolve(path + ".hea");
    Files.createDirectories(header.getParent());
    Files.writeString(header, "r 1 100 400\nr.dat 16 200/mV 16 0 0 0 0 II\n#" + comment + "\n");
    Files.write(header.resolveSibling("r.dat"), new byte[800]);
  }

  private Cli replay(String url, String... more) {
    Stream<Object> fixed = Stream.of("replay", folder, "--to", url, "--at", "3", "--speed", "max");
    return Cli.run(Stream.concat(fixed, Stream.of(more)).toArray());
  }

  private List<Page> alarms() {
    return received.stream().filter(m -> m.trigger().equals("R40")).map(Page::of).toList();
  }

  @Test
  void playsEachRecordOnABedOfItsOwn() throws IOException {
    record("a/one", "Asystole");
    record("b/one", "Bradycardia");

    Cli run = replay(gateway.url());

    assertThat(run.exit()).isZero();
    assertThat(run.out().lines())
        .containsExactlyInAnyOrder(
            "one: asystole alarm at 3 s; 5 messages accepted, 0 refused",
            "one-2: extreme-bradycardia alarm at 3 s; 5 messages accepted, 0 refused");
    assertThat(run.err()).contains("100%");
    assertThat(alarms()).map(Page::bed).containsExactlyInAnyOrder("one", "one-2");
  }

  @Test
  void takesTheKindAndTheEndFromOptions() throws IOException {
    record("one", "Asystole");

    Cli run = replay(gateway.url(), "--kind", "ventricular-tachycardia", "--end-after", "5");

    assertThat(run.exit()).isZero();
    assertThat(alarms()).map(Page::phase).containsExactly("start", "end");
    assertThat(alarms()).map(Page::text).containsOnly("Ventricular tachycardia");
  }

  @Test
  void aRecordWithoutAKindStopsNoOther() throws IOException {
    record("mute", "nothing");
    record("one", "Asystole");

    Cli run = replay(gateway.url());

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("mute.hea", "--kind");
    assertThat(alarms()).map(Page::bed).containsExactly("one");
  }

  @Test
  void anUnreachableGatewayFailsTheRun() throws IOException {
    record("one", "Asystole");
    int port;
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = taken.getLocalPort();
    }

    Cli run = replay("mllp://127.0.0.1:" + port, "--retry-for", "0");

    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.err()).contains("cannot connect to mllp://127.0.0.1:" + port, "0 of 1 records");
    assertThat(run.out()).isEmpty();
  }

  @Test
  void aRefusedBlockFailsTheRunAndTheAlarmIsStillSent() throws IOException {
    record("one", "Asystole");
    MllpServer.Handler alarmsOnly =
        (frame, peer) -> {
          String[] header = new String(frame.bytes(), UTF_8).split("\\|", 11);
          String code = header[8].contains("R40") ? "CA" : "CE";
          byte[] ack = ("MSH|^~\\&|||||||ACK|1\rMSA|" + code + "|" + header[9]).getBytes(UTF_8);
          return CompletableFuture.completedFuture(Optional.of(ack));
        };
    try (MllpServer picky =
        new MllpServer(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), alarmsOnly)) {
      Cli run = replay("mllp://127.0.0.1:" + picky.port());

      assertThat(run.exit()).isEqualTo(1);
      assertThat(run.out()).contains("1 messages accepted, 4 refused");
      assertThat(run.err()).contains("one: the waveforms at 1 s", "answered CE");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "--speed, 0",
    "--speed, fast",
    "--beds, 0",
    "--kind, flutter",
    "--at, 300",
    "--at, -1",
    "--end-after, NaN",
    "--to, 127.0.0.1",
    "--to, mllp://127.0.0.1"
  })
  void aBadOptionIsNamedAndNothingIsSent(String option, String value) throws IOException {
    record("one", "Asystole");
    Map<String, String> options = new HashMap<>(Map.of("--to", gateway.url(), "--at", "3"));
    options.put(option, value);
    List<Object> args = new ArrayList<>(List.of("replay", folder));
    options.forEach((name, text) -> args.add(name + "=" + text));

    Cli run = Cli.run(args.toArray());

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("alarmgate: ", option);
    assertThat(received).isEmpty();
  }
}
