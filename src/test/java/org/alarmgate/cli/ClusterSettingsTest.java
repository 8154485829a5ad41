package org.alarmgate.cli;

import static org.alarmgate.server.TestGateway.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.alarmgate.server.ClusterTestBase;
import org.alarmgate.server.TestGateway;
import org.alarmgate.server.local.LocalKafka;
import org.alarmgate.testing.Certificates;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Servers;
import org.alarmgate.testing.Slow;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Getting into a cluster: its settings, and the ledger of a single gateway. */
@Slow
class ClusterSettingsTest extends ClusterTestBase {
  private static final String JAAS =
      "sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required username=\"node\" password=\"%s\";";

  @Test
  void tlsAndSaslReachTheBrokerAndAWrongPasswordIsNamedButNotShown() throws Exception {
    Certificates certificates = new Certificates(folder);
    certificates.make("broker", "ip:127.0.0.1");
    try (LocalKafka secured =
        new LocalKafka(
            System.getProperty("java.class.path"),
            List.of(
                "listener.security.protocol.map=CLIENTS:SASL_SSL,BROKERS:PLAINTEXT,CONTROLLER:PLAINTEXT",
                "sasl.enabled.mechanisms=PLAIN",
                "listener.name.clients.plain.sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required user_node=\"right-secret\";",
                "ssl.keystore.location=" + certificates.keystore("broker"),
                "ssl.keystore.type=PKCS12",
                "ssl.keystore.password=" + Certificates.PASSWORD))) {
      secured.start();
      Path file = folder.resolve("client.properties");
      String common =
          "\ufeffsecurity.protocol = SASL_SSL \r\n\r\nsasl.mechanism=PLAIN\r\nssl.truststore.type=PEM\r\nssl.truststore.location="
              + certificates.trust("broker")
              + "\r\n";
      String[] settings = {"kafka.brokers=" + secured.address(), "kafka.properties=" + file};

      Files.writeString(file, common + JAAS.formatted("wrong-secret"));
      assertThatThrownBy(() -> add(settings))
          .hasMessageContaining("kafka.brokers: refused us: Authentication failed")
          .hasMessageNotContaining("wrong-secret");
      Files.writeString(file, common + JAAS.formatted("x\" stray-secret \""));
      assertThatThrownBy(() -> nodes.get(0).start())
          .hasMessageContaining("sasl.jaas.config")
          .hasMessageNotContaining("stray-secret");
      Files.writeString(file, common + JAAS.formatted("right-secret"));
      awaitCluster(List.of(nodes.get(0).start()));
      send(nodes.get(0), BEDS.get(0).waves(-20, 0), BEDS.get(0).alarm(Hl7.VT, "A", "start", 0));

      assertThat(Hl7.value(pages(BEDS.get(0), 1).get(0), "ALG_VERDICT")).isEqualTo("likely-false");
      nodes.get(0).close();
    }
  }

  @Test
  void driverOptionsPassThroughTheUrl() {
    assertThatThrownBy(() -> add("postgres.url=" + login.url() + "?sslmode=require"))
        .hasMessageContaining("postgres.url")
        .hasMessageContaining("does not support SSL");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "kafka.brokers=one:9092, two:9092 | a cluster needs both",
        "kafka.brokers=one | expected brokers as host:port",
        "postgres.url=postgres://me:secret@db/alarmgate | with the user in postgres.user",
        "kafka.properties=absent.properties | absent.properties"
      })
  void checkNamesTheMistake(String setting, String error) {
    Cli check = Cli.run("check", "--set", setting);

    assertThat(check.exit()).isEqualTo(1);
    assertThat(check.err()).contains(error).doesNotContain("secret");
  }

  @Test
  void s1_migratedLedgerKeepsItsAlarmsAndItsQueueIsSentOnce() throws Exception {
    Hl7 bed = BEDS.get(0);
    TestGateway single =
        add(
            "kafka.brokers=",
            "postgres.url=",
            "nurse-call.url=mllp://127.0.0.1:" + Wire.freePort());
    send(single, bed.waves(-20, 0), bed.alarm(Hl7.VT, "A", "start", 0));
    eventually(() -> assertThat(single.get("/api/alarms")).contains("likely-false"));
    String path = "/api/alarms/" + single.json("/api/alarms").at("/0/alarmId").asText();
    JsonNode strip = single.json(path).get("strips");
    assertThat(migrate(single).err()).contains("in use");
    String[] cluster = {
      "kafka.brokers=" + Servers.kafka().address(),
      "postgres.url=" + login.url(),
      "nurse-call.url=" + nurseCall.url()
    };
    assertThatThrownBy(() -> single.start(cluster))
        .hasMessageContaining("still owes messages")
        .hasMessageContaining("alarmgate migrate");

    Cli moved = migrate(single);
    awaitCluster(List.of(single.start(cluster)));
    send(single, bed.alarm(Hl7.VT, "A", "end", 1));

    assertThat(moved.out()).startsWith("1 alarms moved");
    assertThat(pages(bed, 2))
        .extracting(page -> phase(page) + " " + Hl7.value(page, "ALG_VERDICT"))
        .containsExactly("start likely-false", "end likely-false");
    assertThat(single.json("/api/alarms")).hasSize(1);
    assertThat(single.json(path).get("strips")).isNotEmpty().isEqualTo(strip);
    assertThat(migrate(single).err()).contains("no such ledger");
    assertThat(Cli.run("backup", folder.resolve("copy"), "--set", cluster[1]).err())
        .contains("use pg_dump");
  }

  private Cli migrate(TestGateway gateway) {
    return Cli.run(
        Stream.concat(
                Stream.of("migrate", "--set=data-dir=" + gateway.data),
                Arrays.stream(Servers.settings(login)).map(pair -> "--set=" + pair))
            .toArray());
  }
}
