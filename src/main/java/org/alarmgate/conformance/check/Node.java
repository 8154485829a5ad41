package org.alarmgate.conformance.check;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * An element of an XML or JSON document. A JSON array becomes a child for each item, and a JSON
 * scalar an attribute called {@code value}, as FHIR's XML has them.
 *
 * @param line in the document; 0 for JSON
 */
public record Node(
    String name, int line, Map<String, String> attributes, List<Node> children, String text) {
  private static final int MAX_DEPTH = 100;

  /** A DOCTYPE is allowed and never loaded, and no entity is expanded. */
  static Node ofXml(String xml) throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    XMLStreamReader reader = factory.createXMLStreamReader(new StringReader(xml));
    while (reader.next() != XMLStreamConstants.START_ELEMENT) {
      // The prolog says nothing that a rule is about.
    }
    Node root = element(reader, 1);
    while (reader.hasNext()) {
      reader.next();
    }
    return root;
  }

  static Node ofJson(String name, JsonNode json) {
    if (!json.isObject()) {
      return new Node(name, 0, Map.of("value", json.asText()), List.of(), "");
    }
    List<Node> children = new ArrayList<>();
    for (Map.Entry<String, JsonNode> field : json.properties()) {
      Iterable<JsonNode> items =
          field.getValue().isArray() ? field.getValue() : List.of(field.getValue());
      items.forEach(item -> children.add(ofJson(field.getKey(), item)));
    }
    Node node =
        new Node(json.path("resourceType").asText(name), 0, Map.of(), List.copyOf(children), "");
    return name.isEmpty() || node.name.equals(name)
        ? node
        : new Node(name, 0, Map.of(), List.of(node), "");
  }

  private static Node element(XMLStreamReader reader, int depth) throws XMLStreamException {
    if (depth > MAX_DEPTH) {
      throw new XMLStreamException("nested too deep", reader.getLocation());
    }
    String name = reader.getLocalName();
    int line = reader.getLocation().getLineNumber();
    Map<String, String> attributes = new HashMap<>();
    for (int i = 0; i < reader.getAttributeCount(); i++) {
      attributes.put(reader.getAttributeLocalName(i), reader.getAttributeValue(i));
    }
    List<Node> children = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    while (reader.next() != XMLStreamConstants.END_ELEMENT) {
      if (reader.isStartElement()) {
        children.add(element(reader, depth + 1));
      } else if (reader.isCharacters()) {
        text.append(reader.getText());
      }
    }
    return new Node(
        name, line, Map.copyOf(attributes), List.copyOf(children), text.toString().strip());
  }

  public String attribute(String attribute) {
    return attributes.getOrDefault(attribute, "");
  }

  /** This element and all below it. */
  Stream<Node> all() {
    return Stream.concat(Stream.of(this), children.stream().flatMap(Node::all));
  }

  /** The first element of a name, at any depth. */
  public Optional<Node> find(String wanted) {
    return all().filter(node -> node.name.equals(wanted)).findFirst();
  }

  Optional<Node> child(String wanted) {
    return children.stream().filter(node -> node.name.equals(wanted)).findFirst();
  }

  /** A FHIR primitive; empty when it is absent. */
  String value(String wanted) {
    return child(wanted).map(node -> node.attribute("value")).orElse("");
  }
}
