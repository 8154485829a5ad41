package org.alarmgate.conformance.check;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.alarmgate.conformance.Finding;
import org.alarmgate.conformance.Place;
import org.alarmgate.conformance.RuleCounts;

/** Checks FHIR resources: by HAPI's validator, and for what it leaves out or does not know. */
final class FhirChecker {
  private static final String MDC = "urn:iso:std:iso:11073:10101";

  /** Below this, no beat can be seen in an ECG or a pulse. */
  private static final double MIN_RATE_HZ = 20;

  private static final Set<String> PERSONAL =
      Set.of(
          "Patient",
          "RelatedPerson",
          "Person",
          "Encounter",
          "subject",
          "patient",
          "note",
          "div",
          "payload",
          "valueString",
          "label",
          "identifier");
  private static final Set<String> IMPERSONAL = Set.of("resourceType", "system", "use", "profile");
  private static final Pattern DATUM = Pattern.compile("[ELU]|-?\\d++(\\.\\d++)?([eE][+-]?\\d++)?");

  private final Path kit;
  private final RuleCounts counts;
  private final Codes codes;
  private final Consumer<String> progress;
  private boolean loaded;

  FhirChecker(Path kit, RuleCounts counts, Consumer<String> progress) {
    this.kit = kit;
    this.counts = counts;
    this.codes = new Codes(kit.resolve("codes.yaml"));
    this.progress = progress;
  }

  /** The {@code text} is the well-formed document that {@code root} was read from. */
  void check(Node root, String text, Place place) {
    List<String> details = new ArrayList<>();
    if (!counts.showsPatients()) {
      personal(root, false, details);
    }
    Visit visit = new Visit(place, details);
    visit.walk(root, root.name());
    Optional<Node> later =
        root.all()
            .filter(
                n ->
                    n.name().equals("DeviceAlert")
                        || (n.name().equals("valueSampledData")
                            && n.child("intervalUnit").isPresent()))
            .findFirst();
    if (!visit.expect(
        "fhir.release",
        later.isEmpty(),
        root.name(),
        "R4",
        later.map(n -> n.name() + " of a later release").orElse(""))) {
      return;
    }
    if (!loaded) {
      progress.accept("loading the FHIR validator, which takes about 10 s");
      loaded = true;
    }
    List<FhirValidation.Issue> issues = FhirValidation.of(kit.resolve("fhir")).validate(text);
    for (FhirValidation.Issue issue : issues) {
      visit.expect(
          issue.error() ? "fhir.valid" : "fhir.advice",
          false,
          issue.path(),
          "valid R4",
          issue.text());
    }
    visit.expect("fhir.valid", true, "", "", "");
    visit.expect("fhir.advice", true, "", "", "");
  }

  private static void personal(Node node, boolean within, List<String> details) {
    boolean personal =
        (within || PERSONAL.contains(node.name())) && !IMPERSONAL.contains(node.name());
    String value = node.attribute("value");
    if (personal || value.contains("Patient/") || value.contains("Patient?")) {
      details.add(value);
      details.add(value.replaceFirst(".*[/|=]", ""));
      details.add(node.text());
    }
    node.children().forEach(child -> personal(child, personal, details));
  }

  /** The kit's own rules, on one document. */
  private final class Visit {
    private final Place place;
    private final List<String> details;

    Visit(Place place, List<String> details) {
      this.place = place;
      this.details = details;
    }

    boolean expect(String rule, boolean ok, String path, String expected, String actual) {
      return counts.check(
          rule,
          ok,
          () -> new Finding(place.at("", path), expected, Mask.without(details.stream(), actual)));
    }

    void walk(Node node, String path) {
      if (node.name().equals("coding") && node.value("system").equals(MDC)) {
        expect(
            "fhir.mdc-code",
            Numbers.isDigits(node.value("code")),
            path + ".code",
            "a number such as 147842",
            node.value("code"));
      } else if (node.name().equals("DeviceAlert")) {
        alert(node, path);
      }
      node.child("valueSampledData")
          .ifPresent(data -> samples(node, data, path + ".valueSampledData"));
      Map<String, Long> counts =
          node.children().stream()
              .collect(Collectors.groupingBy(Node::name, Collectors.counting()));
      Map<String, Integer> seen = new HashMap<>();
      for (Node child : node.children()) {
        int index = seen.merge(child.name(), 1, Integer::sum) - 1;
        walk(
            child,
            path
                + "."
                + child.name()
                + (counts.getOrDefault(child.name(), 0L) > 1 ? "[" + index + "]" : ""));
      }
    }

    private void samples(Node owner, Node data, String path) {
      expect("fhir.samples", data.child("origin").isPresent(), path + ".origin", "an origin", "");
      String key =
          data.child("period").isPresent() || data.child("intervalUnit").isEmpty()
              ? "period"
              : "interval";
      String spacing = data.value(key);
      double millis =
          DATUM.matcher(spacing).matches() && spacing.matches(".*\\d")
              ? Double.parseDouble(spacing)
              : Double.NaN;
      if (data.child("offsets").isEmpty()
          && expect("fhir.samples", millis > 0, path + "." + key, "a number above 0", spacing)) {
        millis *=
            key.equals("period")
                ? 1
                : Map.of("ms", 1.0, "s", 1e3, "us", 1e-3, "min", 6e4)
                    .getOrDefault(data.value("intervalUnit"), Double.NaN);
        Term term = event(owner);
        if (!Double.isNaN(millis)
            && (term.number() == 150452
                || codes.quantityOf(term).filter(q -> q.matches("voltage|pressure")).isPresent())) {
          expect(
              "fhir.rate",
              1000 / millis >= MIN_RATE_HZ,
              path + "." + key,
              "50 ms or less",
              Numbers.show(millis) + " ms");
        }
      }
      double dimensions = Numbers.parse(data.value("dimensions"));
      if (!expect(
              "fhir.samples",
              dimensions >= 1,
              path + ".dimensions",
              "1 or more",
              data.value("dimensions"))
          || data.value("data").isBlank()) {
        return;
      }
      String sent = data.value("data").strip();
      String spaced = sent.replaceAll("[\\h\\v]+", " ");
      expect(
          "fhir.separator",
          spaced.equals(sent),
          path + ".data",
          "one space between values",
          "other white space");
      String[] points = spaced.strip().split(" ", -1);
      for (int i = 0; i < points.length && data.child("codeMap").isEmpty(); i++) {
        if (!DATUM.matcher(points[i]).matches()) {
          expect(
              "fhir.samples",
              false,
              path + ".data",
              "a decimal, E, L or U as value " + (i + 1),
              points[i]);
          return;
        }
      }
      expect(
          "fhir.samples",
          points.length % dimensions == 0,
          path + ".data",
          "a multiple of " + data.value("dimensions") + " values",
          points.length + " values");
    }

    private void alert(Node alert, String path) {
      // Ballots 2 and 3 keep the event under "condition".
      Node condition = alert.child("condition").orElse(alert);
      String inner = alert.child("condition").isPresent() ? path + ".condition" : path;
      String status = alert.value("status");
      List<String> statuses = counts.rules().get("fhir.alert").values();
      expect(
          "fhir.alert",
          statuses.contains(status),
          path + ".status",
          "one of " + String.join(", ", statuses),
          status);
      expect("fhir.alert", alert.child("subject").isPresent(), path + ".subject", "a subject", "");
      if (status.equals("completed")) {
        expect(
            "fhir.alert",
            !condition.value("presence").equals("true"),
            inner + ".presence",
            "false, once completed",
            "true");
      }
      if (expect(
          "fhir.alert", condition.child("code").isPresent(), inner + ".code", "an event", "")) {
        Term event = event(condition);
        expect(
            "fhir.alert-code",
            event.partition() == Term.EVENTS && codes.numbered(event).isPresent(),
            inner + ".code",
            "an MDC event of codes.yaml",
            event.id().isEmpty() ? "no MDC coding" : event.id());
      }
      for (String name : List.of("type", "priority")) {
        alert
            .child(name)
            .flatMap(concept -> concept.child("coding"))
            .map(coding -> coding.value("system"))
            .ifPresent(
                system ->
                    expect(
                        "fhir.alert-code",
                        system.matches(
                            "http://(hl7\\.org/fhir|terminology\\.hl7\\.org/CodeSystem)/devicealert-"
                                + name),
                        path + "." + name,
                        "the system http://hl7.org/fhir/devicealert-" + name,
                        system));
      }
    }

    /** The MDC coding of an element's {@code code}. */
    private Term event(Node owner) {
      return owner.child("code").stream()
          .flatMap(code -> code.children().stream())
          .filter(coding -> coding.value("system").equals(MDC))
          .map(coding -> new Term(coding.value("code"), "", "MDC"))
          .findFirst()
          .orElse(new Term("", "", ""));
    }
  }
}
