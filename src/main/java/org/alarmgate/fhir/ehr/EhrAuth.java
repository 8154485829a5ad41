package org.alarmgate.fhir.ehr;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.DeliveryException;

/** How the gateway proves itself to one EHR. Thread-safe. No secret is ever part of a message. */
public interface EhrAuth {
  /** The Authorization header for the next request, if there is to be one. */
  Optional<String> header(EhrHttp ehr) throws DeliveryException;

  /** Told that the EHR did not accept a header; true if a fresh one is worth a try. */
  default boolean forget(String header) {
    return false;
  }

  static EhrAuth none() {
    return ehr -> Optional.empty();
  }

  /** RFC 7617, in UTF-8. */
  static EhrAuth basic(String user, String password) {
    if (user.isEmpty() || user.contains(":")) {
      throw new BadInputException("the EHR's user name may neither be empty nor hold a colon");
    }
    String encoded = Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8));
    return ehr -> Optional.of("Basic " + encoded);
  }

  /** RFC 6750, with a token that someone else keeps valid. */
  static EhrAuth bearer(String token) {
    String header =
        EhrHttp.bearer(token)
            .orElseThrow(
                () -> new BadInputException("the EHR's token must be one word of printable ASCII"));
    return ehr -> Optional.of(header);
  }

  /**
   * SMART backend services. The key is read now; nothing is asked of the EHR until the first alarm.
   *
   * @param privateKey RSA or P-384, as PEM, a JWK or a JWK set
   * @param keyId may be empty where the JWK has its own
   * @param scopes each is asked for in turn, until one is not refused
   * @param tokenUrl empty to have it discovered
   */
  static EhrAuth smart(
      String clientId,
      Path privateKey,
      String keyId,
      List<String> scopes,
      Optional<URI> tokenUrl,
      Clock clock) {
    return new SmartAuth(clientId, SigningKey.read(privateKey, keyId), scopes, tokenUrl, clock);
  }
}
