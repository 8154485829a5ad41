package org.alarmgate.cli.gateway;

import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import javax.net.ssl.SSLContext;
import org.alarmgate.cli.common.Configuration;
import org.alarmgate.cli.common.Exit;
import org.alarmgate.cli.common.StopSignal;
import org.alarmgate.config.Exposure;
import org.alarmgate.config.Setting;
import org.alarmgate.config.Settings;
import org.alarmgate.config.Tls;
import org.alarmgate.policy.Mode;
import org.alarmgate.server.StandaloneGateway;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code alarmgate run}. */
@Command(name = "run", description = "Runs the gateway until it is stopped.")
public final class RunCommand implements Callable<Integer> {
  private static final Logger LOG = LoggerFactory.getLogger(RunCommand.class);

  @Mixin private Configuration configuration;

  @Override
  public Integer call() {
    Settings settings = configuration.settings();
    Exposure.check(settings);
    if (settings.has(Setting.TLS_KEYSTORE) || settings.has(Setting.TLS_TRUST)) {
      // So that every client in the process, Camel's too, shows our certificate and trusts the
      // site's.
      SSLContext.setDefault(Tls.read(settings).context());
    }
    try (StopSignal stop = new StopSignal()) {
      StandaloneGateway gateway = StandaloneGateway.start(configuration.folder(), settings);
      announce(settings);
      stop.runUntilRaised(new CountDownLatch(1)::await);
      LOG.info("Stopping");
      gateway.close();
      LOG.info("Stopped");
    }
    return Exit.OK;
  }

  private static void announce(Settings settings) {
    LOG.info(
        "Ready in {} mode; health at {}/health/ready; data in {}",
        settings.get(Setting.MODE).word(Mode.class),
        Exposure.ownUrl(settings),
        settings.get(Setting.DATA_DIR).text());
  }
}
