package org.alarmgate.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmId;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.camel.AlarmgateComponent;
import org.alarmgate.camel.AlarmgateMode;
import org.alarmgate.hl7.encode.Pcd04Writer;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;

/**
 * What the steps cost a host's own route: time for each waveform message, and threads for each
 * hold.
 */
public final class StepsBench {
  /** The kind of server that is the stock route with the score step. */
  static final String SCORING = "stock+score";

  private static final int ROUNDS = 5;
  private static final int WARM_UP_ROUNDS = 4;

  private StepsBench() {}

  /** The two servers take turns, so that a change in the machine's speed falls on both. */
  public static void run(
      ServerProcess.Launcher launcher, Patients patients, Duration time, PrintWriter out)
      throws IOException, InterruptedException {
    double[] costs = new double[ROUNDS];
    try (ServerProcess stock = new ServerProcess(launcher.command("stock", ""));
        ServerProcess scoring = new ServerProcess(launcher.command(SCORING, ""))) {
      for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
        // Far enough apart that each round's signal is newer than the last's.
        int first = (round + WARM_UP_ROUNDS) * 1_000_000;
        double without = IntakeBench.saturate(stock, patients, first, time.dividedBy(ROUNDS));
        double with = IntakeBench.saturate(scoring, patients, first, time.dividedBy(ROUNDS));
        if (round >= 0) {
          costs[round] = 100 * (without / with - 1);
          out.printf(
              Locale.ROOT, "steps    stock %,.0f messages/s, with score %,.0f%n", without, with);
        }
      }
    }
    Arrays.sort(costs);
    out.printf(
        Locale.ROOT,
        "steps    score adds %.0f%% to a waveform message (median; from %.0f to %.0f)%n",
        costs[ROUNDS / 2],
        costs[0],
        costs[ROUNDS - 1]);
    holds(out);
  }

  private static void holds(PrintWriter out) throws IOException, InterruptedException {
    try (DefaultCamelContext camel = new DefaultCamelContext()) {
      camel.getComponent("alarmgate", AlarmgateComponent.class).setMode(AlarmgateMode.DELAY);
      RouteBuilder.addRoutes(
          camel,
          routes -> {
            routes.from("direct:in").to("alarmgate:score").wireTap("direct:page");
            routes.from("direct:page").routeId("page").to("alarmgate:hold");
          });
      camel.start();
      ProducerTemplate monitor = camel.createProducerTemplate();
      int sent = 0;
      for (int count : List.of(10, 1000)) {
        while (sent < count) {
          monitor.sendBody("direct:in", limitAlarm(sent++));
        }
        for (int tries = 0;
            camel.getInflightRepository().size("page") < count && tries < 100;
            tries++) {
          Thread.sleep(10);
        }
        out.printf(
            Locale.ROOT,
            "steps    %,d alarms held, %d threads%n",
            camel.getInflightRepository().size("page"),
            ManagementFactory.getThreadMXBean().getThreadCount());
      }
    } catch (IOException | InterruptedException | RuntimeException e) {
      throw e;
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  /** The shipped policy holds it for 14 s, with or without signal. */
  private static byte[] limitAlarm(int bed) {
    OffsetDateTime now = OffsetDateTime.now(ZoneOffset.UTC);
    Origin origin =
        new Origin("BENCH", "", new Bed("ICU", "", Integer.toString(bed), ""), Patient.UNKNOWN);
    Measurement rate =
        new Measurement(
            Code.mdc(147842, "MDC_ECG_HEART_RATE"),
            OptionalDouble.of(125),
            Code.mdc(264864, "MDC_DIM_BEAT_PER_MIN"),
            OptionalDouble.of(50),
            OptionalDouble.of(120));
    return Pcd04Writer.write(
        new Alarm(
            origin,
            new AlarmId("A", false, ""),
            Kind.LIMIT_HIGH,
            Mdc.event(Kind.LIMIT_HIGH),
            "",
            rate,
            Priority.MEDIUM,
            Phase.START,
            AlarmState.ACTIVE,
            Optional.of(now)),
        "A" + bed,
        now);
  }
}
