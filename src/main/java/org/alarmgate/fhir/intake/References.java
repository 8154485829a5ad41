package org.alarmgate.fhir.intake;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.alarmgate.fhir.Element;

/** Resolves references among the resources of one body. Nothing is ever fetched. */
final class References {
  private static final Pattern LITERAL =
      Pattern.compile("(?:^|/)([A-Z][A-Za-z]{1,63})/([^/?#]+)(?:/_history/[^/]+)?$");

  private final Map<String, List<Element>> byUrl = new HashMap<>();
  private final Map<Element, Map<String, Element>> contained = new HashMap<>();
  private final Map<Element, Element> resolved = new HashMap<>();

  void add(Element resource, String fullUrl) {
    Stream.of(fullUrl, relative(fullUrl), resource.type() + "/" + resource.text("id"))
        .filter(url -> !url.isEmpty() && !url.endsWith("/"))
        .distinct()
        .forEach(url -> byUrl.computeIfAbsent(url, u -> new ArrayList<>()).add(resource));
  }

  void addContained(Element container, Element resource) {
    contained
        .computeIfAbsent(container, c -> new HashMap<>())
        .putIfAbsent("#" + resource.text("id"), resource);
  }

  /** An empty element unless the body holds exactly one such resource. Add them all first. */
  Element resolve(Element reference) {
    return reference.exists() ? resolved.computeIfAbsent(reference, this::find) : Element.root();
  }

  private Element find(Element reference) {
    String url = url(reference);
    if (url.startsWith("#")) {
      Optional<Element> at = reference.parent();
      while (at.isPresent() && !contained.containsKey(at.get())) {
        at = at.get().parent();
      }
      return at.map(contained::get).map(inside -> inside.get(url)).orElseGet(Element::root);
    }
    List<Element> found = byUrl.getOrDefault(url, byUrl.getOrDefault(relative(url), List.of()));
    return found.size() == 1 ? found.get(0) : Element.root();
  }

  /** The type that a reference points to; empty when it cannot be told. */
  String type(Element reference) {
    Element target = resolve(reference);
    if (target.exists()) {
      return target.type();
    }
    String url = url(reference);
    if (url.contains("?")) {
      return url.substring(0, url.indexOf('?')).replaceFirst(".*/", "");
    }
    Matcher literal = LITERAL.matcher(url);
    return literal.find() ? literal.group(1) : reference.text("type").replaceFirst(".*/", "");
  }

  /** The id in {@code [base/]Type/id[/_history/version]}; empty for any other form. */
  static String id(String url) {
    Matcher literal = LITERAL.matcher(url);
    return !url.contains("?") && literal.find() ? literal.group(2) : "";
  }

  static String url(Element reference) {
    return reference.value().isEmpty() ? reference.text("reference") : reference.text();
  }

  private static String relative(String url) {
    Matcher literal = LITERAL.matcher(url);
    return literal.find() ? literal.group(1) + "/" + literal.group(2) : "";
  }
}
