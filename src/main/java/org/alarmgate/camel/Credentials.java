package org.alarmgate.camel;

import java.nio.file.Path;
import java.time.Clock;
import java.util.Optional;
import org.alarmgate.config.Setting;
import org.alarmgate.fhir.ehr.EhrAuth;
import org.alarmgate.input.Value;
import org.apache.camel.CamelContext;

/**
 * A destination's credentials: the context's properties under a prefix, such as {@code ehr.token}.
 * They are kept out of the endpoint's URI, which Camel logs.
 */
record Credentials(CamelContext context, String prefix) {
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
              get("scope", Setting.EHR_SCOPE.fallback()).text(),
              Optional.of(get("token-url", ""))
                  .filter(url -> !url.text().isEmpty())
                  .map(Setting::webUrl),
              clock);
    };
  }

  String senderId() {
    return get("sender-id", Setting.NURSE_CALL_SENDER_ID.fallback()).text();
  }

  String securityCode() {
    return get("security-code", "").text();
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
