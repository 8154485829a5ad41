package org.alarmgate.camel;

import java.nio.file.Path;
import java.time.Clock;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.config.Setting;
import org.alarmgate.input.Spelling;
import org.alarmgate.input.Value;
import org.alarmgate.policy.Mode;
import org.apache.camel.Endpoint;
import org.apache.camel.support.DefaultComponent;

/**
 * The {@code alarmgate:} component: one gateway, and the endpoints that lead in and out of it. The
 * gateway opens with the first route that uses it. See docs/camel.md.
 */
public final class AlarmgateComponent extends DefaultComponent {
  private final GatewayHolder holder = new GatewayHolder();

  /** The folder of the ledger. Required. */
  public void setDataDir(String folder) {
    holder.dataDir = Optional.of(Path.of(folder));
  }

  /** {@code shadow}, {@code annotate} (the default) or {@code delay}. */
  public void setMode(String mode) {
    holder.mode = new Value("mode", mode).word(Mode.class);
  }

  /**
   * A folder with policy.yaml, and perhaps dialects/ and assignments.csv. The default is what is
   * shipped.
   */
  public void setConfigDir(String folder) {
    holder.configDir = Optional.of(Path.of(folder));
  }

  /** A model's folder. The default is the shipped model. */
  public void setModel(String folder) {
    holder.model = Optional.of(Path.of(folder));
  }

  /** The folder of a model whose verdicts are only recorded. Empty, the default, is none. */
  public void setModelShadow(String folder) {
    holder.shadowModel = folder.isBlank() ? Optional.empty() : Optional.of(Path.of(folder));
  }

  /** How long a tier has to accept a page, such as {@code 30s} (the default). */
  public void setPagingTimeout(String time) {
    holder.pagingTimeout = Setting.pagingTimeout(new Value("pagingTimeout", time));
  }

  /** Who is paged after all tiers. The default is {@code charge-nurse}. */
  public void setPagingLastRecipient(String id) {
    if (id.isBlank()) {
      throw new Value("pagingLastRecipient", id).expected("a recipient's id");
    }
    holder.lastRecipient = id.strip();
  }

  /** How long a destination may be down before a technical alarm. The default is {@code 30s}. */
  public void setWatchDestination(String time) {
    holder.watchDestination = Setting.watchLimit(new Value("watchDestination", time));
  }

  /**
   * How long a message may wait in an outbox before a technical alarm. The default is {@code 60s}.
   */
  public void setWatchBacklog(String time) {
    holder.watchBacklog = Setting.watchLimit(new Value("watchBacklog", time));
  }

  /** How long a feed may be silent before a technical alarm. The default is {@code 60s}. */
  public void setWatchFeed(String time) {
    holder.watchFeed = Setting.watchLimit(new Value("watchFeed", time));
  }

  /** How long an alarm may wait for its verdict, such as {@code 1s} (the default). */
  public void setScoringDeadline(String time) {
    holder.deadline = Setting.deadline(new Value("scoringDeadline", time));
  }

  /** For how many days alarms are kept. 0, the default, is for ever. */
  public void setRetentionDays(String days) {
    holder.retention = Setting.retention(new Value("retentionDays", days));
  }

  /** The zone of a monitor's time that has no offset. Empty, the default, is this machine's. */
  public void setTimeZone(String zone) {
    holder.clock =
        Clock.system(zone.isBlank() ? ZoneId.systemDefault() : new Value("timeZone", zone).zone());
  }

  /** The node's name in a cluster, for people. Empty, the default, is this machine's. */
  public void setClusterNode(String name) {
    holder.cluster.node = name.isBlank() ? "" : Setting.label(new Value("clusterNode", name));
  }

  /**
   * With {@code postgresUrl}, makes the gateway a node of a cluster. As {@code
   * host:port,host:port}.
   */
  public void setKafkaBrokers(String brokers) {
    holder.cluster.brokers =
        brokers.isBlank() ? "" : Setting.brokers(new Value("kafkaBrokers", brokers));
  }

  /** The consumer group, and the stem of the topics' names. The default is {@code alarmgate}. */
  public void setKafkaTopic(String name) {
    holder.cluster.topic = Setting.label(new Value("kafkaTopic", name));
  }

  /** The number of shards, which cannot change later. The default is 24. */
  public void setKafkaPartitions(String count) {
    holder.cluster.partitions = Setting.partitions(new Value("kafkaPartitions", count));
  }

  /**
   * Of the topics, when a node makes them. The default is 3, and it is never more than there are
   * brokers.
   */
  public void setKafkaReplicas(String count) {
    holder.cluster.replicas = Setting.replicas(new Value("kafkaReplicas", count));
  }

  /** A Kafka client's properties file, for TLS and SASL. Empty, the default, is none. */
  public void setKafkaProperties(String file) {
    holder.cluster.properties = file.isBlank() ? Optional.empty() : Optional.of(Path.of(file));
  }

  /** The cluster's ledger, as a JDBC URL with any of the driver's options. */
  public void setPostgresUrl(String url) {
    holder.cluster.url = url.isBlank() ? "" : Setting.postgresUrl(new Value("postgresUrl", url));
  }

  /** Empty, the default, leaves it to the URL. */
  public void setPostgresUser(String user) {
    holder.cluster.user = user;
  }

  /** Empty, the default, leaves it to the URL. */
  public void setPostgresPassword(String password) {
    holder.cluster.password = password;
  }

  /** A nested URL is then read as it was written, with no decoding. */
  @Override
  public boolean useRawUri() {
    return true;
  }

  @Override
  protected Endpoint createEndpoint(String uri, String remaining, Map<String, Object> parameters) {
    String[] path = remaining.split(":", 2);
    UriOptions options = new UriOptions("alarmgate:" + remaining, parameters);
    Endpoint endpoint =
        switch (path[0].equals("outbox") ? path[0] : remaining) {
          case "listen" -> new ListenEndpoint(uri, this, options);
          case "intake" -> new IntakeEndpoint(uri, this);
          case "outbox" -> new OutboxEndpoint(uri, this, path.length > 1 ? path[1] : "", options);
          case "send" -> new SendEndpoint(uri, this, options);
          case "fhir", "wctp" -> new HttpEndpoint(uri, this, remaining);
          case "camera" -> new CameraEndpoint(uri, this, options);
          case "ready" -> new ReadyEndpoint(uri, this);
          default ->
              throw new BadInputException(
                  Spelling.unknown(
                      "alarmgate endpoint",
                      remaining,
                      List.of(
                          "listen", "intake", "outbox", "send", "ready", "fhir", "wctp",
                          "camera")));
        };
    options.requireAllUsed();
    return endpoint;
  }

  @Override
  protected void doStop() throws Exception {
    holder.close();
    super.doStop();
  }

  GatewayHolder holder() {
    return holder;
  }
}
