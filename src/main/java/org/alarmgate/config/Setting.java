package org.alarmgate.config;

import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Words;
import org.alarmgate.input.Value;
import org.alarmgate.paging.PageText;
import org.alarmgate.paging.TextTemplate;
import org.alarmgate.policy.Mode;

/** Every setting, with its default and its check. docs/configuration.md is tested against this. */
public enum Setting {
  DATA_DIR("data-dir", "data"),
  MODE("mode", "annotate"),
  BIND("bind", "127.0.0.1"),
  MLLP_PORT("mllp.port", "2575"),
  HTTP_PORT("http.port", "8080"),
  MLLP_ALLOW("mllp.allow", ""),
  MLLP_TLS("mllp.tls", "off"),
  HTTP_TLS("http.tls", "off"),
  CONNECT_URL("connect.url", ""),
  CONNECT_QUERY("connect.query", ""),
  CONNECT_KEEP_ALIVE("connect.keep-alive", ""),
  CONNECT_KEEP_ALIVE_EVERY("connect.keep-alive-every", "1s"),
  CONNECT_SILENCE("connect.silence", "0"),
  CONNECT_ACK("connect.ack", "true"),
  CAPTURE_MEGABYTES("capture.megabytes", "0"),
  TLS_KEYSTORE("tls.keystore", ""),
  TLS_PASSWORD("tls.password", ""),
  TLS_TRUST("tls.trust", ""),
  FHIR_TOKEN("fhir.token", ""),
  WCTP_TOKEN("wctp.token", ""),
  RETENTION_DAYS("retention.days", "0"),
  NURSE_CALL_URL("nurse-call.url", "mllp://127.0.0.1:2576"),
  NURSE_CALL_TIMEOUT("nurse-call.timeout", "5s"),
  NURSE_CALL_SENDER_ID("nurse-call.sender-id", "alarmgate"),
  NURSE_CALL_SECURITY_CODE("nurse-call.security-code", ""),
  NURSE_CALL_FORMAT("nurse-call.format", "hl7"),
  NURSE_CALL_TEMPLATE("nurse-call.template", ""),
  NURSE_CALL_MAX_LENGTH("nurse-call.max-length", "160"),
  FALLBACK_URL("fallback.url", ""),
  FALLBACK_FORMAT("fallback.format", "hl7"),
  FALLBACK_TEMPLATE("fallback.template", ""),
  FALLBACK_MAX_LENGTH("fallback.max-length", "160"),
  FALLBACK_SENDER_ID("fallback.sender-id", "alarmgate"),
  FALLBACK_SECURITY_CODE("fallback.security-code", ""),
  PAGING_TIMEOUT("paging.timeout", "30s"),
  PAGING_LAST_RECIPIENT("paging.last-recipient", "charge-nurse"),
  PAGING_STOP_ON_ACKNOWLEDGE("paging.stop-on-acknowledge", "false"),
  WEBHOOK_URL("webhook.url", ""),
  EHR_URL("ehr.url", ""),
  EHR_TIMEOUT("ehr.timeout", "10s"),
  EHR_AUTH("ehr.auth", "none"),
  EHR_USER("ehr.user", ""),
  EHR_PASSWORD("ehr.password", ""),
  EHR_TOKEN("ehr.token", ""),
  EHR_CLIENT_ID("ehr.client-id", ""),
  EHR_KEY_FILE("ehr.key-file", ""),
  EHR_KEY_ID("ehr.key-id", ""),
  EHR_SCOPE(
      "ehr.scope",
      "system/Observation.cus system/Device.cus system/Provenance.cus system/DocumentReference.cus system/Patient.rs system/Encounter.s system/Location.s"),
  EHR_TOKEN_URL("ehr.token-url", ""),
  EHR_FORMAT("ehr.format", "fhir"),
  EHR_STRIP("ehr.strip", "data"),
  EHR_VERDICT("ehr.verdict", ""),
  EHR_LOOKUP("ehr.lookup", "true"),
  EHR_IDENTIFIER_TYPE("ehr.identifier-type", "MR"),
  EHR_IDENTIFIER_SYSTEMS("ehr.identifier-systems", ""),
  EHR_WRITE("ehr.write", "auto"),
  EHR_RESOURCES("ehr.resources", ""),
  CAMERA_URL("camera.url", ""),
  CAMERA_BED("camera.bed", ""),
  CAMERA_REGION("camera.region", ""),
  API_TOKEN("api.token", ""),
  CONSOLE_URL("console.url", ""),
  OIDC_ISSUER("oidc.issuer", ""),
  OIDC_CLIENT_ID("oidc.client-id", ""),
  OIDC_CLIENT_SECRET("oidc.client-secret", ""),
  OIDC_ROLE_CLAIM("oidc.role-claim", "roles"),
  OIDC_SCOPES("oidc.scopes", "openid profile"),
  WATCH_DESTINATION("watch.destination", "30s"),
  WATCH_BACKLOG("watch.backlog", "60s"),
  WATCH_FEED("watch.feed", "60s"),
  MODEL("model", "models/default"),
  MODEL_SHADOW("model.shadow", ""),
  SCORING_DEADLINE("scoring.deadline", "1s"),
  TIME_ZONE("time-zone", ""),
  CLUSTER_NODE("cluster.node", ""),
  KAFKA_BROKERS("kafka.brokers", ""),
  KAFKA_TOPIC("kafka.topic", "alarmgate"),
  KAFKA_PARTITIONS("kafka.partitions", "24"),
  KAFKA_REPLICAS("kafka.replicas", "3"),
  KAFKA_PROPERTIES("kafka.properties", ""),
  POSTGRES_URL("postgres.url", ""),
  POSTGRES_USER("postgres.user", ""),
  POSTGRES_PASSWORD("postgres.password", "");

  /** How the gateway signs in to an EHR. */
  public enum Auth {
    NONE,
    BASIC,
    BEARER,
    SMART;

    @Override
    public String toString() {
      return Words.of(this);
    }
  }

  private final String key;
  private final String fallback;

  Setting(String key, String fallback) {
    this.key = key;
    this.fallback = fallback;
  }

  static Setting of(String key) {
    return Arrays.stream(values()).filter(s -> s.key.equals(key)).findFirst().orElseThrow();
  }

  public String key() {
    return key;
  }

  public String fallback() {
    return fallback;
  }

  public Value byDefault() {
    return new Value(key, fallback);
  }

  /** Such as {@code ALARMGATE_NURSE_CALL_URL}. */
  public String variable() {
    return "ALARMGATE_" + key.toUpperCase(Locale.ROOT).replace('.', '_').replace('-', '_');
  }

  boolean isPath() {
    return this == DATA_DIR
        || this == MODEL
        || this == MODEL_SHADOW
        || this == EHR_KEY_FILE
        || this == CONNECT_QUERY
        || this == CONNECT_KEEP_ALIVE
        || this == TLS_KEYSTORE
        || this == TLS_TRUST
        || this == KAFKA_PROPERTIES;
  }

  /** Its value is never printed, and may be given as {@code file:PATH}. */
  boolean isSecret() {
    return key.matches(".*\\.(password|token|security-code|client-secret)");
  }

  public static Duration retention(Value value) {
    return Duration.ofDays(value.integer(0, 36_500));
  }

  public static Duration deadline(Value value) {
    return value.duration(Duration.ofMillis(1), Duration.ofSeconds(10));
  }

  public static Duration timeout(Value value) {
    return value.duration(Duration.ofMillis(100), Duration.ofMinutes(2));
  }

  public static Duration pagingTimeout(Value value) {
    return value.duration(Duration.ofSeconds(1), Duration.ofMinutes(30));
  }

  public static Duration watchLimit(Value value) {
    return value.duration(Duration.ZERO, Duration.ofHours(24));
  }

  public static String label(Value value) {
    if (!value.text().matches("[A-Za-z0-9][\\w.-]{0,99}")) {
      throw value.expected("a name of letters, digits, dots and hyphens");
    }
    return value.text();
  }

  public static String brokers(Value value) {
    List<String> each = List.of(value.text().split("\\s*,\\s*", -1));
    for (String broker : each) {
      if (!broker.matches("(\\[[\\w:.%]+]|[\\w.-]+):\\d{1,5}")
          || Integer.parseInt(broker.substring(broker.lastIndexOf(':') + 1)) > 65_535) {
        throw value.expected("brokers as host:port, with commas between");
      }
    }
    return String.join(",", each);
  }

  public static int partitions(Value value) {
    return value.integer(1, 1000);
  }

  public static int replicas(Value value) {
    return value.integer(1, 9);
  }

  /** It is not quoted back, since it may hold a password. */
  public static String postgresUrl(Value value) {
    String url = value.text().replaceFirst("(?i)^(jdbc:)?postgres(ql)?://", "jdbc:postgresql://");
    if (!url.matches("jdbc:postgresql://[\\w.:,\\[\\]-]+/[^/?\\s]+(\\?.*)?")) {
      throw value.error(
          "expected a URL such as jdbc:postgresql://host:5432/alarmgate, with the user in postgres.user");
    }
    return url;
  }

  public static TextTemplate template(Value value) {
    String text = value.name();
    try {
      return text.isEmpty() ? TextTemplate.DEFAULT : TextTemplate.parse(text);
    } catch (BadInputException e) {
      throw value.error(String.valueOf(e.getMessage()));
    }
  }

  public static int maxLength(Value value) {
    return value.integer(PageText.MIN_LENGTH, 2000);
  }

  public static int captureMegabytes(Value value) {
    return value.integer(0, 10_000_000);
  }

  /** One or several, with commas between. */
  public static List<URI> monitorUrls(Value value) {
    return Arrays.stream(value.text().split(",", -1))
        .map(each -> new Value(value.place(), each).url("mllp://host:port", "mllp", "mllps"))
        .distinct()
        .toList();
  }

  public static URI webUrl(Value value) {
    return value.url("https://host/path", "http", "https");
  }

  public static URI cameraUrl(Value value) {
    return value.url(
        "http://host/video.mjpg or rtsp://host/stream", "http", "https", "rtsp", "rtsps");
  }

  public static URI destinationUrl(Value value) {
    return value.url(
        "mllp://host:port, wctp+https://host/path, tap://host:port, espa://host:port or https://host/fhir",
        "tap",
        "espa",
        "mllp",
        "mllps",
        "wctp+http",
        "wctp+https",
        "http",
        "https");
  }

  /**
   * Refuses a wrong value. A setting with no default may be left empty, and so may the nurse call
   * of a gateway that only scores.
   */
  public void check(Value value) {
    if (value.text().isEmpty()) {
      if (fallback.isEmpty() || this == NURSE_CALL_URL) {
        return;
      }
      throw value.expected("a value, such as " + fallback);
    }
    Object unused =
        switch (this) {
          case DATA_DIR,
              CONNECT_QUERY,
              CONNECT_KEEP_ALIVE,
              TLS_KEYSTORE,
              TLS_PASSWORD,
              TLS_TRUST,
              FHIR_TOKEN,
              WCTP_TOKEN,
              MODEL,
              MODEL_SHADOW,
              NURSE_CALL_SENDER_ID,
              NURSE_CALL_SECURITY_CODE,
              FALLBACK_SENDER_ID,
              FALLBACK_SECURITY_CODE,
              PAGING_LAST_RECIPIENT,
              EHR_USER,
              EHR_PASSWORD,
              EHR_TOKEN,
              EHR_CLIENT_ID,
              EHR_KEY_FILE,
              EHR_KEY_ID,
              EHR_SCOPE,
              EHR_VERDICT,
              EHR_IDENTIFIER_TYPE,
              EHR_IDENTIFIER_SYSTEMS,
              EHR_RESOURCES,
              CAMERA_REGION,
              API_TOKEN,
              OIDC_CLIENT_ID,
              OIDC_CLIENT_SECRET,
              OIDC_ROLE_CLAIM,
              OIDC_SCOPES,
              KAFKA_PROPERTIES,
              POSTGRES_USER,
              POSTGRES_PASSWORD ->
              value;
          case CLUSTER_NODE, KAFKA_TOPIC -> label(value);
          case KAFKA_BROKERS -> brokers(value);
          case KAFKA_PARTITIONS -> partitions(value);
          case KAFKA_REPLICAS -> replicas(value);
          case POSTGRES_URL -> postgresUrl(value);
          case CAMERA_URL -> cameraUrl(value);
          case CAMERA_BED -> value.bed();
          case MLLP_ALLOW -> new Networks(value);
          case MLLP_TLS, HTTP_TLS -> value.word(Tls.Level.class);
          case RETENTION_DAYS -> retention(value);
          case EHR_AUTH -> value.word(Auth.class);
          case WEBHOOK_URL, EHR_TOKEN_URL, CONSOLE_URL, OIDC_ISSUER -> webUrl(value);
          case PAGING_TIMEOUT -> pagingTimeout(value);
          case WATCH_DESTINATION, WATCH_BACKLOG, WATCH_FEED, CONNECT_SILENCE -> watchLimit(value);
          case MODE -> value.word(Mode.class);
          case BIND -> address(value);
          case MLLP_PORT, HTTP_PORT -> value.integer(0, 65_535);
          case NURSE_CALL_URL, FALLBACK_URL ->
              value.url(
                  "mllp://host:port, wctp+https://host:port/path, tap://host:port or espa://host:port",
                  "tap",
                  "espa",
                  "mllp",
                  "mllps",
                  "wctp+http",
                  "wctp+https");
          case EHR_URL ->
              value.url("https://host/fhir or mllp://host:port", "http", "https", "mllp", "mllps");
          case EHR_FORMAT -> value.choice(List.of("fhir", "oru", "mdm"), word -> word);
          case EHR_STRIP -> value.choice(List.of("data", "pdf", "both", "none"), word -> word);
          case EHR_WRITE -> value.choice(List.of("auto", "transaction", "single"), word -> word);
          case NURSE_CALL_FORMAT, FALLBACK_FORMAT ->
              value.choice(List.of("hl7", "short-oru"), word -> word);
          case NURSE_CALL_TEMPLATE, FALLBACK_TEMPLATE -> template(value);
          case NURSE_CALL_MAX_LENGTH, FALLBACK_MAX_LENGTH -> maxLength(value);
          case CONNECT_URL -> monitorUrls(value);
          case CONNECT_KEEP_ALIVE_EVERY -> timeout(value);
          case CAPTURE_MEGABYTES -> captureMegabytes(value);
          case EHR_LOOKUP, CONNECT_ACK, PAGING_STOP_ON_ACKNOWLEDGE -> value.flag();
          case NURSE_CALL_TIMEOUT, EHR_TIMEOUT -> timeout(value);
          case SCORING_DEADLINE -> deadline(value);
          case TIME_ZONE -> value.zone();
        };
  }

  private static InetSocketAddress address(Value value) {
    InetSocketAddress address = new InetSocketAddress(value.text(), 0);
    if (address.isUnresolved()) {
      throw value.expected("an address of this machine, such as 127.0.0.1 or 0.0.0.0");
    }
    return address;
  }
}
