package org.alarmgate.cli.conformance;

import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.alarmgate.cli.common.StopSignal;
import org.alarmgate.conformance.live.Session;
import org.alarmgate.input.Value;

/** What the commands that play a live peer share. */
final class ConformanceLive {
  private static final Duration SHORTEST = Duration.ofMillis(10);
  private static final Duration LONGEST = Duration.ofHours(1);

  private ConformanceLive() {}

  static Duration duration(String option, String text) {
    return new Value(option, text).duration(SHORTEST, LONGEST);
  }

  static InetSocketAddress address(String bind, String port) {
    InetSocketAddress address =
        new InetSocketAddress(bind, new Value("--port", port).integer(0, 65_535));
    if (address.isUnresolved()) {
      throw new Value("--bind", bind).expected("an address of this machine");
    }
    return address;
  }

  /** A URL for a report, without a password or a query that may hold one. */
  static String shown(URI url) {
    return url.getScheme()
        + "://"
        + url.getHost()
        + (url.getPort() < 0 ? "" : ":" + url.getPort())
        + url.getRawPath();
  }

  static Session session(ConformanceOutput output, String timeout, String... ruleSets) {
    return new Session(
        ConformanceCommand.kit(),
        output.begin(List.of(), ruleSets),
        Clock.systemUTC(),
        output::say,
        duration("--timeout", timeout));
  }

  /** Runs until done or Ctrl-C, and then reports. */
  static int play(Session session, StopSignal.Work work, java.util.function.IntSupplier report) {
    try (StopSignal stop = new StopSignal()) {
      AtomicBoolean done = new AtomicBoolean();
      stop.runUntilRaised(
          () -> {
            work.run();
            done.set(true);
          });
      if (!done.get()) {
        session.counts().note("The run was stopped before its end.");
      }
      return report.getAsInt();
    }
  }
}
