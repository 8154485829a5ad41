package org.alarmgate.server;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A gateway, not yet started, and a nurse call system for it. */
public abstract class GatewayTestBase {
  static final Hl7 BED = Hl7.bed("1");

  @TempDir public Path folder;
  public final Receiver nurseCall = new Receiver();
  public TestGateway gateway;
  public Wire monitor;

  @BeforeEach
  void prepare() throws IOException {
    gateway = new TestGateway(folder);
  }

  @AfterEach
  void stop() throws IOException {
    if (monitor != null) {
      monitor.close();
    }
    gateway.close();
    nurseCall.close();
  }

  /** Starts it, or starts it again, and connects a monitor. */
  public void start(String... settings) throws IOException {
    if (monitor != null) {
      monitor.close();
    }
    gateway.start(
        Stream.concat(Stream.of("nurse-call.url=" + nurseCall.url()), Stream.of(settings))
            .toArray(String[]::new));
    monitor = gateway.monitor();
  }
}
