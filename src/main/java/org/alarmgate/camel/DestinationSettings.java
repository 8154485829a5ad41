package org.alarmgate.camel;

import java.nio.file.Path;
import java.time.Clock;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.alarmgate.config.Setting;
import org.alarmgate.fhir.ehr.EhrAuth;
import org.alarmgate.fhir.ehr.EhrOptions;
import org.alarmgate.gateway.delivery.ChartOptions;
import org.alarmgate.input.Value;
import org.alarmgate.paging.PageText;
import org.apache.camel.CamelContext;

/**
 * A destination's credentials and options: the context's properties under a prefix, such as {@code
 * ehr.token}. Credentials are kept out of the endpoint's URI, which Camel logs.
 */
record DestinationSettings(CamelContext context, String prefix) {
  private static final String WRITE_SCOPE =
      "system/Observation.cu system/Device.cu system/Provenance.cu";

  EhrAuth ehrAuth(Clock clock) {
    Value kind = get("auth", "none");
    return switch (kind.word(Setting.Auth.class)) {
      case NONE -> EhrAuth.none();
      case BASIC -> EhrAuth.basic(required("user", kind), required("password", kind));
      case BEARER -> EhrAuth.bearer(required("token", kind));
      case SMART ->
          EhrAuth.smart(
              required("client-id", kind),
              Path.of(required("key-file", kind)),
              get("key-id", "").text(),
              scopes(get("scope", Setting.EHR_SCOPE.fallback()).text()),
              Optional.of(get("token-url", ""))
                  .filter(url -> !url.text().isEmpty())
                  .map(Setting::webUrl),
              clock);
    };
  }

  EhrOptions ehrOptions() {
    return new EhrOptions(
        get("lookup", Setting.EHR_LOOKUP.fallback()).flag(),
        EhrOptions.systems(get("identifier-systems", "")),
        get("write", Setting.EHR_WRITE.fallback()).word(EhrOptions.Write.class),
        EhrOptions.resources(get("resources", "")));
  }

  ChartOptions chartOptions(ZoneId zone) {
    return new ChartOptions(
        get("strip", Setting.EHR_STRIP.fallback()).word(ChartOptions.Strip.class),
        get("identifier-type", Setting.EHR_IDENTIFIER_TYPE.fallback()).text(),
        zone);
  }

  /** A client that was registered for the writes alone goes on working, without lookups. */
  private static List<String> scopes(String configured) {
    return configured.equals(Setting.EHR_SCOPE.fallback())
        ? List.of(configured, WRITE_SCOPE)
        : List.of(configured);
  }

  /** An endpoint's own options, where they are not empty, go before these. */
  PageText pageText(Value template, Value maxLength) {
    return new PageText(
        Setting.template(template.text().isEmpty() ? get("template", "") : template),
        Setting.maxLength(
            maxLength.text().isEmpty()
                ? get("max-length", Setting.NURSE_CALL_MAX_LENGTH.fallback())
                : maxLength),
        false,
        UnaryOperator.identity());
  }

  String senderId() {
    return get("sender-id", Setting.NURSE_CALL_SENDER_ID.fallback()).text();
  }

  Value securityCode() {
    return get("security-code", "");
  }

  private String required(String name, Value kind) {
    Value value = get(name, "");
    if (value.text().isEmpty()) {
      throw value.error("is needed when " + kind.place() + " is " + kind.text());
    }
    return value.text();
  }

  /** Straight from the sources, since Camel would take braces in a password for a placeholder. */
  private Value get(String name, String fallback) {
    String key = prefix + "." + name;
    String text =
        prefix.isEmpty()
            ? ""
            : context.getPropertiesComponent().loadProperties().getProperty(key, "");
    return new Value(key, text.isEmpty() ? fallback : text);
  }
}
