package org.alarmgate.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.alarmgate.config.Exposure;
import org.alarmgate.config.Setting;
import org.alarmgate.config.Settings;
import org.alarmgate.config.Tls;
import org.alarmgate.fhir.Document;

/**
 * Sees each HTTP request before its body is read: asks for tokens, and bounds the bodies in memory.
 */
final class HttpGuard implements Handler<RoutingContext> {
  /**
   * Above the FHIR limit, so that the alarms at the head of a body that is too large still go on.
   */
  static final long MAX_BODY_BYTES =
      Math.min(2L * Document.MAX_BYTES, Runtime.getRuntime().maxMemory() / 32);

  /** A parsed body takes many times its size. */
  private static final long MAX_IN_FLIGHT = Runtime.getRuntime().maxMemory() / 32;

  /** Bodies up to this are always taken, so that large ones cannot keep an alarm out (S7). */
  private static final long SMALL = 64 << 10;

  private static final long METER_MILLIS = 10;

  private static final Map<String, Setting> TOKENS =
      Map.of(
          "/fhir", Setting.FHIR_TOKEN, "/score", Setting.FHIR_TOKEN, "/wctp", Setting.WCTP_TOKEN);

  private final Settings settings;
  private final boolean peersKnown;
  private final AtomicLong inFlight = new AtomicLong();

  HttpGuard(Settings settings) {
    this.settings = settings;
    this.peersKnown =
        Exposure.isLoopback(settings)
            || Exposure.level(settings, Setting.HTTP_TLS) == Tls.Level.MUTUAL;
  }

  @Override
  public void handle(RoutingContext context) {
    HttpServerRequest request = context.request();
    for (Map.Entry<String, Setting> guarded : TOKENS.entrySet()) {
      if (context.normalizedPath().startsWith(guarded.getKey())
          && !admits(request, guarded.getValue())) {
        request.response().putHeader("WWW-Authenticate", "Basic realm=\"Alarmgate\"");
        refuse(
            request,
            401,
            "expected "
                + guarded.getValue().key()
                + " as a bearer token, or as the password of basic authentication");
        return;
      }
    }
    String length = header(request, "Content-Length");
    long declared = length.matches("\\d{1,18}") ? Long.parseLong(length) : 0;
    if (!header(request, "Transfer-Encoding").isEmpty()) {
      meter(context);
    }
    if (declared > MAX_BODY_BYTES) {
      refuse(request, 413, "the body is larger than the limit of " + MAX_BODY_BYTES + " bytes");
      return;
    }
    if (declared > SMALL) {
      long total = inFlight.addAndGet(declared);
      context.addEndHandler(ended -> inFlight.addAndGet(-declared));
      if (total > MAX_IN_FLIGHT) {
        refuseForNow(request);
        return;
      }
    }
    // curl and some paging systems call any body a form, which the server would take apart.
    String type = header(request, "Content-Type").toLowerCase(Locale.ROOT);
    if (type.startsWith("application/x-www-form-urlencoded") || type.startsWith("multipart/")) {
      request.headers().remove("Content-Type");
    }
    context.next();
  }

  /** A chunked body declares no length, so it counts for what has come of it. */
  private void meter(RoutingContext context) {
    HttpServerRequest request = context.request();
    AtomicLong counted = new AtomicLong();
    long timer =
        context
            .vertx()
            .setPeriodic(
                METER_MILLIS,
                tick -> {
                  long read = request.bytesRead();
                  boolean grows = read > SMALL && read > counted.get();
                  if (grows
                      && inFlight.addAndGet(read - counted.getAndSet(read)) > MAX_IN_FLIGHT
                      && !request.isEnded()
                      && !request.response().ended()) {
                    refuseForNow(request);
                    request.connection().close();
                  }
                });
    context.addEndHandler(
        ended -> {
          context.vertx().cancelTimer(timer);
          inFlight.addAndGet(-counted.getAndSet(0));
        });
  }

  private static void refuseForNow(HttpServerRequest request) {
    request.response().putHeader("Retry-After", "1");
    refuse(request, 503, "too many large bodies at once; send it again");
  }

  /**
   * With no token set, an endpoint is open only where the peers are known, and then not to web
   * pages.
   */
  private boolean admits(HttpServerRequest request, Setting token) {
    if (!settings.has(token)) {
      return peersKnown && header(request, "Origin").isEmpty();
    }
    return MessageDigest.isEqual(
        offered(header(request, "Authorization")).getBytes(UTF_8),
        settings.get(token).text().getBytes(UTF_8));
  }

  private static String offered(String authorization) {
    String[] words = authorization.strip().split(" +", 2);
    if (words.length == 2 && words[0].equalsIgnoreCase("Basic")) {
      try {
        String pair = new String(Base64.getDecoder().decode(words[1]), UTF_8);
        return pair.substring(pair.indexOf(':') + 1);
      } catch (IllegalArgumentException notBase64) {
        return "";
      }
    }
    return words.length == 2 && words[0].equalsIgnoreCase("Bearer") ? words[1] : "";
  }

  private static void refuse(HttpServerRequest request, int status, String problem) {
    boolean fhir = request.path().startsWith("/fhir");
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    if (fhir) {
      json.put("resourceType", "OperationOutcome")
          .putArray("issue")
          .addObject()
          .put("severity", "error")
          .put("code", status == 401 ? "login" : "too-costly")
          .put("diagnostics", problem);
    } else {
      json.put("error", problem);
    }
    request
        .response()
        .setStatusCode(status)
        .putHeader("Content-Type", fhir ? "application/fhir+json" : "application/json")
        .end(json.toString());
  }

  private static String header(HttpServerRequest request, String name) {
    return Objects.requireNonNullElse(request.getHeader(name), "");
  }
}
