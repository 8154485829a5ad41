package org.alarmgate.simulator;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** The simulated camera over one bed of the {@link SimulatedWard}, showing what goes on there. */
public final class WardCamera implements AutoCloseable {
  /** Its SpO2 probe is handled, which only a camera can tell from a poor pulse. */
  public static final String BED = "6";

  private final SimulatedCamera camera = new SimulatedCamera();
  private final ScheduledExecutorService director = Executors.newSingleThreadScheduledExecutor();

  public WardCamera(Scenes scenes) throws IOException {
    SimulatedCamera shown = camera;
    var unused =
        director.scheduleWithFixedDelay(
            () -> shown.show(scenes.at(BED)), 0, 200, TimeUnit.MILLISECONDS);
  }

  /** What makes a gateway watch it. */
  public Map<String, String> settings() {
    return Map.of(
        "camera.url",
        camera.url().toString(),
        "camera.bed",
        "SIMULATED^^" + BED,
        "camera.region",
        camera.bed());
  }

  @Override
  public void close() {
    director.shutdownNow();
    camera.close();
  }
}
