package org.alarmgate.camel;

import java.nio.file.Path;
import java.time.Clock;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.config.Setting;
import org.alarmgate.config.Spelling;
import org.alarmgate.config.Value;
import org.alarmgate.policy.Mode;
import org.apache.camel.Endpoint;
import org.apache.camel.support.DefaultComponent;

/**
 * The {@code alarmgate:} component: one gateway, and the endpoints that lead in and out of it. The
 * gateway opens with the first route that uses it. See docs/camel.md.
 */
public final class AlarmgateComponent extends DefaultComponent {
  private final Engine engine = new Engine();

  /** The folder of the ledger. Required. */
  public void setDataDir(String folder) {
    engine.dataDir = Optional.of(Path.of(folder));
  }

  /** {@code shadow}, {@code annotate} (the default) or {@code delay}. */
  public void setMode(String mode) {
    engine.mode = new Value("mode", mode).word(Mode.class);
  }

  /** A policy file. The default is the shipped policy. */
  public void setPolicy(String file) {
    engine.policy = Optional.of(Path.of(file));
  }

  /** A model's folder. The default is the shipped model. */
  public void setModel(String folder) {
    engine.model = Optional.of(Path.of(folder));
  }

  /** How long an alarm may wait for its verdict, such as {@code 1s} (the default). */
  public void setScoringDeadline(String time) {
    engine.deadline = Setting.deadline(new Value("scoringDeadline", time));
  }

  /** The zone of a monitor's time that has no offset. Empty, the default, is this machine's. */
  public void setTimeZone(String zone) {
    engine.clock =
        Clock.system(zone.isBlank() ? ZoneId.systemDefault() : new Value("timeZone", zone).zone());
  }

  /** A nested URL is then read as it was written, with no decoding. */
  @Override
  public boolean useRawUri() {
    return true;
  }

  @Override
  protected Endpoint createEndpoint(String uri, String remaining, Map<String, Object> parameters) {
    String[] path = remaining.split(":", 2);
    Options options = new Options("alarmgate:" + remaining, parameters);
    Endpoint endpoint =
        switch (path[0].equals("outbox") ? path[0] : remaining) {
          case "listen" -> new ListenEndpoint(uri, this, options);
          case "intake" -> new IntakeEndpoint(uri, this);
          case "outbox" -> new OutboxEndpoint(uri, this, path.length > 1 ? path[1] : "", options);
          case "send" -> new SendEndpoint(uri, this, options);
          case "ready" -> new ReadyEndpoint(uri, this);
          default ->
              throw new BadInputException(
                  Spelling.unknown(
                      "alarmgate endpoint",
                      remaining,
                      List.of("listen", "intake", "outbox", "send", "ready")));
        };
    options.requireAllUsed();
    return endpoint;
  }

  @Override
  protected void doStop() throws Exception {
    engine.close();
    super.doStop();
  }

  Engine engine() {
    return engine;
  }
}
