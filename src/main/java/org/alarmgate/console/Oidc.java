package org.alarmgate.console;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.source.ImmutableJWKSet;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.oauth2.sdk.AuthorizationCode;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.GeneralException;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.TokenResponse;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.http.HTTPResponse;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.openid.connect.sdk.AuthenticationRequest;
import com.nimbusds.openid.connect.sdk.Nonce;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponse;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponseParser;
import com.nimbusds.openid.connect.sdk.UserInfoRequest;
import com.nimbusds.openid.connect.sdk.UserInfoResponse;
import com.nimbusds.openid.connect.sdk.claims.IDTokenClaimsSet;
import com.nimbusds.openid.connect.sdk.claims.UserInfo;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import com.nimbusds.openid.connect.sdk.validators.IDTokenValidator;
import java.io.IOException;
import java.net.URI;
import java.text.ParseException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.alarm.Words;
import org.alarmgate.config.Setting;
import org.alarmgate.config.Settings;
import org.alarmgate.input.Value;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sign-in through OpenID Connect: the code flow with PKCE, by Nimbus's SDK. Thread-safe. */
final class Oidc {
  private static final Logger LOG = LoggerFactory.getLogger(Oidc.class);
  private static final int TIMEOUT_MILLIS = 5000;
  private static final int MAX_KEY_BYTES = 1 << 20;

  /** Only algorithms with a public key: neither {@code none} nor a shared secret. */
  private static final Set<JWSAlgorithm> ALGORITHMS =
      Set.of(
          JWSAlgorithm.RS256,
          JWSAlgorithm.RS384,
          JWSAlgorithm.RS512,
          JWSAlgorithm.PS256,
          JWSAlgorithm.ES256,
          JWSAlgorithm.ES384);

  private final Issuer issuer;
  private final ClientID clientId;
  private final String clientSecret;
  private final String roleClaim;
  private final Scope scope;

  Oidc(Settings settings) {
    Value client = settings.get(Setting.OIDC_CLIENT_ID);
    if (client.text().isEmpty()) {
      throw client.expected("the client's id, since oidc.issuer is set");
    }
    Value url = settings.get(Setting.OIDC_ISSUER);
    if (!isSafe(url.text())) {
      throw url.error("expected an https URL, unless it is on this machine");
    }
    this.issuer = new Issuer(url.text());
    this.clientId = new ClientID(client.text());
    this.clientSecret = settings.get(Setting.OIDC_CLIENT_SECRET).text();
    this.roleClaim = settings.get(Setting.OIDC_ROLE_CLAIM).text();
    this.scope = Scope.parse("openid " + settings.get(Setting.OIDC_SCOPES).text());
  }

  /**
   * Where to send the browser. State, nonce and PKCE verifier are all derived from {@code secret},
   * which stays in that browser's cookie: nothing is kept here for someone who is not signed in.
   */
  String authorization(String secret, String redirect) {
    return new AuthenticationRequest.Builder(
            ResponseType.CODE, scope, clientId, URI.create(redirect))
        .endpointURI(safe(discover().getAuthorizationEndpointURI(), "authorization_endpoint"))
        .state(new State(derived("state", secret)))
        .nonce(new Nonce(derived("nonce", secret)))
        .codeChallenge(new CodeVerifier(derived("verifier", secret)), CodeChallengeMethod.S256)
        .build()
        .toURI()
        .toString();
  }

  /** Who has come back from the provider. {@code refused} is told whom it turns away, and why. */
  User identify(
      Request callback, String secret, String redirect, BiConsumer<String, String> refused) {
    if (secret.isEmpty()
        || !Secrets.matches(derived("state", secret), callback.parameter("state"))) {
      throw new HttpError(401, "the sign-in did not begin in this browser, or took too long");
    }
    String name = "(unknown)";
    try {
      if (callback.parameter("code").isEmpty()) {
        throw new HttpError(401, "the provider did not sign you in");
      }
      OIDCProviderMetadata provider = discover();
      OIDCTokens tokens =
          redeem(
              provider,
              new AuthorizationCodeGrant(
                  new AuthorizationCode(callback.parameter("code")),
                  URI.create(redirect),
                  new CodeVerifier(derived("verifier", secret))));
      IDTokenClaimsSet id = verify(provider, tokens, new Nonce(derived("nonce", secret)));
      List<Map<String, Object>> claims = List.of(id.toJSONObject(), userInfo(provider, tokens, id));
      // Only the subject is sure to be unique; the name is for whoever reads the audit trail.
      name =
          claims.stream()
                  .flatMap(each -> Stream.ofNullable(each.get("preferred_username")))
                  .findFirst()
                  .map(found -> found + " ")
                  .orElse("")
              + "(oidc "
              + id.getSubject()
              + ")";
      Set<Role> roles = claims.stream().flatMap(this::roles).collect(Collectors.toSet());
      if (roles.isEmpty()) {
        throw new HttpError(
            403,
            "the account has no role here: its claim '"
                + roleClaim
                + "' must hold one of "
                + String.join(", ", Words.all(Role.class)));
      }
      return new User(name, roles);
    } catch (HttpError refusal) {
      refused.accept(name, String.valueOf(refusal.getMessage()));
      throw refusal;
    }
  }

  private OIDCProviderMetadata discover() {
    try {
      return OIDCProviderMetadata.resolve(issuer, TIMEOUT_MILLIS, TIMEOUT_MILLIS);
    } catch (IOException e) {
      throw new HttpError(502, "the provider cannot be reached (" + e.getMessage() + ")");
    } catch (GeneralException e) {
      throw new HttpError(
          502, "the provider's configuration does not fit oidc.issuer (" + e.getMessage() + ")");
    }
  }

  private OIDCTokens redeem(OIDCProviderMetadata provider, AuthorizationCodeGrant grant) {
    URI endpoint = safe(provider.getTokenEndpointURI(), "token_endpoint");
    TokenRequest.Builder request =
        clientSecret.isEmpty()
            ? new TokenRequest.Builder(endpoint, clientId, grant)
            : new TokenRequest.Builder(
                endpoint, new ClientSecretBasic(clientId, new Secret(clientSecret)), grant);
    try {
      TokenResponse response = OIDCTokenResponseParser.parse(send(request.build().toHTTPRequest()));
      if (response instanceof OIDCTokenResponse granted
          && granted.getOIDCTokens().getIDToken() != null) {
        return granted.getOIDCTokens();
      }
      throw new HttpError(
          502,
          "the provider gave no ID token"
              + (response.indicatesSuccess()
                  ? ""
                  : " (" + response.toErrorResponse().getErrorObject().getCode() + ")"));
    } catch (IOException | GeneralException e) {
      throw new HttpError(502, "the provider's token endpoint gave no usable answer");
    }
  }

  private IDTokenClaimsSet verify(OIDCProviderMetadata provider, OIDCTokens tokens, Nonce nonce) {
    try {
      JWKSet keys =
          JWKSet.load(
              safe(provider.getJWKSetURI(), "jwks_uri").toURL(),
              TIMEOUT_MILLIS,
              TIMEOUT_MILLIS,
              MAX_KEY_BYTES);
      IDTokenClaimsSet claims =
          new IDTokenValidator(
                  issuer,
                  clientId,
                  new JWSVerificationKeySelector<>(ALGORITHMS, new ImmutableJWKSet<>(keys)),
                  null)
              .validate(tokens.getIDToken(), nonce);
      if (claims.getAuthorizedParty() != null
          && !claims.getAuthorizedParty().getValue().equals(clientId.getValue())) {
        throw new BadJOSEException("issued to another client");
      }
      return claims;
    } catch (IOException | ParseException e) {
      throw new HttpError(502, "the provider's keys cannot be read");
    } catch (BadJOSEException | JOSEException e) {
      throw new HttpError(
          401,
          "the provider's ID token is not valid: check its signature, issuer, audience and clock");
    }
  }

  /** Empty if it cannot be had: the ID token may have all that is needed. */
  private static Map<String, Object> userInfo(
      OIDCProviderMetadata provider, OIDCTokens tokens, IDTokenClaimsSet id) {
    URI endpoint = provider.getUserInfoEndpointURI();
    if (endpoint == null || !isSafe(endpoint.toString())) {
      return Map.of();
    }
    try {
      UserInfoResponse response =
          UserInfoResponse.parse(
              send(new UserInfoRequest(endpoint, tokens.getAccessToken()).toHTTPRequest()));
      UserInfo info =
          response.indicatesSuccess() ? response.toSuccessResponse().getUserInfo() : null;
      // OpenID Connect Core 5.3.2: it counts only for the ID token's own subject.
      if (info != null && info.getSubject().equals(id.getSubject())) {
        return info.toJSONObject();
      }
      LOG.warn("The provider's userinfo is not plain JSON about the account that signed in");
    } catch (IOException | GeneralException e) {
      LOG.warn("The provider's userinfo cannot be read: {}", e.getClass().getSimpleName());
    }
    return Map.of();
  }

  /** A claim's name with dots may be a path, as in Keycloak's tokens. */
  private Stream<Role> roles(Map<String, Object> claims) {
    Object value = claims.get(roleClaim);
    if (value == null) {
      value = claims;
      for (String step : roleClaim.split("\\.", -1)) {
        value = value instanceof Map<?, ?> map ? map.get(step) : null;
      }
    }
    Stream<?> words = value instanceof List<?> list ? list.stream() : Stream.ofNullable(value);
    return words.flatMap(word -> Words.parse(Role.class, String.valueOf(word)).stream());
  }

  private static HTTPResponse send(HTTPRequest request) throws IOException {
    request.setConnectTimeout(TIMEOUT_MILLIS);
    request.setReadTimeout(TIMEOUT_MILLIS);
    request.setFollowRedirects(false);
    return request.send();
  }

  private static URI safe(@Nullable URI url, String name) {
    if (url == null || !isSafe(url.toString())) {
      throw new HttpError(502, "the provider names no https " + name);
    }
    return url;
  }

  private static boolean isSafe(String url) {
    return url.matches(
        "(https://[^/\\s]+|http://(localhost|127\\.0\\.0\\.1|\\[::1])(:\\d+)?)([/?]\\S*)?");
  }

  private static String derived(String purpose, String secret) {
    return Secrets.digest(purpose + ":" + secret);
  }
}
