package org.alarmgate.camel;

import ca.uhn.hl7v2.HL7Exception;
import ca.uhn.hl7v2.HapiContext;
import ca.uhn.hl7v2.model.Composite;
import ca.uhn.hl7v2.model.ExtraComponents;
import ca.uhn.hl7v2.model.Group;
import ca.uhn.hl7v2.model.Message;
import ca.uhn.hl7v2.model.Primitive;
import ca.uhn.hl7v2.model.Segment;
import ca.uhn.hl7v2.model.Structure;
import ca.uhn.hl7v2.model.Type;
import ca.uhn.hl7v2.model.Variable;
import ca.uhn.hl7v2.parser.EncodingCharacters;
import ca.uhn.hl7v2.parser.PipeParser;
import ca.uhn.hl7v2.util.ReflectionUtil;
import java.util.Objects;
import org.alarmgate.hapi.AlarmgateHapi;
import org.alarmgate.hl7.MalformedException;

/**
 * HAPI HL7v2's messages as text, and back. Load it only if {@link HapiConverters} has found that
 * library.
 */
final class HapiMessages {
  private static final HapiContext CONTEXT = AlarmgateHapi.context();

  private HapiMessages() {}

  /** As HAPI's own encoder does it, but several times faster on samples, and with no validation. */
  static String encode(Object message) {
    try {
      StringBuilder text = new StringBuilder();
      append((Message) message, EncodingCharacters.getInstance((Message) message), text);
      return text.toString();
    } catch (HL7Exception e) {
      throw new IllegalArgumentException("HAPI cannot encode the message", e);
    }
  }

  /** A new message, with the class and the parser of {@code model}. */
  static Object parseLike(Object model, String text) {
    Message original = (Message) model;
    try {
      Message copy =
          ReflectionUtil.instantiateMessage(original.getClass(), original.getParser().getFactory());
      copy.setParser(original.getParser());
      original.getParser().getHapiContext().getPipeParser().parse(copy, text);
      return copy;
    } catch (HL7Exception e) {
      throw new IllegalArgumentException("HAPI cannot parse the annotated message", e);
    }
  }

  /** Of bytes, the encoding is that of MSH-18. */
  static Object parse(Object textOrBytes) {
    try {
      return CONTEXT
          .getPipeParser()
          .parse(
              textOrBytes instanceof byte[] bytes
                  ? new String(bytes, org.alarmgate.hl7.Message.parse(bytes).charset())
                  : textOrBytes.toString());
    } catch (HL7Exception | MalformedException e) {
      throw new IllegalArgumentException("expected an HL7 message", e);
    }
  }

  private static void append(Group group, EncodingCharacters delimiters, StringBuilder text)
      throws HL7Exception {
    for (String name : group.getNames()) {
      for (Structure each : group.getAll(name)) {
        if (each instanceof Group inner) {
          append(inner, delimiters, text);
        } else if (each instanceof Segment segment && !segment.isEmpty()) {
          text.append(
                  segment.getName().equals("OBX")
                      ? observation(segment, delimiters)
                      : PipeParser.encode(segment, delimiters))
              .append('\r');
        }
      }
    }
  }

  private static String observation(Segment row, EncodingCharacters delimiters)
      throws HL7Exception {
    StringBuilder text = new StringBuilder("OBX");
    int end = text.length();
    for (int field = 1; field <= row.numFields(); field++) {
      Type[] repeats = row.getField(field);
      text.append(delimiters.getFieldSeparator());
      int start = text.length();
      for (int i = 0; i < repeats.length; i++) {
        text.append(i == 0 ? "" : delimiters.getRepetitionSeparator());
        Type value = repeats[i] instanceof Variable variable ? variable.getData() : repeats[i];
        if (value instanceof Composite samples && value.getName().equals("NA")) {
          appendSamples(samples, delimiters, text);
        } else {
          text.append(PipeParser.encode(value, delimiters));
        }
      }
      end = text.length() > start ? text.length() : end;
    }
    return text.substring(0, end);
  }

  /** HAPI gives NA a few components, and keeps all further samples as extra ones. */
  private static void appendSamples(
      Composite samples, EncodingCharacters delimiters, StringBuilder text) {
    Type[] first = samples.getComponents();
    ExtraComponents rest = samples.getExtraComponents();
    int end = text.length();
    for (int i = 0; i < first.length + rest.numComponents(); i++) {
      Type sample = i < first.length ? first[i] : rest.getComponent(i - first.length).getData();
      String value =
          sample instanceof Primitive plain
              ? Objects.requireNonNullElse(plain.getValue(), "")
              : PipeParser.encode(sample, delimiters);
      if (i > 0) {
        text.append(delimiters.getComponentSeparator());
      }
      text.append(value);
      end = value.isEmpty() ? end : text.length();
    }
    text.setLength(end);
  }
}
