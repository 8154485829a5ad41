package org.alarmgate.camel;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Map;
import org.alarmgate.config.Setting;
import org.alarmgate.input.Value;
import org.apache.camel.Endpoint;
import org.apache.camel.SSLContextParametersAware;
import org.apache.camel.spi.Metadata;
import org.apache.camel.spi.annotations.Component;
import org.apache.camel.support.DefaultComponent;
import org.apache.camel.support.jsse.SSLContextParameters;
import org.jspecify.annotations.Nullable;

/**
 * The {@code alarmgate:} component: steps that score and hold alarms in any route, and a whole
 * gateway with the endpoints that lead in and out of it. It opens with the first route that uses
 * it. Each option can also be set as text, written as in the gateway's settings. See docs/camel.md.
 */
@Component("alarmgate")
public final class AlarmgateComponent extends DefaultComponent
    implements SSLContextParametersAware {
  private final GatewayHolder holder = new GatewayHolder(this);

  @Metadata(
      label = "common",
      description = "The folder of the ledger. Only the steps score and hold work without one.")
  private String dataDir = "";

  @Metadata(
      label = "common",
      defaultValue = "annotate",
      enums = "shadow,annotate,delay",
      description = "How much may be changed of what nurse call gets.")
  private AlarmgateMode mode = AlarmgateMode.ANNOTATE;

  @Metadata(
      label = "common",
      description =
          "A folder with policy.yaml, and perhaps dialects and assignments.csv. The default is what is shipped.")
  private String configDir = "";

  @Metadata(
      label = "common",
      description = "The folder of a model. The default is the shipped model.")
  private String model = "";

  @Metadata(
      label = "common",
      description = "The folder of a second model, whose verdicts are only recorded.")
  private String modelShadow = "";

  @Metadata(
      label = "common",
      defaultValue = "1s",
      description = "How long an alarm may wait for its verdict.")
  private Duration scoringDeadline = Setting.deadline(Setting.SCORING_DEADLINE.byDefault());

  @Metadata(
      label = "common",
      description =
          "The zone of shifts, and of times that have no offset. The default is that of this machine.")
  private String timeZone = "";

  @Metadata(
      label = "common",
      defaultValue = "0",
      description = "For how many days alarms are kept. 0 is for ever.")
  private int retentionDays = 0;

  @Metadata(
      label = "common",
      defaultValue = "0",
      description =
          "How much of the newest messages is kept in the data folder, for a replay or a dry run. 0 keeps none.")
  private int captureMegabytes = 0;

  @Metadata(
      label = "paging",
      defaultValue = "30s",
      description = "How long a tier has to accept a page.")
  private Duration pagingTimeout = Setting.pagingTimeout(Setting.PAGING_TIMEOUT.byDefault());

  @Metadata(
      label = "paging",
      defaultValue = "charge-nurse",
      description = "Who is paged after all tiers.")
  private String pagingLastRecipient = Setting.PAGING_LAST_RECIPIENT.fallback();

  @Metadata(
      label = "paging",
      defaultValue = "false",
      description = "Whether an acknowledgement at the monitor stops an escalation.")
  private boolean pagingStopOnAcknowledge;

  @Metadata(
      label = "watch",
      defaultValue = "30s",
      description = "How long a destination may be down before a technical alarm.")
  private Duration watchDestination = Setting.watchLimit(Setting.WATCH_DESTINATION.byDefault());

  @Metadata(
      label = "watch",
      defaultValue = "60s",
      description = "How long a message may wait in an outbox before a technical alarm.")
  private Duration watchBacklog = Setting.watchLimit(Setting.WATCH_BACKLOG.byDefault());

  @Metadata(
      label = "watch",
      defaultValue = "60s",
      description = "How long a feed may be silent before a technical alarm.")
  private Duration watchFeed = Setting.watchLimit(Setting.WATCH_FEED.byDefault());

  @Metadata(
      label = "cluster",
      description = "The name of this node in a cluster. The default is that of this machine.")
  private String clusterNode = "";

  @Metadata(
      label = "cluster",
      description =
          "The brokers as host:port, with commas between. With postgresUrl, it makes the gateway a node of a cluster.")
  private String kafkaBrokers = "";

  @Metadata(
      label = "cluster",
      defaultValue = "alarmgate",
      description = "The consumer group, and the stem of the names of the topics.")
  private String kafkaTopic = Setting.KAFKA_TOPIC.fallback();

  @Metadata(
      label = "cluster",
      defaultValue = "24",
      description = "The number of shards, which cannot change later.")
  private int kafkaPartitions = Setting.partitions(Setting.KAFKA_PARTITIONS.byDefault());

  @Metadata(
      label = "cluster",
      defaultValue = "3",
      description =
          "The replicas of the topics that a node makes. It is never more than there are brokers.")
  private int kafkaReplicas = Setting.replicas(Setting.KAFKA_REPLICAS.byDefault());

  @Metadata(
      label = "cluster",
      description = "A properties file for the Kafka client, for TLS and SASL.")
  private String kafkaProperties = "";

  @Metadata(
      label = "cluster",
      secret = true,
      description = "The ledger of a cluster, as a JDBC URL with any options of the driver.")
  private String postgresUrl = "";

  @Metadata(label = "cluster", description = "The user of the database, unless the URL names one.")
  private String postgresUser = "";

  @Metadata(label = "cluster", secret = true, description = "The password of that user.")
  private String postgresPassword = "";

  @Metadata(
      label = "advanced",
      description =
          "Where the metrics go. The default is the one in the Camel registry, if there is one.")
  private @Nullable MeterRegistry meterRegistry;

  @Metadata(
      label = "security",
      description =
          "TLS for the listeners and destinations that have none of their own. The default is that of the Java runtime.")
  private @Nullable SSLContextParameters sslContextParameters;

  @Metadata(
      label = "security",
      defaultValue = "false",
      description =
          "Whether the global SSL context parameters of Camel stand in for sslContextParameters.")
  private boolean useGlobalSslContextParameters;

  public String getDataDir() {
    return dataDir;
  }

  public void setDataDir(String text) {
    dataDir = text;
  }

  public AlarmgateMode getMode() {
    return mode;
  }

  public void setMode(String text) {
    mode = new Value("mode", text).word(AlarmgateMode.class);
  }

  public void setMode(AlarmgateMode value) {
    setMode(value.toString());
  }

  public String getConfigDir() {
    return configDir;
  }

  public void setConfigDir(String text) {
    configDir = text;
  }

  public String getModel() {
    return model;
  }

  public void setModel(String text) {
    model = text;
  }

  public String getModelShadow() {
    return modelShadow;
  }

  public void setModelShadow(String text) {
    modelShadow = text;
  }

  public Duration getScoringDeadline() {
    return scoringDeadline;
  }

  public void setScoringDeadline(String text) {
    scoringDeadline = Setting.deadline(new Value("scoringDeadline", text));
  }

  public void setScoringDeadline(Duration value) {
    setScoringDeadline(value.toMillis() + "ms");
  }

  public String getTimeZone() {
    return timeZone;
  }

  public void setTimeZone(String text) {
    timeZone = text.isBlank() ? "" : new Value("timeZone", text).zone().getId();
  }

  public int getRetentionDays() {
    return retentionDays;
  }

  public void setRetentionDays(String text) {
    retentionDays = (int) Setting.retention(new Value("retentionDays", text)).toDays();
  }

  public void setRetentionDays(int value) {
    setRetentionDays(Integer.toString(value));
  }

  public int getCaptureMegabytes() {
    return captureMegabytes;
  }

  public void setCaptureMegabytes(String text) {
    captureMegabytes = Setting.captureMegabytes(new Value("captureMegabytes", text));
  }

  public void setCaptureMegabytes(int value) {
    setCaptureMegabytes(Integer.toString(value));
  }

  public Duration getPagingTimeout() {
    return pagingTimeout;
  }

  public void setPagingTimeout(String text) {
    pagingTimeout = Setting.pagingTimeout(new Value("pagingTimeout", text));
  }

  public void setPagingTimeout(Duration value) {
    setPagingTimeout(value.toMillis() + "ms");
  }

  public String getPagingLastRecipient() {
    return pagingLastRecipient;
  }

  public void setPagingLastRecipient(String text) {
    pagingLastRecipient = new Value("pagingLastRecipient", text).matching(".+", "a recipient's id");
  }

  public boolean isPagingStopOnAcknowledge() {
    return pagingStopOnAcknowledge;
  }

  public void setPagingStopOnAcknowledge(boolean value) {
    pagingStopOnAcknowledge = value;
  }

  public Duration getWatchDestination() {
    return watchDestination;
  }

  public void setWatchDestination(String text) {
    watchDestination = Setting.watchLimit(new Value("watchDestination", text));
  }

  public void setWatchDestination(Duration value) {
    setWatchDestination(value.toMillis() + "ms");
  }

  public Duration getWatchBacklog() {
    return watchBacklog;
  }

  public void setWatchBacklog(String text) {
    watchBacklog = Setting.watchLimit(new Value("watchBacklog", text));
  }

  public void setWatchBacklog(Duration value) {
    setWatchBacklog(value.toMillis() + "ms");
  }

  public Duration getWatchFeed() {
    return watchFeed;
  }

  public void setWatchFeed(String text) {
    watchFeed = Setting.watchLimit(new Value("watchFeed", text));
  }

  public void setWatchFeed(Duration value) {
    setWatchFeed(value.toMillis() + "ms");
  }

  public String getClusterNode() {
    return clusterNode;
  }

  public void setClusterNode(String text) {
    clusterNode = text.isBlank() ? "" : Setting.label(new Value("clusterNode", text));
  }

  public String getKafkaBrokers() {
    return kafkaBrokers;
  }

  public void setKafkaBrokers(String text) {
    kafkaBrokers = text.isBlank() ? "" : Setting.brokers(new Value("kafkaBrokers", text));
  }

  public String getKafkaTopic() {
    return kafkaTopic;
  }

  public void setKafkaTopic(String text) {
    kafkaTopic = Setting.label(new Value("kafkaTopic", text));
  }

  public int getKafkaPartitions() {
    return kafkaPartitions;
  }

  public void setKafkaPartitions(String text) {
    kafkaPartitions = Setting.partitions(new Value("kafkaPartitions", text));
  }

  public void setKafkaPartitions(int value) {
    setKafkaPartitions(Integer.toString(value));
  }

  public int getKafkaReplicas() {
    return kafkaReplicas;
  }

  public void setKafkaReplicas(String text) {
    kafkaReplicas = Setting.replicas(new Value("kafkaReplicas", text));
  }

  public void setKafkaReplicas(int value) {
    setKafkaReplicas(Integer.toString(value));
  }

  public String getKafkaProperties() {
    return kafkaProperties;
  }

  public void setKafkaProperties(String text) {
    kafkaProperties = text;
  }

  public String getPostgresUrl() {
    return postgresUrl;
  }

  public void setPostgresUrl(String text) {
    postgresUrl = text.isBlank() ? "" : Setting.postgresUrl(new Value("postgresUrl", text));
  }

  public String getPostgresUser() {
    return postgresUser;
  }

  public void setPostgresUser(String text) {
    postgresUser = text;
  }

  public String getPostgresPassword() {
    return postgresPassword;
  }

  public void setPostgresPassword(String text) {
    postgresPassword = text;
  }

  public @Nullable MeterRegistry getMeterRegistry() {
    return meterRegistry;
  }

  public void setMeterRegistry(@Nullable MeterRegistry value) {
    meterRegistry = value;
  }

  public @Nullable SSLContextParameters getSslContextParameters() {
    return sslContextParameters;
  }

  public void setSslContextParameters(@Nullable SSLContextParameters value) {
    sslContextParameters = value;
  }

  @Override
  public boolean isUseGlobalSslContextParameters() {
    return useGlobalSslContextParameters;
  }

  @Override
  public void setUseGlobalSslContextParameters(boolean value) {
    useGlobalSslContextParameters = value;
  }

  /** A nested URL is then read as it was written, with no decoding. */
  @Override
  public boolean useRawUri() {
    return true;
  }

  @Override
  protected Endpoint createEndpoint(String uri, String remaining, Map<String, Object> parameters) {
    return Endpoints.create(uri, this, remaining, parameters);
  }

  @Override
  protected void doStart() throws Exception {
    super.doStart();
    AlarmgateHealthCheck.register(getCamelContext(), holder);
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
