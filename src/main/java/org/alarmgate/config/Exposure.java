package org.alarmgate.config;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Refuses settings that would let anyone on the network raise, or end, an alarm. */
public final class Exposure {
  private Exposure() {}

  public static void check(Settings settings) {
    for (Setting listener : List.of(Setting.MLLP_TLS, Setting.HTTP_TLS)) {
      if (level(settings, listener) != Tls.Level.OFF && !settings.has(Setting.TLS_KEYSTORE)) {
        throw settings.get(listener).error("needs tls.keystore, the gateway's certificate and key");
      }
      // Otherwise any certificate from any public authority would do.
      if (level(settings, listener) == Tls.Level.MUTUAL && !settings.has(Setting.TLS_TRUST)) {
        throw settings
            .get(listener)
            .error("needs tls.trust, the authorities that sign the senders' certificates");
      }
    }
    if (isLoopback(settings)) {
      return;
    }
    List<String> missing = new ArrayList<>();
    if (level(settings, Setting.HTTP_TLS) != Tls.Level.MUTUAL
        && Stream.of(Setting.FHIR_TOKEN, Setting.WCTP_TOKEN, Setting.API_TOKEN)
            .noneMatch(settings::has)) {
      missing.add(
          "HTTP needs authentication: set fhir.token, wctp.token or api.token, or http.tls to mutual");
    }
    if (level(settings, Setting.MLLP_TLS) != Tls.Level.MUTUAL
        && !settings.has(Setting.MLLP_ALLOW)) {
      missing.add(
          "MLLP needs mllp.allow (the senders' addresses, or any), or mllp.tls set to mutual");
    }
    if (!missing.isEmpty()) {
      throw settings.get(Setting.BIND).error("beyond loopback, " + String.join("; and ", missing));
    }
  }

  public static boolean isLoopback(Settings settings) {
    return new InetSocketAddress(settings.get(Setting.BIND).text(), 0)
        .getAddress()
        .isLoopbackAddress();
  }

  public static Tls.Level level(Settings settings, Setting listener) {
    return settings.get(listener).word(Tls.Level.class);
  }

  /** A proxy on the same host makes every stranger a peer on loopback, who needs no token. */
  public static List<String> warnings(Settings settings) {
    if (!settings.has(Setting.CONSOLE_URL)
        || !isLoopback(settings)
        || level(settings, Setting.HTTP_TLS) == Tls.Level.MUTUAL) {
      return List.of();
    }
    return Stream.of(Setting.FHIR_TOKEN, Setting.WCTP_TOKEN)
        .filter(token -> !settings.has(token))
        .map(
            token ->
                "console.url is set and "
                    + token.key()
                    + " is not: whoever can reach the proxy may be able to post to /"
                    + token.key().replace(".token", ""))
        .toList();
  }

  /** Where this machine reaches the HTTP listener. */
  public static String ownUrl(Settings settings) {
    String bind = settings.get(Setting.BIND).text();
    String host =
        bind.equals("0.0.0.0") || bind.equals("::")
            ? "localhost"
            : bind.contains(":") ? "[" + bind + "]" : bind;
    return (level(settings, Setting.HTTP_TLS) == Tls.Level.OFF ? "http://" : "https://")
        + host
        + ":"
        + settings.get(Setting.HTTP_PORT).text();
  }
}
