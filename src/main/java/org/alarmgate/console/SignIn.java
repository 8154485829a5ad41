package org.alarmgate.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Clock;
import java.time.Duration;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Semaphore;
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
  private static final String FOR_DISPLAY = ".display";
  private static final Duration OIDC_TIMEOUT = Duration.ofMinutes(10);

  /** The most that browsers allow. It is set anew with each heartbeat. */
  private static final Duration DISPLAY_COOKIE_LIFE = Duration.ofDays(400);

  /** No local user can have this name. */
  private static final User TOKEN_HOLDER = new User("(api.token)", Role.ENGINEER);

  private final String token;
  private final String publicUrl;
  private final Accounts accounts;
  private final Credentials credentials;
  private final Optional<Oidc> oidc;
  private final Sessions sessions;
  private final Throttle throttle;
  private final Audit audit;
  private final Supplier<Operations> operations;

  /** Anyone can ask for a hash or a call to the provider, and alarms need the cores and threads. */
  private final Semaphore localSignIns = new Semaphore(3);

  /** Apart, so that a provider that hangs leaves local users their way in. */
  private final Semaphore providerSignIns = new Semaphore(3);

  private final Object hashing = new Object();

  SignIn(
      Settings settings,
      Accounts accounts,
      Clock clock,
      Audit audit,
      Supplier<Operations> operations) {
    this.token = settings.get(Setting.API_TOKEN).text();
    this.publicUrl = settings.get(Setting.CONSOLE_URL).text().replaceFirst("/$", "");
    this.accounts = accounts;
    this.credentials = new Credentials(settings, accounts, () -> operations.get().nodeName());
    this.oidc =
        settings.get(Setting.OIDC_ISSUER).text().isEmpty()
            ? Optional.empty()
            : Optional.of(new Oidc(settings));
    this.sessions = new Sessions(clock, () -> operations.get().ledger().sessions());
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
        find(request, !request.isRefresh())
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
      case "GET" ->
          find(request, false)
              .map(
                  session ->
                      session.user().role() == Role.DISPLAY
                          ? keep(describe(session), request, session)
                          : describe(session))
              .orElseGet(this::describeWaysIn);
      case "POST" -> limited(localSignIns, () -> begin(request));
      case "DELETE" -> {
        audit.tryRecord(require(request).name(), "sign-out", "", "");
        sessions.close(request.cookie(COOKIE));
        yield cookie(describeWaysIn(), request, COOKIE, "; Max-Age=0");
      }
      default -> throw new HttpError(405, "expected GET, POST or DELETE");
    };
  }

  Response toProvider(Request request) {
    return withProvider(
        request,
        provider -> {
          String secret =
              Secrets.fresh() + (request.parameter("display").equals("true") ? FOR_DISPLAY : "");
          return cookie(
              Response.redirect(provider.authorization(secret, callback(request))),
              request,
              OIDC_COOKIE,
              secret + "; Max-Age=" + OIDC_TIMEOUT.toSeconds());
        });
  }

  Response fromProvider(Request request) {
    String secret = request.cookie(OIDC_COOKIE);
    Response home =
        withProvider(
            request,
            provider -> {
              User user =
                  provider.identify(
                      request,
                      secret,
                      callback(request),
                      (who, why) -> audit.tryRecord(who, "sign-in-refused", "", why));
              return keep(
                  Response.redirect(base(request) + "/"),
                  request,
                  open(request, user, credentials.ofProvider(), secret.endsWith(FOR_DISPLAY)));
            });
    return cookie(home, request, OIDC_COOKIE, "; Max-Age=0");
  }

  private Optional<Sessions.Session> find(Request request, boolean active) {
    Optional<Sessions.Session> session = sessions.find(request.cookie(COOKIE), active);
    if (session.isPresent()
        && !credentials.holds(session.get().user().name(), session.get().credential())) {
      sessions.close(session.get().id());
      return Optional.empty();
    }
    return session;
  }

  /** A browser is at the other end, so a failure leads back to the sign-in page. */
  private Response withProvider(Request request, Function<Oidc, Response> step) {
    Oidc provider = oidc.orElseThrow(() -> new HttpError(404, "oidc.issuer is not set"));
    try {
      return limited(providerSignIns, () -> step.apply(provider));
    } catch (HttpError refusal) {
      LOG.warn("Sign-in through the provider failed: {}", refusal.getMessage());
      return Response.redirect(base(request) + "/#refused=" + refusal.response().status());
    }
  }

  private static Response limited(Semaphore room, Supplier<Response> work) {
    if (!room.tryAcquire()) {
      throw new HttpError(429, "too many sign-ins at once; try again");
    }
    try {
      return work.get();
    } finally {
      room.release();
    }
  }

  private Response begin(Request request) {
    // Another site's form can set no header, and its script is stopped by the lack of CORS.
    if (request.header(CSRF).isEmpty()) {
      throw new HttpError(403, "expected an " + CSRF + " header, with any value");
    }
    JsonNode body = request.json();
    boolean forDisplay = body.path("display").asBoolean();
    Sessions.Session session;
    if (body.has("token")) {
      if (!Secrets.matches(token, body.path("token").asText())) {
        throw new HttpError(401, "this link is no longer valid");
      }
      session = open(request, TOKEN_HOLDER, credentials.ofToken(), forDisplay);
    } else {
      Accounts.Account account =
          check(
              body.path("name").asText().strip().toLowerCase(Locale.ROOT),
              body.path("password").asText());
      session = open(request, account.user(), credentials.of(account), forDisplay);
    }
    return keep(describe(session), request, session);
  }

  private Accounts.Account check(String name, String password) {
    if (!throttle.allows(name)) {
      throw new HttpError(429, "too many wrong passwords; wait a minute");
    }
    Optional<Accounts.Account> account;
    synchronized (hashing) {
      account = accounts.check(name, password);
    }
    if (account.isEmpty()) {
      // A name that is nobody's may be a password in the wrong box.
      String who = accounts.find(name).isPresent() ? name : "(unknown)";
      audit.tryRecord(who, "sign-in-failed", "", "");
      if (throttle.isLocked(name)) {
        audit.tryRecord(who, "locked-out", "", "for a minute, after wrong passwords");
      }
      throw new HttpError(401, "wrong name or password");
    }
    throttle.forgive(name);
    return account.get();
  }

  private Sessions.Session open(Request request, User user, String credential, boolean forDisplay) {
    if (forDisplay && !user.may(Role.DISPLAY)) {
      throw new HttpError(403, "the role " + user.role() + " cannot show the board");
    }
    User acting = forDisplay ? new User(user.name(), Role.DISPLAY) : user;
    audit.noteUsers(accounts);
    audit.tryRecord(user.name(), "sign-in", "", acting.role().toString());
    sessions.close(request.cookie(COOKIE));
    return sessions.open(acting, credential);
  }

  private Response describeWaysIn() {
    Accounts.Contents users = accounts.read();
    ObjectNode json =
        Json.object()
            .put("passwords", !users.accounts().isEmpty())
            .put("provider", oidc.isPresent());
    users.problem().ifPresent(problem -> json.put("problem", problem));
    return Response.of(json);
  }

  private Response describe(Sessions.Session session) {
    GatewayOptions options = operations.get().options();
    User user = session.user();
    return Response.of(
        Json.object()
            .put("user", user.name())
            .put("role", user.role().toString())
            .put("csrf", session.csrf())
            .put("mode", options.mode().toString())
            .put("model", options.site().model().model())
            .put("zone", options.clock().getZone().getId())
            .set(
                "may",
                Json.texts(
                    Arrays.stream(Role.values()).filter(user::may).map(Role::toString).toList())));
  }

  /** Only a display's cookie outlasts its browser. */
  private Response keep(Response response, Request request, Sessions.Session session) {
    return cookie(
        response,
        request,
        COOKIE,
        session.id()
            + (session.user().role() == Role.DISPLAY
                ? "; Max-Age=" + DISPLAY_COOKIE_LIFE.toSeconds()
                : ""));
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
