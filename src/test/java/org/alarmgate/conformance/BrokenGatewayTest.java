package org.alarmgate.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.alarmgate.conformance.live.GatewayTrial;
import org.alarmgate.conformance.live.Session;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.Slow;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** {@code gateway}, around gateways that are broken on purpose. */
class BrokenGatewayTest {
  private static final Duration AT_ONCE = Duration.ofMillis(300);
  private static final Map<Flaw, Future<Report>> REPORTS = new EnumMap<>(Flaw.class);

  /** Each lets the first alarm through, and has no rule but its flaw. */
  enum Flaw {
    DROPS,
    REORDERS,
    HOLDS_TOO_LONG,
    /** Refuses ends, changes MSH, calls every alarm false, and retries with new bytes. */
    MEDDLES
  }

  /** They mostly wait, so they run side by side. */
  @BeforeAll
  static void runAll() {
    for (Flaw flaw : Flaw.values()) {
      var run = new java.util.concurrent.FutureTask<>(() -> trial(flaw));
      new Thread(run).start();
      REPORTS.put(flaw, run);
    }
  }

  private static Report trial(Flaw flaw) throws Exception {
    int nurseCall = Wire.freePort();
    RuleCounts counts = new RuleCounts(Rules.load(Kit.FOLDER, "input", "hl7", "gateway"), false);
    ScheduledExecutorService out = Executors.newSingleThreadScheduledExecutor();
    AtomicInteger alarms = new AtomicInteger();
    Deque<String> keptBack = new ArrayDeque<>();
    try (Receiver gateway = new Receiver()) {
      gateway.behave(
          (message, wire) -> {
            String phase = Hl7.value(message, "68481");
            boolean refuses = flaw == Flaw.MEDDLES && phase.equals("end");
            wire.write(Wire.framed(Receiver.ack(refuses ? "CE" : "CA", message)));
            if (!message.contains("ORU^R40") || message.contains("MDC_EVT_ACTIVE")) {
              return;
            }
            if (alarms.incrementAndGet() == 1) {
              out.execute(() -> forward(nurseCall, message));
            } else if (flaw == Flaw.HOLDS_TOO_LONG) {
              long millis = message.contains("V_TACHY") ? 4 * AT_ONCE.toMillis() : 0;
              var unused =
                  out.schedule(() -> forward(nurseCall, message), millis, TimeUnit.MILLISECONDS);
            } else if (flaw == Flaw.MEDDLES) {
              String judged =
                  message + "OBX|9|ST|ALG_VERDICT^Verdict^99ALG|1|likely-false||||||R\r";
              out.execute(
                  () ->
                      Stream.of("|T|", "|D|")
                          .forEach(id -> forward(nurseCall, judged.replace("|P|", id))));
            } else if (flaw == Flaw.REORDERS) {
              keptBack.push(message);
              while (!message.contains("|PM|") && !keptBack.isEmpty()) {
                String latest = keptBack.pop();
                out.execute(() -> forward(nurseCall, latest));
              }
            } else if (message.contains("LEAD_OFF")) {
              out.execute(() -> forward(nurseCall, message));
            }
          });
      new GatewayTrial(
              new Session(Kit.FOLDER, counts, Clock.systemUTC(), line -> {}, AT_ONCE),
              URI.create(gateway.url()),
              AT_ONCE,
              Optional.of(AT_ONCE))
          .run(new InetSocketAddress(InetAddress.getLoopbackAddress(), nurseCall));
    } finally {
      out.shutdownNow();
    }
    return Kit.report(counts);
  }

  private static void forward(int port, String message) {
    try (Wire wire = new Wire(port)) {
      wire.send(message);
    } catch (IOException e) {
      // None of these gateways cares whether a message got there.
    }
  }

  private static List<String> failed(Flaw flaw) throws Exception {
    return Kit.rules(REPORTS.get(flaw).get(), Report.Status.FAILED);
  }

  @Test
  void oneThatDropsAlarmsFails() throws Exception {
    assertThat(failed(Flaw.DROPS))
        .contains("gateway.delivery", "gateway.unreadable", "gateway.failing-end");
  }

  @Test
  void oneThatReordersFails() throws Exception {
    assertThat(failed(Flaw.REORDERS)).contains("gateway.order");
  }

  @Test
  @Slow
  void oneThatHoldsTooLongFails() throws Exception {
    assertThat(failed(Flaw.HOLDS_TOO_LONG))
        .contains(
            "gateway.hold-limit",
            "gateway.hold-ends",
            "gateway.never-hold",
            "gateway.recurring",
            "gateway.keep-alive");
  }

  @Test
  void oneThatCallsEveryAlarmFalseFails() throws Exception {
    assertThat(failed(Flaw.MEDDLES))
        .contains(
            "gateway.ack",
            "gateway.doubt",
            "gateway.stale-signal",
            "gateway.patient-change",
            "gateway.resend-same");
  }

  @Test
  void betweenThemTheyTripEveryRule() throws Exception {
    Set<String> tripped = new HashSet<>();
    for (Future<Report> report : REPORTS.values()) {
      tripped.addAll(Kit.tripped(report.get()));
    }
    assertThat(tripped).containsAll(Kit.ruleIds("gateway"));
  }
}
