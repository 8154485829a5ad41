package org.alarmgate.fhir;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.Location;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.feed.Fault;
import org.jspecify.annotations.Nullable;

/**
 * JSON or XML as elements. What came before a syntax error is kept, since it may say whose alarm
 * this is. The parsers' own messages quote the input, so only their positions are used (S11).
 */
public final class Document {
  /** Of one body. Only this much of a larger one is parsed, for the sake of its alarms. */
  public static final int MAX_BYTES = 16 << 20;

  static final int MAX_DEPTH = 64;
  public static final int MAX_ELEMENTS = 500_000;

  private static final JsonFactory JSON =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          // Python writes NaN. It then spoils one value, and not the rest of the body.
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .build();
  private static final Pattern DECLARED_ENCODING =
      Pattern.compile("<\\?xml[^>]{0,60}encoding\\s*=\\s*[\"']([A-Za-z][\\w.-]{0,40})");

  private final String text;
  private final List<Element> roots = new ArrayList<>();
  private @Nullable Fault fault;
  private int elements;

  private Document(String text) {
    this.text = text;
  }

  public static Document parse(byte[] body) {
    boolean tooLong = body.length > MAX_BYTES;
    Document document = new Document(decode(tooLong ? Arrays.copyOf(body, MAX_BYTES) : body));
    if (tooLong) {
      document.note(broken("the body is larger than " + MAX_BYTES + " bytes"));
    }
    try {
      document.parse();
    } catch (MalformedException e) {
      // In a code page such as Shift JIS, half of a letter can read as a backslash.
      boolean misread = !tooLong && !isUnicode(body);
      document.note(misread ? broken(e.fault().problem() + "; the body is not UTF-8") : e);
    }
    return document;
  }

  /** One resource, or several where JSON came as an array or one to a line. */
  public List<Element> roots() {
    return roots;
  }

  public Optional<Fault> fault() {
    return Optional.ofNullable(fault);
  }

  /** A declaration counts only for bytes that are not Unicode: editors recode and leave it. */
  public static String decode(byte[] body) {
    String text = TextFiles.decode(body).stripLeading();
    Matcher declared = DECLARED_ENCODING.matcher(text);
    if (declared.lookingAt()
        && !declared.group(1).toUpperCase(Locale.ROOT).startsWith("UTF")
        && Charset.isSupported(declared.group(1))
        && !isUnicode(body)) {
      return new String(body, Charset.forName(declared.group(1))).stripLeading();
    }
    return text;
  }

  private static boolean isUnicode(byte[] body) {
    return TextFiles.wideEncoding(body).isPresent() || !new String(body, UTF_8).contains("\uFFFD");
  }

  private void parse() throws MalformedException {
    if (text.startsWith("<")) {
      xml();
    } else if (text.startsWith("{") || text.startsWith("[")) {
      json();
    }
    if (roots.isEmpty()) {
      throw broken(
          (text.isEmpty() ? "the body is empty; " : "") + "expected a resource as JSON or XML");
    }
  }

  private void json() throws MalformedException {
    try (JsonParser in = JSON.createParser(text)) {
      for (JsonToken token = in.nextToken(); token != null; token = in.nextToken()) {
        if (token == JsonToken.START_OBJECT) {
          members(in, root(), 1);
        } else if (token.isScalarValue()) {
          throw broken("expected a resource" + at(in.currentLocation()));
        }
      }
    } catch (JsonProcessingException e) {
      throw broken("the JSON is not well-formed" + at(e.getLocation()));
    } catch (IOException e) {
      throw broken("the JSON cannot be read");
    }
  }

  private void members(JsonParser in, Element object, int depth)
      throws IOException, MalformedException {
    while (in.nextToken() == JsonToken.FIELD_NAME) {
      String name = in.currentName();
      if (!object.all(name).isEmpty()) {
        note(broken("the JSON gives a property twice" + at(in.currentLocation())));
      }
      in.nextToken();
      value(in, object, name, depth + 1);
    }
  }

  private void value(JsonParser in, Element parent, String name, int depth)
      throws IOException, MalformedException {
    count(depth);
    switch (in.currentToken()) {
      case START_OBJECT -> members(in, parent.add(name), depth);
      case START_ARRAY -> {
        while (in.nextToken() != JsonToken.END_ARRAY) {
          value(in, parent, name, depth + 1);
        }
      }
      case VALUE_NULL -> parent.addNull(name);
      default -> parent.add(name).set(in.getText());
    }
  }

  private void xml() throws MalformedException {
    // The JDK's own parser, whatever the class path offers. Its factory is not thread-safe.
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    try {
      XMLStreamReader in = factory.createXMLStreamReader(new StringReader(text));
      while (in.hasNext()) {
        if (in.next() == XMLStreamConstants.START_ELEMENT) {
          Element root = root();
          root.add("resourceType").set(local(in.getLocalName()));
          content(in, root, 1);
        }
      }
    } catch (XMLStreamException e) {
      Location at = e.getLocation();
      throw broken(
          "the XML is not well-formed"
              + (at == null ? "" : at(at.getLineNumber(), at.getColumnNumber())));
    } catch (RuntimeException e) {
      // Some malformed DOCTYPEs make the JDK's parser fail to find its own error message.
      throw broken("the XML is not well-formed");
    }
  }

  private void content(XMLStreamReader in, Element element, int depth)
      throws XMLStreamException, MalformedException {
    count(depth);
    for (int i = 0; i < in.getAttributeCount(); i++) {
      switch (in.getAttributeLocalName(i)) {
        case "value" -> element.set(in.getAttributeValue(i));
        case "url" -> element.add("url").set(in.getAttributeValue(i));
        default -> {}
      }
    }
    for (int event = in.next(); event != XMLStreamConstants.END_ELEMENT; event = in.next()) {
      if (event == XMLStreamConstants.START_ELEMENT) {
        String name = local(in.getLocalName());
        // XML wraps a resource in an element named for its type, where JSON has a property.
        boolean resource = !name.isEmpty() && Character.isUpperCase(name.charAt(0));
        Element child;
        if (!resource) {
          child = element.add(name);
        } else {
          child = element.exists() ? element.add("contained") : element;
          child.add("resourceType").set(name);
        }
        content(in, child, depth + 1);
      }
    }
  }

  private static String local(String name) {
    return name.substring(name.indexOf(':') + 1);
  }

  private Element root() throws MalformedException {
    count(0);
    Element root = Element.root();
    roots.add(root);
    return root;
  }

  private void count(int depth) throws MalformedException {
    if (depth > MAX_DEPTH) {
      throw broken("elements are nested more than " + MAX_DEPTH + " deep");
    }
    if (++elements > MAX_ELEMENTS) {
      throw broken("there are more than " + MAX_ELEMENTS + " elements");
    }
  }

  private void note(MalformedException problem) {
    if (fault == null) {
      fault = problem.fault();
    }
  }

  private static String at(@Nullable JsonLocation location) {
    return location == null ? "" : at(location.getLineNr(), location.getColumnNr());
  }

  private static String at(int line, int column) {
    return " at line " + line + ", column " + column;
  }

  private static MalformedException broken(String problem) {
    return new MalformedException(Fault.of(Fault.Type.STRUCTURE, problem));
  }
}
