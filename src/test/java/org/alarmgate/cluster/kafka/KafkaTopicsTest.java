package org.alarmgate.cluster.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.alarmgate.cluster.MessageBus;
import org.alarmgate.server.local.ReplicatedServers;
import org.alarmgate.testing.Servers;
import org.alarmgate.testing.Slow;
import org.alarmgate.testing.Wire;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.junit.jupiter.api.Test;

class KafkaTopicsTest {
  @Test
  void producerStartsWithASitesLongerRequestTimeout() {
    KafkaSetup setup =
        new KafkaSetup(
            "127.0.0.1:" + Wire.freePort(), "any", 1, 1, Map.of("request.timeout.ms", "30000"));

    assertThatCode(
            () -> new KafkaProducer<>(setup.producer(MessageBus.Topic.ALARMS)).close(Duration.ZERO))
        .doesNotThrowAnyException();
  }

  @Test
  @Slow
  void topicThatSomeoneElseMadeIsReportedForWhatItLacks() throws Exception {
    KafkaSetup setup = new KafkaSetup(Servers.kafka().address(), "made-before", 1, 3, Map.of());
    try (Admin admin = Admin.create(setup.admin())) {
      admin.createTopics(List.of(new NewTopic("made-before.alarms", 1, (short) 1))).all().get();

      KafkaTopics.prepare(setup);

      assertThat(KafkaTopics.mismatches(admin, setup))
          .hasSize(3)
          .contains("the topic made-before.signal has 1 of the 3 replicas in kafka.replicas")
          .anyMatch(text -> text.startsWith("the topic made-before.alarms has max.message.bytes"));
    }
  }

  @Test
  @Slow
  void brokersThatAreSlowToReplaceADeadOneAreReported() throws Exception {
    Servers.requirePostgres();
    try (ReplicatedServers servers =
        new ReplicatedServers(System.getProperty("java.class.path"), Duration.ofSeconds(9))) {
      KafkaSetup setup = new KafkaSetup(servers.startBrokers(), "any", 1, 1, Map.of());
      try (Admin admin = Admin.create(setup.admin())) {
        await()
            .atMost(Duration.ofMinutes(1))
            .ignoreExceptions()
            .until(() -> admin.describeCluster().nodes().get().size() == 3);
        KafkaTopics.prepare(setup);

        assertThat(KafkaTopics.mismatches(admin, setup))
            .singleElement()
            .asString()
            .startsWith("broker.session.timeout.ms is 9000");
      }
    }
  }
}
