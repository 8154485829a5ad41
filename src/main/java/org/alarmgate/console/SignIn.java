package org.alarmgate.console;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.alarmgate.config.Setting;
import org.alarmgate.config.Settings;
import org.alarmgate.gateway.GatewayOptions;
import org.alarmgate.gateway.Operations;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells who a request is from, and begins and ends sessions. Thread-safe. */
final class SignIn {
  private static final Logger LOG = LoggerFactory.getLogger(SignIn.class);
  private static final String COOKIE = "alarmgate-session";
  private static final String OIDC_COOKIE = "alarmgate-sign-in";
  private static final String CSRF = "X-CSRF-Token";
  private static final Duration OIDC_TIMEOUT = Duration.ofMinutes(10);

  /** No local user can have this name. */
  private static final User TOKEN_HOLDER = new User("(api.token)", Role.ENGINEER);

  private final String token;
  private final String publicUrl;
  private final Accounts accounts;
  private final Optional<Oidc> oidc;
  private final Sessions sessions;
  private final Throttle throttle;
  private final Audit audit;
  private final Supplier<Operations> operations;

  /** Anyone can ask for a hash or a call to the provider, and alarms need the cores and threads. */
  private final Semaphore strangers = new Semaphore(3);

  private final Object hashing = new Object();

  SignIn(Settings settings, Clock clock, Audit audit, Supplier<Operations> operations) {
    this.token = settings.get(Setting.API_TOKEN).text();
    this.publicUrl = settings.get(Setting.CONSOLE_URL).text().replaceFirst("/$", "");
    this.accounts = new Accounts(Path.of(settings.get(Setting.DATA_DIR).text()));
    this.oidc =
        settings.get(Setting.OIDC_ISSUER).text().isEmpty()
            ? Optional.empty()
            : Optional.of(new Oidc(settings, clock));
    this.sessions = new Sessions(clock);
    this.throttle = new Throttle(clock);
    this.audit = audit;
    this.operations = operations;
  }

  /** Refuses a stranger, and a change that another site could have made a browser send. */
  User require(Request request) {
    String authorization = request.header("Authorization");
    if (authorization.regionMatches(true, 0, "Bearer ", 0, 7)
        && Secrets.matches(token, authorization.substring(7).strip())) {
      return TOKEN_HOLDER;
    }
    Sessions.Session session =
        sessions
            .find(request.cookie(COOKIE), true)
            .orElseThrow(
                () ->
                    new HttpError(
                        401,
                        "sign in, or send the setting api.token as 'Authorization: Bearer ...'"));
    if (!request.method().equals("GET") && !Secrets.matches(session.csrf(), request.header(CSRF))) {
      throw new HttpError(403, "expected the session's " + CSRF + " header");
    }
    return session.user();
  }

  /** Answers {@code /api/session}. */
  Response session(Request request) {
    return switch (request.method()) {
      case "GET" -> Response.of(describe(sessions.find(request.cookie(COOKIE), false)));
      case "POST" -> forStranger(() -> begin(request));
      case "DELETE" -> {
        audit.tryRecord(require(request).name(), "sign-out", "", "");
        sessions.close(request.cookie(COOKIE));
        yield cookie(Response.of(describe(Optional.empty())), request, COOKIE, "; Max-Age=0");
      }
      default -> throw new HttpError(405, "expected GET, POST or DELETE");
    };
  }

  Response toProvider(Request request) {
    return withProvider(
        request,
        provider -> {
          String secret = Secrets.fresh();
          return cookie(
              Response.redirect(provider.authorization(secret, callback(request))),
              request,
              OIDC_COOKIE,
              secret + "; Max-Age=" + OIDC_TIMEOUT.toSeconds());
        });
  }

  Response fromProvider(Request request) {
    Response home =
        withProvider(
            request,
            provider -> {
              User user =
                  provider.identify(request, request.cookie(OIDC_COOKIE), callback(request));
              return cookie(
                  Response.redirect(base(request) + "/"),
                  request,
                  COOKIE,
                  open(request, user, () -> true).id());
            });
    return cookie(home, request, OIDC_COOKIE, "; Max-Age=0");
  }

  /** A browser is at the other end, so a failure leads back to the sign-in page. */
  private Response withProvider(Request request, Function<Oidc, Response> step) {
    Oidc provider = oidc.orElseThrow(() -> new HttpError(404, "oidc.issuer is not set"));
    try {
      return forStranger(() -> step.apply(provider));
    } catch (HttpError refusal) {
      LOG.warn("Sign-in through the provider failed: {}", refusal.getMessage());
      return Response.redirect(base(request) + "/#refused=" + refusal.response().status());
    }
  }

  private Response forStranger(Supplier<Response> work) {
    if (!strangers.tryAcquire()) {
      throw new HttpError(429, "too many sign-ins at once; try again");
    }
    try {
      return work.get();
    } finally {
      strangers.release();
    }
  }

  private Response begin(Request request) {
    // Another site's form can set no header, and its script is stopped by the lack of CORS.
    if (request.header(CSRF).isEmpty()) {
      throw new HttpError(403, "expected an " + CSRF + " header, with any value");
    }
    JsonNode body = request.json();
    Sessions.Session session;
    if (body.has("token")) {
      if (!Secrets.matches(token, body.path("token").asText())) {
        throw new HttpError(401, "this link is no longer valid");
      }
      session = open(request, TOKEN_HOLDER, () -> true);
    } else {
      String name = body.path("name").asText().strip().toLowerCase(Locale.ROOT);
      Optional<Accounts.Account> account = check(name, body.path("password").asText());
      User user = account.orElseThrow(() -> new HttpError(401, "wrong name or password")).user();
      session = open(request, user, () -> accounts.find(name).equals(account));
    }
    return cookie(Response.of(describe(Optional.of(session))), request, COOKIE, session.id());
  }

  private Optional<Accounts.Account> check(String name, String password) {
    if (!throttle.allows(name)) {
      throw new HttpError(429, "too many wrong passwords; wait a minute");
    }
    Optional<Accounts.Account> account;
    synchronized (hashing) {
      account = accounts.check(name, password);
    }
    if (account.isPresent()) {
      throttle.forgive(name);
    } else {
      // A name that is nobody's may be a password in the wrong box.
      audit.tryRecord(
          accounts.find(name).isPresent() ? name : "(unknown)", "sign-in-failed", "", "");
    }
    return account;
  }

  private Sessions.Session open(Request request, User user, BooleanSupplier valid) {
    audit.noteUsers(accounts.users());
    audit.tryRecord(user.name(), "sign-in", "", user.role().toString());
    sessions.close(request.cookie(COOKIE));
    return sessions.open(user, valid);
  }

  private JsonNode describe(Optional<Sessions.Session> session) {
    if (session.isEmpty()) {
      return Json.object()
          .put("passwords", !accounts.users().isEmpty())
          .put("provider", oidc.isPresent());
    }
    GatewayOptions options = operations.get().options();
    return Json.object()
        .put("user", session.get().user().name())
        .put("role", session.get().user().role().toString())
        .put("csrf", session.get().csrf())
        .put("mode", options.mode().toString())
        .put("model", options.site().model().model())
        .put("zone", options.clock().getZone().getId());
  }

  /** Lax, since the way back from a provider is a navigation from another site. */
  private Response cookie(Response response, Request request, String name, String value) {
    return response.with(
        "Set-Cookie",
        name
            + "="
            + value
            + "; Path=/; HttpOnly; SameSite=Lax"
            + (base(request).startsWith("https:") ? "; Secure" : ""));
  }

  private String callback(Request request) {
    return base(request) + "/console/callback";
  }

  private String base(Request request) {
    return publicUrl.isEmpty()
        ? request.scheme() + "://" + request.header("Host") + request.root()
        : publicUrl;
  }
}
