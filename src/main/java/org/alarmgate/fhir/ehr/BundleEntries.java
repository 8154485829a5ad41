package org.alarmgate.fhir.ehr;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Iterator;
import java.util.List;
import java.util.Set;

/** Takes resources out of a Bundle, or points its references at their ids in an EHR. */
final class BundleEntries {
  private BundleEntries() {}

  static String type(JsonNode entry) {
    return entry.at("/resource/resourceType").asText();
  }

  /** Removes the entries of our own types that are not among these, and every reference to them. */
  static void keep(JsonNode bundle, Set<String> types) {
    List<JsonNode> unwanted =
        FhirJson.all(bundle.path("entry"))
            .filter(
                entry -> EhrOptions.RESOURCES.contains(type(entry)) && !types.contains(type(entry)))
            .toList();
    unwanted.forEach(entry -> remove(bundle, entry));
    FhirJson.all(bundle.path("entry"))
        .filter(entry -> type(entry).equals("Provenance") && !entry.path("resource").has("target"))
        .toList()
        .forEach(entry -> remove(bundle, entry));
  }

  static void remove(JsonNode bundle, JsonNode entry) {
    for (Iterator<JsonNode> entries = bundle.path("entry").iterator(); entries.hasNext(); ) {
      if (entries.next().equals(entry)) {
        entries.remove();
      }
    }
    var unused = prune(bundle.path("entry"), entry.path("fullUrl").asText());
  }

  static void redirect(JsonNode bundle, String from, String to) {
    bundle.findParents("reference").stream()
        .filter(reference -> reference.path("reference").asText().equals(from))
        .forEach(reference -> ((ObjectNode) reference).put("reference", to));
  }

  /** Whether a node is to go as well: it is such a reference, or is nothing without one. */
  private static boolean prune(JsonNode node, String url) {
    if (node.path("reference").asText("-").equals(url)
        || node.at("/what/reference").asText("-").equals(url)) {
      return true;
    }
    boolean changed = false;
    for (Iterator<JsonNode> children = node.iterator(); children.hasNext(); ) {
      if (prune(children.next(), url)) {
        children.remove();
        changed = true;
      }
    }
    return changed && node.isEmpty();
  }
}
