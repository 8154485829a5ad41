package org.alarmgate.conformance;

import static org.alarmgate.conformance.Good.END;
import static org.alarmgate.conformance.Good.NUMERICS;
import static org.alarmgate.conformance.Good.START;
import static org.alarmgate.conformance.Good.alarm;
import static org.alarmgate.conformance.Good.wave;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.conformance.check.Feed;
import org.alarmgate.conformance.live.MonitorTrial;
import org.alarmgate.conformance.live.Session;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** {@code listen}, against monitors that do and do not behave. */
class MonitorTrialTest {
  private static final String START_2 = alarm("M4", "start", "active", 20, "A2^MON", "");
  private static final String END_2 = alarm("M5", "end", "inactive", 21, "U5^MON", "^A2&MON");
  private static final String START_3 = alarm("M6", "start", "active", 30, "A3^MON", "");
  private static final String END_3 = alarm("M7", "end", "inactive", 31, "U7^MON", "^A3&MON");

  private final int port = Wire.freePort();
  private final RuleCounts counts =
      new RuleCounts(Rules.load(Kit.FOLDER, "input", "hl7", "listen"), false);
  private final Feed feed = new Feed(List.of());
  @AutoClose private Wire wire;

  private interface Tester {
    void on(String prompt) throws IOException;
  }

  private void listen(Duration timeout, Tester tester) {
    Consumer<String> say =
        prompt -> {
          try {
            tester.on(prompt);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    try {
      new MonitorTrial(
              new Session(Kit.FOLDER, counts, Clock.fixed(Hl7.T0, ZoneOffset.UTC), say, timeout),
              feed)
          .run(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  @Test
  void aGoodMonitorPassesEveryRule() throws Exception {
    CountDownLatch listening = new CountDownLatch(1);
    Future<?> run =
        CompletableFuture.runAsync(
            () -> listen(Duration.ofSeconds(60), prompt -> listening.countDown()),
            job -> new Thread(job).start());
    assertThat(listening.await(60, TimeUnit.SECONDS)).isTrue();
    wire = new Wire(port);

    for (int second = 0; second < 12; second++) {
      assertThat(wire.send(wave(second))).contains("MSA|CA|W" + second);
    }
    assertThat(wire.send(START)).contains("MSA|CA|M1", Hl7.time(0));
    assertThat(wire.send(END)).contains("MSA|CA|M3");
    assertThat(wire.send(START_2)).contains("MSA|CE|M4");
    assertThat(wire.send(START_2)).contains("MSA|CA|M4");
    wire.write(Wire.framed(END_2));
    assertThat(wire.send(END_2)).contains("MSA|CA|M5");
    assertThatThrownBy(() -> wire.send(START_3)).isInstanceOf(IOException.class);
    wire.close();
    wire = new Wire(port);
    assertThat(wire.send(START_3)).contains("MSA|CA|M6");
    assertThat(wire.send(END_3)).contains("MSA|CA|M7");
    run.get();

    Report report = Kit.report(counts);
    assertThat(Kit.findings(report)).isEmpty();
    assertThat(Kit.rules(report, Report.Status.PASSED)).containsAll(Kit.ruleIds("listen"));
    assertThat(feed.readiness().orElseThrow().verdict()).isEqualTo(Readiness.Verdict.READY);
  }

  @Test
  void aMonitorThatSendsAndForgetsIsToldSo() {
    listen(
        Duration.ofSeconds(1),
        prompt -> {
          switch (prompt.substring(0, 2)) {
            case "[1" -> {
              wire = new Wire(port);
              wire.write(NUMERICS + Wire.framed(START.replace('\r', '\n')));
            }
            case "[2" -> wire.write(Wire.framed(END) + Wire.framed(START_2));
            case "[4" -> wire.write(Wire.framed(END_2));
            case "[5" -> wire.write(Wire.framed(START_3));
            default -> {}
          }
        });

    assertThat(Kit.tripped(Kit.report(counts)))
        .contains(
            "listen.framed",
            "listen.terminator",
            "listen.waits",
            "listen.resend-refused",
            "listen.resend-unanswered",
            "listen.reconnects");
  }

  @Test
  void aMonitorThatRewritesAResendAndLosesAnAlarmOnReconnectingIsToldSo() {
    AtomicBoolean closing = new AtomicBoolean();
    listen(
        Duration.ofSeconds(1),
        prompt -> {
          if (prompt.startsWith("[1")) {
            wire = new Wire(port);
            String again = START_2.replace("|M4|", "|M44|");
            wire.write(
                Stream.of(START, END, START_2, again, END_2, END_2, START_3)
                    .map(Wire::framed)
                    .collect(Collectors.joining()));
          } else if (closing.get() && prompt.contains("again")) {
            wire.close();
            wire = new Wire(port);
          } else if (prompt.startsWith("[6")) {
            wire.write(Wire.framed(END_3));
          }
          closing.compareAndSet(false, prompt.startsWith("[5"));
        });

    Report report = Kit.report(counts);
    assertThat(Kit.tripped(report)).contains("listen.resend-same", "listen.resend-lost");
    assertThat(Kit.rules(report, Report.Status.PASSED)).contains("listen.reconnects");
  }

  @Test
  void noMonitorFailsAndTestsNothing() {
    listen(Duration.ofMillis(10), prompt -> {});

    Report report = Kit.report(counts);
    assertThat(Kit.tripped(report)).containsExactly("input.empty");
    assertThat(report.with(Report.Status.PASSED)).isEmpty();
  }
}
