package org.alarmgate.wctp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.alarmgate.alarm.TextFiles;

/** An element of a small XML document, to be written or as it was read. */
record Xml(String name, Map<String, String> attributes, List<Xml> children, StringBuilder text) {
  static final int MAX_BYTES = 1 << 20;
  private static final int MAX_DEPTH = 32;

  static Xml of(String name, Xml... children) {
    return new Xml(
        name, new LinkedHashMap<>(), new ArrayList<>(List.of(children)), new StringBuilder());
  }

  /** Sets an attribute, unless its value is empty. */
  Xml with(String attribute, String value) {
    if (!value.isEmpty()) {
      attributes.put(attribute, value);
    }
    return this;
  }

  Xml saying(String content) {
    text.append(content);
    return this;
  }

  String attribute(String attribute) {
    return attributes.getOrDefault(attribute, "").strip();
  }

  /** This element and all below it that have a name, in the document's order. */
  Stream<Xml> all(String wanted) {
    return Stream.concat(
        name.equals(wanted) ? Stream.of(this) : Stream.empty(),
        children.stream().flatMap(child -> child.all(wanted)));
  }

  Optional<Xml> find(String wanted) {
    return all(wanted).findFirst();
  }

  /** A whole WCTP document around this operation, in UTF-8. */
  byte[] document(String version) {
    StringBuilder out = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    out.append("<!DOCTYPE wctp-Operation SYSTEM \"http://dtd.wctp.org/")
        .append(version)
        .append(".dtd\">\n");
    of("wctp-Operation", this).with("wctpVersion", version).write(out);
    return out.append('\n').toString().getBytes(UTF_8);
  }

  /** A DOCTYPE is allowed, as WCTP requires one, and never loaded; entities are not expanded. */
  static Xml parse(byte[] bytes) throws XMLStreamException {
    if (bytes.length > MAX_BYTES) {
      throw new XMLStreamException("larger than " + MAX_BYTES + " bytes");
    }
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // Decoded here, because senders declare UTF-16 and then send UTF-8.
    XMLStreamReader reader =
        factory.createXMLStreamReader(new StringReader(TextFiles.decode(bytes).strip()));
    Deque<Xml> open = new ArrayDeque<>(List.of(of("")));
    while (reader.hasNext()) {
      switch (reader.next()) {
        case XMLStreamConstants.START_ELEMENT -> {
          Xml element = of(reader.getLocalName());
          for (int i = 0; i < reader.getAttributeCount(); i++) {
            element.with(reader.getAttributeLocalName(i), reader.getAttributeValue(i));
          }
          open.getLast().children.add(element);
          open.add(element);
          if (open.size() > MAX_DEPTH) {
            throw new XMLStreamException("nested too deep", reader.getLocation());
          }
        }
        case XMLStreamConstants.END_ELEMENT -> open.removeLast();
        case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA ->
            open.getLast().text.append(reader.getText());
        default -> {}
      }
    }
    return open.getFirst();
  }

  private void write(StringBuilder out) {
    out.append('<').append(name);
    attributes.forEach(
        (attribute, value) ->
            out.append(' ').append(attribute).append("=\"").append(escape(value)).append('"'));
    if (children.isEmpty() && text.isEmpty()) {
      out.append("/>");
      return;
    }
    out.append('>').append(escape(text));
    children.forEach(child -> child.write(out));
    out.append("</").append(name).append('>');
  }

  /** Characters that XML 1.0 forbids become spaces; the JDK's own writer would let them through. */
  private static String escape(CharSequence value) {
    StringBuilder out = new StringBuilder();
    value
        .codePoints()
        .forEach(
            c -> {
              if (c == '<' || c == '>' || c == '&' || c == '"') {
                out.append("&#").append(c).append(';');
              } else {
                out.appendCodePoint(
                    c < ' ' || (c >= 0xD800 && c <= 0xDFFF) || c == 0xFFFE || c == 0xFFFF
                        ? ' '
                        : c);
              }
            });
    return out.toString();
  }
}
