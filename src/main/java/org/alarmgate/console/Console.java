package org.alarmgate.console;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.config.Setting;
import org.alarmgate.config.Settings;
import org.alarmgate.gateway.Gateway;
import org.alarmgate.gateway.Operations;
import org.alarmgate.gateway.delivery.OutboxOptions;
import org.alarmgate.ledger.sql.LedgerException;
import org.alarmgate.support.Failures;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The console and its API, free of any HTTP server. See docs/console.md. Thread-safe. */
public final class Console {
  /** Enough for a pasted alarm with its waveforms, and for the assignments. */
  public static final int MAX_BODY_BYTES = 16 << 20;

  private static final Logger LOG = LoggerFactory.getLogger(Console.class);
  private static final Pattern ASSET = Pattern.compile("/console/([a-z-]+\\.(js|css|svg))");
  private static final Map<String, String> TYPES =
      Map.of(
          "js", "text/javascript", "css", "text/css", "svg", "image/svg+xml", "html", "text/html");

  /** Trusted Types make any assignment of markup fail, so text from a message can only be text. */
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

  private final SignIn signIn;
  private final Api api;

  /**
   * Checks the settings, and opens nothing.
   *
   * @param warnings about the set-up, which the board shows
   * @param gateway empty until the routes have started
   * @param formats of each destination's messages, by its name
   */
  public Console(
      Settings settings,
      List<String> warnings,
      Supplier<Optional<Gateway>> gateway,
      Function<String, OutboxOptions> formats,
      Clock clock) {
    Supplier<Gateway> running =
        () -> gateway.get().orElseThrow(() -> new HttpError(503, "the gateway is starting"));
    Supplier<Operations> operations = () -> running.get().operations();
    Audit audit = new Audit(operations, clock);
    Accounts accounts = new Accounts(Path.of(settings.get(Setting.DATA_DIR).text()), clock);
    signIn = new SignIn(settings, accounts, clock, audit, operations);
    api =
        new Api(
            running,
            audit,
            new Board(
                () ->
                    Stream.concat(warnings.stream(), accounts.read().problem().stream()).toList()),
            new AlarmResources(formats),
            new AuditResources(accounts));
  }

  public Response handle(Request request) {
    return answer(request)
        .with("Content-Security-Policy", POLICY)
        .with("X-Content-Type-Options", "nosniff")
        .with("Referrer-Policy", "no-referrer")
        .with("Cross-Origin-Resource-Policy", "same-origin")
        .with("Cache-Control", "no-store");
  }

  private Response answer(Request request) {
    try {
      return route(request);
    } catch (HttpError refusal) {
      return refusal.response();
    } catch (BadInputException e) {
      return Response.error(400, Failures.describe(e));
    } catch (LedgerException e) {
      LOG.error("The console cannot use the ledger: {}", e.getMessage());
      return Response.error(503, "the ledger cannot be used; the log says why");
    } catch (RuntimeException e) {
      LOG.error("Internal error in the console", Failures.redacted(e));
      return Response.error(500, "internal error; the log says where");
    }
  }

  private Response route(Request request) {
    String path = request.path().replaceFirst("/$", "");
    if (request.body().length > MAX_BODY_BYTES) {
      throw new HttpError(413, "the body is larger than the limit of " + MAX_BODY_BYTES + " bytes");
    }
    if (path.equals("/api/session")) {
      return signIn.session(request);
    }
    if (path.equals("/api") || path.startsWith("/api/")) {
      return api.handle(request, path, signIn.require(request));
    }
    if (!request.method().equals("GET") && !request.method().equals("HEAD")) {
      throw new HttpError(405, "expected GET");
    }
    Matcher asset = ASSET.matcher(path);
    if (asset.matches()) {
      return asset(asset.group(1), asset.group(2));
    }
    return switch (path) {
      case "" -> asset("index.html", "html");
      case "/console/sign-in" -> signIn.toProvider(request);
      case "/console/callback" -> signIn.fromProvider(request);
      default -> throw new HttpError(404, "no such page; the console is at /");
    };
  }

  /** The page and its scripts hold no data, and so need no sign-in. */
  private static Response asset(String name, String extension) {
    try (InputStream in = Console.class.getResourceAsStream("web/" + name)) {
      if (in == null) {
        throw new HttpError(404, "no such file");
      }
      return new Response(
          200, TYPES.get(extension) + "; charset=utf-8", List.of(), in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
