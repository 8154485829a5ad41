package org.alarmgate.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The shipped example of a site with three units. */
class ThreeUnitsTest {
  @AutoClose private final Receiver micu = new Receiver();
  @AutoClose private final Receiver sicu = new Receiver();
  @AutoClose private final Receiver cardiac = new Receiver();
  @AutoClose private final Receiver switchboard = new Receiver();
  @AutoClose private TestGateway gateway;
  @AutoClose private Wire monitor;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    gateway = new TestGateway(folder, Path.of("routes/examples/three-units"));
    Path routes = gateway.routes.resolve("alarms.camel.yaml");
    Files.writeString(
        routes,
        Files.readString(routes)
            .replace(":2581", ":" + micu.port())
            .replace(":2582", ":" + sicu.port())
            .replace(":2583", ":" + cardiac.port())
            .replace(":2584", ":" + switchboard.port()));
    monitor = gateway.start("watch.destination=1s").monitor();
  }

  @Test
  void s12_eachUnitGetsItsOwnAlarmsInItsOwnModeAndTheSwitchboardGetsTheRest() throws Exception {
    for (String unit : List.of("MICU", "SICU", "CVICU", "NICU")) {
      monitor.send(bed(unit).alarm(Hl7.ASYSTOLE, "A", "start", 0));
    }
    List.of(micu, sicu, cardiac, switchboard).forEach(each -> each.awaitMessages(1));
    gateway.close();

    assertThat(
            Stream.of(micu, sicu, cardiac, switchboard)
                .map(
                    each ->
                        each.received().stream().map(page -> Hl7.field(page, "PV1", 3)).toList()))
        .containsExactly(
            List.of("MICU^^1"), List.of("SICU^^1"), List.of("CVICU^^1"), List.of("NICU^^1"));
    assertThat(micu.received().get(0)).contains("ALG_VERDICT");
    assertThat(sicu.received().get(0)).as("in shadow mode").doesNotContain("ALG_VERDICT");
  }

  @Test
  void s9_s10_deadPagerIsReportedToTheOthersAndRefusesOnlyItsOwnUnitsKeepAlives() throws Exception {
    sicu.close();

    assertThat(Stream.of(micu, cardiac, switchboard).map(each -> each.awaitMessages(1).get(0)))
        .allMatch(page -> page.contains("sicu is unreachable"));
    assertThat(monitor.send(bed("SICU").alarm(Hl7.KEEP_ALIVE, "K", "start", "PN", 0)))
        .contains("MSA|CE");
    assertThat(monitor.send(bed("MICU").alarm(Hl7.KEEP_ALIVE, "K", "start", "PN", 0)))
        .contains("MSA|CA");
  }

  private static Hl7 bed(String unit) {
    return new Hl7(unit + "-MONITOR", "MRN-" + unit, unit + "^^1");
  }
}
