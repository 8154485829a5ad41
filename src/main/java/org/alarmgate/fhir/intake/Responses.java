package org.alarmgate.fhir.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.StringWriter;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.alarmgate.feed.Fault;
import org.alarmgate.fhir.Canonical;
import org.alarmgate.fhir.Values;

/**
 * The three resources that the intake answers with. They are built without HAPI, which takes
 * seconds to load, and in the order of elements that XML demands.
 */
final class Responses {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private Responses() {}

  static ObjectNode outcome(String severity, String code, String diagnostics) {
    ObjectNode outcome = resource("OperationOutcome");
    outcome
        .putArray("issue")
        .addObject()
        .put("severity", severity)
        .put("code", code)
        .put("diagnostics", Values.text(diagnostics));
    return outcome;
  }

  static ObjectNode outcome(String severity, Fault fault, String consequence) {
    String code =
        switch (fault.type()) {
          case STRUCTURE -> "structure";
          case MISSING -> "required";
          case BAD_VALUE -> "value";
          case UNKNOWN_VALUE -> "code-invalid";
          case INTERNAL -> "transient";
        };
    return outcome(severity, code, fault + consequence);
  }

  static ObjectNode bundle(String type, List<ObjectNode> responses) {
    ObjectNode bundle = resource("Bundle").put("type", type);
    responses.forEach(response -> bundle.withArray("entry").addObject().set("response", response));
    return bundle;
  }

  static ObjectNode capabilities(Instant since) {
    ObjectNode statement =
        resource("CapabilityStatement")
            .put("name", "AlarmgateIntake")
            .put("status", "active")
            .put("date", Instant.ofEpochSecond(since.getEpochSecond()).toString())
            .put("kind", "instance");
    statement.putObject("software").put("name", "Alarmgate");
    statement.putObject("implementation").put("description", "Alarmgate's intake for monitors");
    statement.put("fhirVersion", "4.0.1").putArray("format").add("json").add("xml");
    ObjectNode rest =
        statement
            .putArray("rest")
            .addObject()
            .put("mode", "server")
            .put(
                "documentation",
                "Takes waveforms, numerics and alarms; nothing can be read back. DeviceAlert, which"
                    + " R4 lacks, is created and updated in the shape of any R6 ballot.");
    for (String type : List.of("Observation", "Communication", "Flag", "Bundle")) {
      ObjectNode resource = rest.withArray("resource").addObject().put("type", type);
      if (type.equals("Observation")) {
        resource
            .putArray("supportedProfile")
            .add(Canonical.structure("alarm"))
            .add(Canonical.structure("strip"));
      }
      interactions(resource, "create", "update");
      resource.put("versioning", "no-version").put("updateCreate", true);
    }
    interactions(rest, "transaction", "batch");
    return statement;
  }

  static byte[] json(ObjectNode resource) {
    return resource.toString().getBytes(UTF_8);
  }

  static byte[] xml(ObjectNode resource) {
    StringWriter text = new StringWriter();
    try {
      XMLStreamWriter out = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
      content(out, resource);
      out.close();
    } catch (XMLStreamException e) {
      throw new IllegalStateException("writing to memory failed", e);
    }
    return text.toString().getBytes(UTF_8);
  }

  private static void content(XMLStreamWriter out, JsonNode node) throws XMLStreamException {
    boolean resource = node.has("resourceType");
    if (resource) {
      out.writeStartElement(node.path("resourceType").asText());
      out.writeDefaultNamespace("http://hl7.org/fhir");
    }
    for (Map.Entry<String, JsonNode> property : node.properties()) {
      JsonNode value = property.getValue();
      for (JsonNode each : value.isArray() ? value : List.of(value)) {
        if (each.isObject()) {
          out.writeStartElement(property.getKey());
          content(out, each);
          out.writeEndElement();
        } else if (!property.getKey().equals("resourceType")) {
          out.writeEmptyElement(property.getKey());
          out.writeAttribute("value", each.asText());
        }
      }
    }
    if (resource) {
      out.writeEndElement();
    }
  }

  private static void interactions(ObjectNode owner, String... codes) {
    for (String code : codes) {
      owner.withArray("interaction").addObject().put("code", code);
    }
  }

  private static ObjectNode resource(String type) {
    return NODES.objectNode().put("resourceType", type);
  }
}
