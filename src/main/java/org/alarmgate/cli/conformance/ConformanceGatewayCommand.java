package org.alarmgate.cli.conformance;

import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.conformance.live.GatewayTrial;
import org.alarmgate.conformance.live.Session;
import org.alarmgate.input.Value;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code alarmgate conformance gateway}. */
@Command(
    name = "gateway",
    description =
        "Plays monitor and nurse call around an alarm gateway, and checks its safety rules.")
final class ConformanceGatewayCommand implements Callable<Integer> {
  @Mixin private ConformanceOutput output;

  @Option(
      names = "--to",
      paramLabel = "URL",
      defaultValue = "mllp://127.0.0.1:2575",
      description = "Where the gateway listens for monitors (${DEFAULT-VALUE}).")
  private String to;

  @Option(
      names = "--bind",
      paramLabel = "ADDRESS",
      defaultValue = "127.0.0.1",
      description = "Where to play nurse call; 0.0.0.0 for other machines (${DEFAULT-VALUE}).")
  private String bind;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      defaultValue = "2576",
      description = "Where the gateway sends to nurse call (${DEFAULT-VALUE}).")
  private String port;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      defaultValue = "5s",
      description = "What counts as at once; less than the gateway's hold (${DEFAULT-VALUE}).")
  private String timeout;

  @Option(
      names = "--max-hold",
      paramLabel = "TIME",
      defaultValue = "60s",
      description = "The longest that an alarm may be held (${DEFAULT-VALUE}).")
  private String maxHold;

  @Option(
      names = "--silence",
      paramLabel = "TIME",
      description = "Also tests that a feed which is silent for this long raises an alarm.")
  private @Nullable String silence;

  @Override
  public Integer call() {
    URI url = new Value("--to", to).url("mllp://127.0.0.1:2575", "mllp");
    InetSocketAddress nurseCall = ConformanceLive.address(bind, port);
    if (nurseCall.getPort() == url.getPort() && bind.equals(url.getHost())) {
      throw new BadInputException("--to: is the kit's own nurse call port, expected the gateway's");
    }
    Session session = ConformanceLive.session(output, timeout, "input", "hl7", "gateway");
    GatewayTrial trial =
        new GatewayTrial(
            session,
            url,
            ConformanceLive.duration("--max-hold", maxHold),
            Optional.ofNullable(silence).map(time -> ConformanceLive.duration("--silence", time)));
    return ConformanceLive.play(
        session,
        () -> trial.run(nurseCall),
        () ->
            output.finish(
                session.counts(), "gateway " + ConformanceLive.shown(url), Optional.empty()));
  }
}
