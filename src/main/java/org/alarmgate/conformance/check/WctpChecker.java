package org.alarmgate.conformance.check;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.conformance.MessageKind;
import org.alarmgate.conformance.Place;
import org.alarmgate.conformance.RuleCounts;
import org.alarmgate.conformance.Rules;
import org.alarmgate.input.ConfigNode;
import org.alarmgate.input.Value;

/** Checks WCTP documents against the grammar in {@code wctp.yaml}. */
public final class WctpChecker {
  private static final String PREFIX = "wctp-";

  private record Form(Pattern pattern, String says) {}

  private record Element(List<String> required, Map<String, Form> typed, Optional<Form> children) {}

  private final RuleCounts counts;
  private final Map<String, Element> elements = new HashMap<>();

  /** The {@code kit} is the folder of data files. */
  public WctpChecker(Path kit, RuleCounts counts) {
    this.counts = counts;
    ConfigNode.Fields file =
        ConfigNode.read(kit.resolve("wctp.yaml")).fields("version", "types", "elements");
    file.requireVersion(Rules.FORMAT);
    Map<String, ConfigNode> types = file.required("types").entries();
    file.required("elements")
        .entries()
        .forEach((name, entry) -> elements.put(PREFIX + name, element(entry, types)));
  }

  /** Gives the document, if it is well-formed. */
  public Optional<Node> check(byte[] bytes, Place place) {
    counts.saw(MessageKind.WCTP);
    Node root;
    try {
      root = Node.ofXml(TextFiles.decode(bytes).strip());
    } catch (XMLStreamException e) {
      counts.check(
          "wctp.xml",
          false,
          SyntaxFault.place(place, e),
          "well-formed XML",
          SyntaxFault.describe(e, counts));
      return Optional.empty();
    }
    counts.check("wctp.xml", true, place, "", "");
    if (counts.check(
        "wctp.children",
        root.name().equals("wctp-Operation"),
        at(place, root, ""),
        "wctp-Operation as the root",
        root.name())) {
      String version = root.attribute("wctpVersion");
      List<String> known = counts.rules().get("wctp.version").values();
      if (!version.isEmpty()) {
        counts.check(
            "wctp.version",
            known.contains(version),
            at(place, root, "wctpVersion"),
            "one of " + String.join(", ", known),
            version);
      }
      for (Node operation : root.children()) {
        counts.check(
            "input.kind",
            elements.containsKey(operation.name()),
            at(place, operation, ""),
            "an operation of PCD-06 or PCD-07",
            operation.name());
      }
      root.all().forEach(node -> check(node, version, place));
    }
    return Optional.of(root);
  }

  private void check(Node node, String version, Place place) {
    Element element = elements.get(node.name());
    if (element != null) {
      grammar(node, element, place);
    }
    Place here = at(place, node, "");
    switch (node.name()) {
      case "wctp-MessageControl" -> {
        String id = node.attribute("messageID");
        counts.check(
            "wctp.id",
            id.chars().noneMatch(Character::isWhitespace),
            at(place, node, "messageID"),
            "no white space",
            id.replaceAll("\\s+", " "));
      }
      case "wctp-MCR" ->
          counts.check(
              "wctp.feature",
              !version.startsWith("wctp-dtd-v1r1"),
              here,
              "wctp-dtd-v1r2 or later, for choices",
              version);
      case "wctp-ChoicePair" ->
          counts.check(
              "wctp.feature",
              !version.matches("wctp-dtd-v1r[12].*"),
              here,
              "wctp-dtd-v1r3, for pairs",
              version);
      case "wctp-Alphanumeric", "wctp-MessageText" ->
          counts.check("wctp.text", !node.text().isEmpty(), here, "some text", "");
      default -> {
        if (node.name().startsWith("wctp-IHE")) {
          counts.check("wctp.feature", version.contains("ihepcd"), here, "an IHE version", version);
        }
      }
    }
  }

  private void grammar(Node node, Element element, Place place) {
    for (String name : element.required()) {
      counts.check(
          "wctp.required", !node.attribute(name).isBlank(), at(place, node, name), "a value", "");
    }
    element
        .typed()
        .forEach(
            (name, form) -> {
              String value = node.attribute(name);
              if (!value.isEmpty()) {
                counts.check(
                    "wctp.value",
                    form.pattern().matcher(value).matches(),
                    at(place, node, name),
                    form.says(),
                    value);
              }
            });
    element
        .children()
        .ifPresent(
            form -> {
              List<String> names =
                  node.children().stream()
                      .map(
                          child ->
                              child.name().startsWith(PREFIX)
                                  ? child.name().substring(PREFIX.length())
                                  : "?" + child.name())
                      .toList();
              counts.check(
                  "wctp.children",
                  form.pattern().matcher(String.join(",", names) + ",").matches(),
                  at(place, node, ""),
                  form.says(),
                  String.join(", ", names));
            });
  }

  private static Place at(Place place, Node node, String attribute) {
    return place.at(
        "line " + node.line(), node.name() + (attribute.isEmpty() ? "" : "/@" + attribute));
  }

  private static Element element(ConfigNode entry, Map<String, ConfigNode> types) {
    ConfigNode.Fields fields = entry.fields("required", "typed", "children", "says");
    Map<String, Form> typed = new LinkedHashMap<>();
    fields
        .optional("typed")
        .map(ConfigNode::entries)
        .orElse(Map.of())
        .forEach(
            (attribute, name) -> {
              ConfigNode type = types.get(name.value().text());
              if (type == null) {
                throw name.value().expected("one of the types");
              }
              typed.put(attribute, form(type.fields("pattern", "says"), "pattern"));
            });
    return new Element(
        fields.values("required").stream().map(Value::text).toList(),
        typed,
        fields.optional("children").map(children -> form(fields, "children")));
  }

  private static Form form(ConfigNode.Fields fields, String key) {
    Value pattern = fields.required(key).value();
    try {
      return new Form(Pattern.compile(pattern.text()), fields.required("says").value().text());
    } catch (IllegalArgumentException e) {
      throw pattern.expected("a regular expression");
    }
  }
}
