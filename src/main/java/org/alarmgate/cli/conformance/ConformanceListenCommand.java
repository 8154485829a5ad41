package org.alarmgate.cli.conformance;

import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.alarmgate.conformance.check.Feed;
import org.alarmgate.conformance.live.MonitorTrial;
import org.alarmgate.conformance.live.Session;
import org.alarmgate.gateway.site.SiteConfiguration;
import org.alarmgate.server.Home;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code alarmgate conformance listen}. */
@Command(
    name = "listen",
    description = "Plays the gateway to a monitor, and tells the tester what to do next.")
final class ConformanceListenCommand implements Callable<Integer> {
  @Mixin private ConformanceOutput output;

  @Option(
      names = "--bind",
      paramLabel = "ADDRESS",
      defaultValue = "127.0.0.1",
      description = "Where to listen; 0.0.0.0 for other machines (${DEFAULT-VALUE}).")
  private String bind;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      defaultValue = "2575",
      description = "Where the monitor sends (${DEFAULT-VALUE}).")
  private String port;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      defaultValue = "120s",
      description = "For each step, and for each resend (${DEFAULT-VALUE}).")
  private String timeout;

  @Override
  public Integer call() {
    InetSocketAddress address = ConformanceLive.address(bind, port);
    Session session = ConformanceLive.session(output, timeout, "input", "hl7", "listen");
    Feed feed = new Feed(SiteConfiguration.dialects(Optional.of(Home.resolve("routes"))));
    return ConformanceLive.play(
        session,
        () -> new MonitorTrial(session, feed).run(address),
        () -> output.finish(session.counts(), "listen", feed.readiness()));
  }
}
