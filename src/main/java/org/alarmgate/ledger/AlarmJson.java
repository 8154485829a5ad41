package org.alarmgate.ledger;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.SQLException;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmId;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.PatientId;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.alarm.Words;

/**
 * An alarm as the ledger stores it. Spelt out, so that renaming a field cannot change the format.
 */
public final class AlarmJson {
  private static final ObjectMapper JSON = new ObjectMapper();

  private AlarmJson() {}

  public static String write(Alarm alarm) {
    Origin origin = alarm.origin();
    ObjectNode json = JSON.createObjectNode();
    json.put("sender", origin.sender()).put("device", origin.device());
    json.putArray("bed")
        .add(origin.bed().unit())
        .add(origin.bed().room())
        .add(origin.bed().bed())
        .add(origin.bed().facility());
    json.putArray("patient").add(origin.patient().id()).add(origin.patient().authority());
    if (!isPlain(origin.patient())) {
      json.put("identifiers", identifiers(origin.patient()));
    }
    json.putArray("id")
        .add(alarm.id().value())
        .add(alarm.id().isReference())
        .add(alarm.id().branch());
    json.put("kind", alarm.kind().toString()).put("text", alarm.text());
    json.put("priority", alarm.priority().toString())
        .put("phase", alarm.phase().toString())
        .put("state", alarm.state().toString());
    alarm.time().ifPresent(time -> json.put("time", time.toString()));
    if (alarm.training()) {
      json.put("training", true);
    }
    put(json, "event", alarm.event());
    put(json, "source", alarm.source().code());
    put(json, "unit", alarm.source().unit());
    alarm.source().value().ifPresent(value -> json.put("value", value));
    alarm.source().low().ifPresent(low -> json.put("low", low));
    alarm.source().high().ifPresent(high -> json.put("high", high));
    return json.toString();
  }

  /** Whether its number and authority are all there is to it. */
  private static boolean isPlain(Patient patient) {
    return patient.equals(new Patient(patient.id(), patient.authority()));
  }

  /** All of a patient's, as a text that is kept beside the best one's number and authority. */
  public static String identifiers(Patient patient) {
    ArrayNode all = JSON.createArrayNode();
    patient
        .identifiers()
        .forEach(
            id ->
                all.addArray().add(id.value()).add(id.namespace()).add(id.system()).add(id.type()));
    return all.toString();
  }

  /** The text of {@link #identifiers} may be empty, as in the ledger's formats before 5. */
  public static Patient patient(String id, String authority, String identifiers)
      throws SQLException {
    if (identifiers.isEmpty()) {
      return new Patient(id, authority);
    }
    List<PatientId> all = new ArrayList<>();
    parse(identifiers)
        .forEach(
            parts ->
                all.add(
                    new PatientId(
                        parts.path(0).asText(),
                        parts.path(1).asText(),
                        parts.path(2).asText(),
                        parts.path(3).asText())));
    return new Patient(all);
  }

  private static JsonNode parse(String text) throws SQLException {
    try {
      return JSON.readTree(text);
    } catch (JsonProcessingException e) {
      // Not chained: the parser's message quotes the alarm (S11).
      throw new SQLException("a stored alarm is not valid JSON");
    }
  }

  public static Alarm read(String text) throws SQLException {
    JsonNode json = parse(text);
    Bed bed =
        new Bed(
            part(json, "bed", 0), part(json, "bed", 1), part(json, "bed", 2), part(json, "bed", 3));
    Patient patient =
        patient(
            part(json, "patient", 0), part(json, "patient", 1), json.path("identifiers").asText());
    return new Alarm(
        new Origin(json.path("sender").asText(), json.path("device").asText(), bed, patient),
        new AlarmId(part(json, "id", 0), json.path("id").path(1).asBoolean(), part(json, "id", 2)),
        word(Kind.class, json.path("kind").asText()),
        code(json, "event"),
        json.path("text").asText(),
        new Measurement(
            code(json, "source"),
            number(json, "value"),
            code(json, "unit"),
            number(json, "low"),
            number(json, "high")),
        word(Priority.class, json.path("priority").asText()),
        word(Phase.class, json.path("phase").asText()),
        word(AlarmState.class, json.path("state").asText()),
        json.has("time")
            ? Optional.of(OffsetDateTime.parse(json.path("time").asText()))
            : Optional.empty(),
        json.path("training").asBoolean());
  }

  public static <E extends Enum<E>> E word(Class<E> type, String text) throws SQLException {
    return Words.parse(type, text)
        .orElseThrow(() -> new SQLException("unknown " + type.getSimpleName() + " in the ledger"));
  }

  private static void put(ObjectNode json, String name, Code code) {
    json.putArray(name).add(code.id()).add(code.name()).add(code.system());
  }

  private static Code code(JsonNode json, String name) {
    return new Code(part(json, name, 0), part(json, name, 1), part(json, name, 2));
  }

  private static String part(JsonNode json, String name, int index) {
    return json.path(name).path(index).asText();
  }

  private static OptionalDouble number(JsonNode json, String name) {
    return json.has(name) ? OptionalDouble.of(json.path(name).asDouble()) : OptionalDouble.empty();
  }
}
