package org.alarmgate.fhir.ehr;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.alarmgate.alarm.DeliveryException;

/** Searches an EHR, through all the pages of an answer. Thread-safe. */
final class EhrSearch {
  /** Our searches are for one resource. A server that has more pages than this has ignored them. */
  private static final int MAX_PAGES = 20;

  /** A search that gave no usable answer. */
  static final class Failed extends Exception {
    private static final long serialVersionUID = 1;

    private final transient EhrHttp.Answer answer;

    Failed(EhrHttp.Answer answer) {
      super(answer.summary(), null, false, false);
      this.answer = answer;
    }

    EhrHttp.Answer answer() {
      return answer;
    }
  }

  private final EhrSession session;

  EhrSearch(EhrSession session) {
    this.session = session;
  }

  /** Every match, once. A server may ignore a parameter, so the caller must check each. */
  List<JsonNode> find(String type, String... parameters) throws DeliveryException, Failed {
    Map<String, JsonNode> found = new LinkedHashMap<>();
    URI url = session.url(type, String.join("&", parameters));
    for (int page = 1; ; page++) {
      EhrHttp.Answer answer = session.getFresh(url);
      JsonNode bundle = expect("Bundle", answer);
      FhirJson.resources(bundle, type)
          .forEach(resource -> FhirJson.id(resource).ifPresent(id -> found.put(id, resource)));
      Optional<String> next =
          FhirJson.all(bundle.path("link"))
              .filter(link -> link.path("relation").asText().equals("next"))
              .map(link -> link.path("url").asText())
              .findFirst();
      if (next.isEmpty()) {
        return List.copyOf(found.values());
      }
      if (page == MAX_PAGES) {
        throw new Failed(answer);
      }
      url = onSameServer(url, next.get()).orElseThrow(() -> new Failed(answer));
    }
  }

  JsonNode read(String type, String id) throws DeliveryException, Failed {
    return expect(type, session.get(session.url(type + "/" + id, "")));
  }

  private static JsonNode expect(String type, EhrHttp.Answer answer) throws Failed {
    JsonNode json = answer.json();
    if (answer.status() != 200 || !json.path("resourceType").asText().equals(type)) {
      throw new Failed(answer);
    }
    return json;
  }

  /**
   * Behind a proxy, a server names itself by another address. The credentials must go to no other.
   */
  private static Optional<URI> onSameServer(URI current, String link) {
    try {
      URI next = current.resolve(link.replace("|", "%7C"));
      return Optional.of(
          new URI(
              current.getScheme()
                  + "://"
                  + current.getRawAuthority()
                  + Objects.requireNonNullElse(next.getRawPath(), "")
                  + (next.getRawQuery() == null ? "" : "?" + next.getRawQuery())));
    } catch (IllegalArgumentException | URISyntaxException e) {
      return Optional.empty();
    }
  }
}
