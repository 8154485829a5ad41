package org.alarmgate.config;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Arrays;
import java.util.Locale;
import org.alarmgate.policy.Mode;

/** Every setting, with its default and its check. docs/configuration.md is tested against this. */
public enum Setting {
  DATA_DIR("data-dir", "data"),
  MODE("mode", "annotate"),
  BIND("bind", "127.0.0.1"),
  MLLP_PORT("mllp.port", "2575"),
  HTTP_PORT("http.port", "8080"),
  NURSE_CALL_URL("nurse-call.url", "mllp://127.0.0.1:2576"),
  NURSE_CALL_TIMEOUT("nurse-call.timeout", "5s"),
  EHR_URL("ehr.url", ""),
  EHR_TIMEOUT("ehr.timeout", "10s"),
  MODEL("model", "models/default"),
  SCORING_DEADLINE("scoring.deadline", "1s"),
  TIME_ZONE("time-zone", "");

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

  /** Such as {@code ALARMGATE_NURSE_CALL_URL}. */
  public String variable() {
    return "ALARMGATE_" + key.toUpperCase(Locale.ROOT).replace('.', '_').replace('-', '_');
  }

  boolean isPath() {
    return this == DATA_DIR || this == MODEL;
  }

  public static Duration deadline(Value value) {
    return value.duration(Duration.ofMillis(1), Duration.ofSeconds(10));
  }

  public static Duration timeout(Value value) {
    return value.duration(Duration.ofMillis(100), Duration.ofMinutes(2));
  }

  /** Refuses a wrong value. A setting with no default may be left empty. */
  void check(Value value) {
    if (value.text().isEmpty()) {
      if (fallback.isEmpty()) {
        return;
      }
      throw value.expected("a value, such as " + fallback);
    }
    Object unused =
        switch (this) {
          case DATA_DIR, MODEL -> value;
          case MODE -> value.word(Mode.class);
          case BIND -> address(value);
          case MLLP_PORT, HTTP_PORT -> value.integer(0, 65_535);
          case NURSE_CALL_URL -> value.url("mllp://host:port", "mllp");
          case EHR_URL -> value.url("https://host/fhir", "http", "https");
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
