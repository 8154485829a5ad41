package org.alarmgate.fhir.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.OutputKeys;
import javax.xml.transform.Transformer;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.fhir.Canonical;
import org.alarmgate.fhir.Document;
import org.alarmgate.fhir.Element;
import org.alarmgate.fhir.Values;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * Adds a verdict to a sender's own alarm resource, as the extension {@code verdict}. It works on
 * the JSON or XML itself, so that the resource can be of any version of FHIR.
 */
public final class FhirAnnotator {
  private static final String URL = Canonical.structure("verdict");
  private static final String KEY = "holdKey";

  /** In XML, these come before any other element of a resource. */
  private static final Set<String> UP_TO_EXTENSIONS =
      Set.of("id", "meta", "implicitRules", "language", "text", "contained", "extension");

  /** FHIR counts the digits of a decimal as part of its value. */
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(
              DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS,
              DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
          .build();

  /** {@code value} is a text or a number. */
  private record Part(String name, String type, Object value) {}

  private FhirAnnotator() {}

  /**
   * The body as UTF-8, with any earlier verdict replaced. One that is broken comes back as it is.
   *
   * @param outcomes one for each of its alarms, in the order in which they are read
   * @param key by which a hold step knows the message; may be empty
   */
  public static byte[] annotate(byte[] body, List<Outcome> outcomes, String key) {
    List<Element> resources = alarmResources(body);
    if (resources.size() != outcomes.size()) {
      return body;
    }
    Map<Element, List<List<Part>>> verdicts = new LinkedHashMap<>();
    for (int i = 0; i < outcomes.size(); i++) {
      verdicts
          .computeIfAbsent(resources.get(i), resource -> new ArrayList<>())
          .add(parts(outcomes.get(i), key));
    }
    String text = Document.decode(body);
    try {
      return text.startsWith("<") ? xml(text, verdicts) : json(text, verdicts);
    } catch (IOException
        | SAXException
        | ParserConfigurationException
        | TransformerException notOneResource) {
      return body;
    }
  }

  /** The key that {@link #annotate} gave a body; empty if it has none. */
  public static String key(byte[] body) {
    return alarmResources(body).stream()
        .map(resource -> resource.extension(URL).extension(KEY).text("valueString"))
        .findFirst()
        .orElse("");
  }

  private static List<Element> alarmResources(byte[] body) {
    return new FhirReader(ZoneOffset.UTC).read(body, "", "").alarmResources();
  }

  private static List<Part> parts(Outcome outcome, String key) {
    Assessment assessment = outcome.assessment();
    return Stream.of(
            new Part("verdict", "valueCode", assessment.verdict().toString()),
            new Part(
                "probability",
                "valueDecimal",
                assessment.probability().isPresent()
                    ? BigDecimal.valueOf(
                        Math.round(assessment.probability().getAsDouble() * 1e4), 4)
                    : ""),
            new Part("reason", "valueString", Values.text(assessment.reason())),
            new Part("action", "valueCode", outcome.action().toString()),
            new Part("heldMs", "valueInteger", outcome.held().toMillis()),
            new Part("model", "valueString", Values.text(assessment.model())),
            new Part(KEY, "valueString", key))
        .filter(part -> !part.value().equals(""))
        .toList();
  }

  private static byte[] json(String text, Map<Element, List<List<Part>>> verdicts)
      throws IOException {
    JsonNode root = JSON.readTree(text);
    if (!root.isObject()) {
      throw new IOException("several resources");
    }
    verdicts.forEach(
        (element, each) -> {
          ObjectNode resource = (ObjectNode) find(root, element);
          ArrayNode extensions = JSON.createArrayNode();
          values(resource.path("extension"))
              .filter(theirs -> !theirs.path("url").asText().equals(URL))
              .forEach(extensions::add);
          for (List<Part> parts : each) {
            ArrayNode ours = extensions.addObject().put("url", URL).putArray("extension");
            parts.forEach(
                part ->
                    ours.addObject().put("url", part.name()).putPOJO(part.type(), part.value()));
          }
          resource.set("extension", extensions);
        });
    return JSON.writeValueAsBytes(root);
  }

  private static JsonNode find(JsonNode root, Element element) {
    return element
        .parent()
        .map(
            parent -> values(find(root, parent).path(element.name())).toList().get(element.index()))
        .orElse(root);
  }

  /** As {@link Document} counts them. */
  private static Stream<JsonNode> values(JsonNode property) {
    if (property.isArray()) {
      return StreamSupport.stream(property.spliterator(), false).flatMap(FhirAnnotator::values);
    }
    return property.isNull() || property.isMissingNode() ? Stream.empty() : Stream.of(property);
  }

  private static byte[] xml(String text, Map<Element, List<List<Part>>> verdicts)
      throws ParserConfigurationException, SAXException, IOException, TransformerException {
    DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
    factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
    DocumentBuilder parser = factory.newDocumentBuilder();
    // The default handler prints the input (S11).
    parser.setErrorHandler(new DefaultHandler());
    org.w3c.dom.Document document = parser.parse(new InputSource(new StringReader(text)));
    verdicts.forEach(
        (element, each) -> {
          org.w3c.dom.Element resource = find(document.getDocumentElement(), element);
          children(resource)
              .filter(child -> child.getAttribute("url").equals(URL))
              .toList()
              .forEach(resource::removeChild);
          org.w3c.dom.Element next =
              children(resource)
                  .filter(child -> !UP_TO_EXTENSIONS.contains(child.getLocalName()))
                  .findFirst()
                  .orElse(null);
          for (List<Part> parts : each) {
            org.w3c.dom.Element ours = append(resource, "extension", "url", URL);
            resource.insertBefore(ours, next);
            parts.forEach(
                part ->
                    append(
                        append(ours, "extension", "url", part.name()),
                        part.type(),
                        "value",
                        part.value().toString()));
          }
        });
    Transformer writer = TransformerFactory.newDefaultInstance().newTransformer();
    writer.setOutputProperty(OutputKeys.OMIT_XML_DECLARATION, "yes");
    StringWriter out = new StringWriter();
    writer.transform(new DOMSource(document.getDocumentElement()), new StreamResult(out));
    return out.toString().getBytes(UTF_8);
  }

  /** XML wraps a resource in an element that is named for its type. */
  private static org.w3c.dom.Element find(org.w3c.dom.Element root, Element element) {
    if (element.parent().isEmpty()) {
      return root;
    }
    org.w3c.dom.Element found =
        children(find(root, element.parent().get()))
            .filter(child -> child.getLocalName().equals(element.name()))
            .toList()
            .get(element.index());
    return children(found)
        .filter(child -> child.getLocalName().equals(element.type()))
        .findFirst()
        .orElse(found);
  }

  private static Stream<org.w3c.dom.Element> children(org.w3c.dom.Element parent) {
    return Stream.iterate(
            parent.getFirstChild(), Objects::nonNull, org.w3c.dom.Node::getNextSibling)
        .filter(org.w3c.dom.Element.class::isInstance)
        .map(org.w3c.dom.Element.class::cast);
  }

  private static org.w3c.dom.Element append(
      org.w3c.dom.Element parent, String name, String attribute, String value) {
    org.w3c.dom.Element child =
        parent.getOwnerDocument().createElementNS(parent.getNamespaceURI(), name);
    child.setAttribute(attribute, value);
    parent.appendChild(child);
    return child;
  }
}
