package org.alarmgate.cli.conformance;

import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.cli.common.PatientArgument;
import org.alarmgate.conformance.live.ReceiverTrial;
import org.alarmgate.conformance.live.Session;
import org.alarmgate.input.Value;
import org.alarmgate.serial.SerialPager;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code alarmgate conformance drive}. */
@Command(
    name = "drive",
    description =
        "Plays the gateway to a nurse call system or a FHIR server. It sends real alarms, marked TEST.",
    footer =
        "%nThe WCTP security code, TAP password or FHIR bearer token is read from "
            + ConformanceDriveCommand.SECRET
            + ".")
final class ConformanceDriveCommand implements Callable<Integer> {
  static final String SECRET = "CONFORMANCE_SECRET";

  @Mixin private ConformanceOutput output;

  @Option(
      names = "--to",
      required = true,
      paramLabel = "URL",
      description =
          "mllp://host:port, wctp+http(s)://host/path, tap://host:port, espa://host:port, or a FHIR base.")
  private String to;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      defaultValue = "10s",
      description = "For each answer (${DEFAULT-VALUE}).")
  private String timeout;

  @Option(
      names = "--recipient",
      paramLabel = "ID",
      defaultValue = "test",
      description = "WCTP, TAP and ESPA: who is paged (${DEFAULT-VALUE}).")
  private String recipient;

  @Option(
      names = "--sender-id",
      paramLabel = "ID",
      defaultValue = "alarmgate",
      description = "WCTP: who pages (${DEFAULT-VALUE}).")
  private String senderId;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "WCTP: listens here for statuses and replies.")
  private @Nullable String port;

  @Option(
      names = "--bind",
      paramLabel = "ADDRESS",
      defaultValue = "127.0.0.1",
      description = "WCTP: the address of that port (${DEFAULT-VALUE}).")
  private String bind;

  @Option(
      names = "--patient",
      paramLabel = "ID",
      description =
          "FHIR: a test patient whose chart gets one alarm, "
              + PatientArgument.FORMS
              + ". Without it, a simulated Patient is created.")
  private @Nullable String patient;

  @Override
  public Integer call() {
    URI url =
        new Value("--to", to)
            .url(
                "mllp://127.0.0.1:2576",
                "mllp",
                "wctp+http",
                "wctp+https",
                "tap",
                "espa",
                "http",
                "https");
    boolean wctp = url.getScheme().startsWith("wctp");
    if (port != null && !wctp) {
      throw new BadInputException("--port: only a paging system, at a wctp+http URL, posts back");
    }
    Optional<InetSocketAddress> statuses =
        Optional.ofNullable(port).map(number -> ConformanceLive.address(bind, number));
    Session session =
        url.getScheme().startsWith("http") || SerialPager.speaks(url)
            ? ConformanceLive.session(output, timeout, "drive")
            : ConformanceLive.session(output, timeout, "input", wctp ? "wctp" : "hl7", "drive");
    ReceiverTrial.Account account =
        new ReceiverTrial.Account(
            senderId,
            recipient,
            System.getenv().getOrDefault(SECRET, ""),
            Optional.ofNullable(patient)
                .map(text -> PatientArgument.parse(new Value("--patient", text))));
    return ConformanceLive.play(
        session,
        () -> new ReceiverTrial(session).run(url, account, statuses),
        () ->
            output.finish(
                session.counts(), "drive " + ConformanceLive.shown(url), Optional.empty()));
  }
}
