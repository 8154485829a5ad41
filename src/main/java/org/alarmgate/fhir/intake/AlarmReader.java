package org.alarmgate.fhir.intake;

import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmId;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.EventReading;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.alarm.Words;
import org.alarmgate.fhir.Canonical;
import org.alarmgate.fhir.Element;
import org.alarmgate.fhir.MalformedException;
import org.alarmgate.fhir.ResourceTypes;

/** Reads one alarm in any of the forms that FHIR senders use, R4 having no standard one. */
final class AlarmReader {
  /** Begins the id that we give a resource that came without one. It names no alarm. */
  static final String UNNAMED = "unnamed-";

  /** Used as alarms by agreement, and told from their other uses by an MDC event code. */
  private static final Set<String> CARRIERS =
      Set.of("Communication", "Flag", "DetectedIssue", "Basic");

  private static final String KINDS = Canonical.codeSystem("alarm-kind");

  private final Element resource;
  private final Origin origin;
  private final ZoneId zone;
  private final AlarmDefects defects;

  AlarmReader(Element resource, Origin origin, ZoneId zone, AlarmDefects defects) {
    this.resource = resource;
    this.origin = origin;
    this.zone = zone;
    this.defects = defects;
  }

  /** A DeviceAlert in the shape of any ballot, or another resource that is used like one. */
  static boolean isAlert(Element resource) {
    return resource.is("DeviceAlert")
        || ((CARRIERS.contains(resource.type()) || isUntyped(resource))
            && isEvent(eventConcept(resource)));
  }

  /** With its type missing or misspelt, a resource may be of any type that carries alarms. */
  private static boolean isUntyped(Element resource) {
    return !ResourceTypes.isKnown(resource.type())
        && !resource.is("DeviceAlert")
        && !resource.is("Observation");
  }

  /** An Observation of our profile, or one whose code is an MDC event. */
  static boolean isAlarmObservation(Element resource) {
    return resource.is("Observation")
        && (isEvent(resource.get("code"))
            || resource.all("category").stream()
                .anyMatch(category -> DataTypes.term(category, "category").equals("alarm"))
            || resource.get("meta").all("profile").stream()
                .map(profile -> profile.text().replaceFirst("\\|.*", ""))
                .anyMatch(Canonical.structure("alarm")::equals));
  }

  /** The components that are marked as being in alarm, else the Observation itself if it is. */
  static List<Element> holdersInAlarm(Element resource) {
    if (!(resource.is("Observation") || isUntyped(resource))
        || ObservationReader.isWithdrawn(resource)) {
      return List.of();
    }
    List<Element> components =
        resource.all("component").stream().filter(AlarmReader::isInAlarm).toList();
    return components.isEmpty() && isInAlarm(resource) ? List.of(resource) : components;
  }

  /** The mark of the point-of-care and personal health guides. */
  private static boolean isInAlarm(Element holder) {
    return DataTypes.words(holder.all("interpretation")).contains("in-alarm");
  }

  /** The resources that an alarm gives as its evidence. */
  static List<Element> evidence(Element resource) {
    return Stream.of("derivedFrom", "about", "hasMember")
        .flatMap(name -> resource.few(name).stream())
        .map(from -> from.get("observation").exists() ? from.get("observation") : from)
        .toList();
  }

  /** Where the resource has no id, {@code urlId} is the one it was PUT to. */
  Alarm alert(String urlId, AlarmSources sources) throws MalformedException {
    if (isUntyped(resource)) {
      defects.add(
          "the alarm has no resource type", resource.get("resourceType").expected("a type"));
    }
    Element condition = resource.get("condition").exists() ? resource.get("condition") : resource;
    Element concept = eventConcept(resource);
    Code event = event(concept);
    String text = resource.get("label").exists() ? resource.text("label") : concept.text("text");
    if (text.isEmpty()) {
      text = resource.get("payload").text("contentString");
    }
    boolean technical = DataTypes.word(resource.get("type")).equals("technical");
    Kind kind = technical ? Kind.TECHNICAL : kind(concept, event, text);
    Phase phase = defects.read("status", this::alertPhase, Phase.PRESENT);
    String presence = DataTypes.word(condition.get("presence"));
    if (presence.equals("true") && DataTypes.word(resource.get("status")).equals("completed")) {
      defects.add("the alarm is completed but its condition is still present");
    }
    boolean latched =
        resource.few("signal").stream()
            .anyMatch(signal -> DataTypes.word(signal.get("presence")).equals("latched"));
    AlarmState state = presence.equals("false") ? AlarmState.INACTIVE : AlarmState.ACTIVE;
    Element when =
        condition.first(
            "occurrence", "occurrenceDateTime", "occurrencePeriod", "timing", "period", "sent");
    return new Alarm(
        origin,
        id(urlId),
        kind,
        event,
        text,
        defects.read(
            "measurement",
            () -> sources.of(resource, condition, origin.patient()),
            Measurement.NONE),
        priority(resource.first("priority", "severity"), kind),
        phase,
        phase.closes() ? AlarmState.INACTIVE : latched ? AlarmState.LATCHED : state,
        time(phase.closes() ? when.get("end") : DataTypes.start(when)));
  }

  Alarm observation(String urlId) throws MalformedException {
    Map<String, Element> parts = new HashMap<>();
    for (Element component : resource.few("component")) {
      parts.putIfAbsent(DataTypes.term(component.get("code"), "alarm-attribute"), component);
    }
    Function<String, Element> part = name -> parts.getOrDefault(name, Element.root());
    Function<String, Element> coded =
        name -> part.apply(name).first("valueCodeableConcept", "valueString");
    // As in PCD-04, the code may say only "alarm" and the value which one.
    boolean inValue =
        Mdc.eventNumber(event(resource.get("code"))) == Mdc.number(Mdc.ALARM)
            && resource.get("valueCodeableConcept").exists();
    Element concept = resource.get(inValue ? "valueCodeableConcept" : "code");
    Code event = event(concept);
    Kind kind = kind(concept, event, concept.text("text"));
    Element when = ObservationReader.when(resource);
    Phase phase = defects.read("phase", () -> phase(coded.apply("phase"), when), Phase.PRESENT);
    Element value = part.apply("source-value");
    Measurement source =
        defects.read(
            "measurement",
            () ->
                DataTypes.measurement(
                    DataTypes.code(coded.apply("source")),
                    value.get("valueQuantity"),
                    value.get("referenceRange")),
            Measurement.NONE);
    // A gateway has passed on all that the monitor said; the rest of the resource is its own.
    boolean relayed = parts.containsKey("sequence");
    Element report = resource.extension(Canonical.structure("monitor-report"));
    AlarmId id =
        new AlarmId(
            Origins.part(report, "alarmId"),
            report.extension("isReference").text("valueBoolean").equals("true"),
            Origins.part(report, "branch"));
    Element time = report.extension("time").get("valueDateTime");
    if (!time.exists() && !relayed) {
      time = phase.closes() ? when.get("end") : DataTypes.start(when);
    }
    return new Alarm(
        origin,
        relayed || !id.value().isEmpty() ? id : id(urlId),
        kind,
        event,
        concept.text("text"),
        source,
        priority(coded.apply("priority"), kind),
        phase,
        Words.parse(AlarmState.class, DataTypes.word(coded.apply("state")))
            .orElse(phase.closes() ? AlarmState.INACTIVE : AlarmState.ACTIVE),
        time(time));
  }

  /** Nothing will say when such an alarm is over, so each one stands alone. */
  Alarm inAlarm(Element holder) {
    Measurement source =
        defects.read(
            "measurement",
            () -> ObservationReader.measurement(holder),
            Measurement.of(ObservationReader.code(holder)));
    double value = source.value().orElse(Double.NaN);
    List<String> flags = DataTypes.words(holder.few("interpretation"));
    Kind kind = Kind.OTHER;
    if (value < source.low().orElse(Double.NaN) || flags.contains("l") || flags.contains("ll")) {
      kind = Kind.LIMIT_LOW;
    } else if (value > source.high().orElse(Double.NaN)
        || flags.contains("h")
        || flags.contains("hh")) {
      kind = Kind.LIMIT_HIGH;
    }
    return new Alarm(
        origin,
        new AlarmId(id("").value(), false, ""),
        kind,
        Mdc.event(kind),
        ObservationReader.notice(holder),
        source,
        Priority.NONE,
        Phase.START_ONLY,
        AlarmState.ACTIVE,
        time(DataTypes.start(ObservationReader.when(resource))));
  }

  private static Element eventConcept(Element resource) {
    Element usual = resource.get("condition").get("code");
    Element code = usual.exists() ? usual : resource.get("code");
    return Stream.concat(
            Stream.of(code),
            Stream.of("category", "reasonCode", "topic").flatMap(n -> resource.few(n).stream()))
        .filter(AlarmReader::isEvent)
        .filter(concept -> !resource.is("DeviceAlert") || !code.exists())
        .findFirst()
        .orElse(code);
  }

  /** MDC's partition 3 is its events. */
  private static boolean isEvent(Element concept) {
    return DataTypes.codes(concept).stream()
        .anyMatch(
            code ->
                (code.system().equals("MDC") && Mdc.number(code) >> 16 == 3)
                    || code.system().equals(KINDS)
                    || Mdc.kind(code).isPresent());
  }

  private static Code event(Element concept) {
    List<Code> codes =
        DataTypes.codes(concept).stream().filter(code -> !code.system().equals(KINDS)).toList();
    return codes.stream()
        .filter(code -> Mdc.kind(code).isPresent())
        .findFirst()
        .orElseGet(() -> DataTypes.preferMdc(codes));
  }

  private Kind kind(Element concept, Code event, String text) throws MalformedException {
    Optional<Kind> stated = Words.parse(Kind.class, DataTypes.term(concept, "alarm-kind"));
    if (stated.isEmpty() && event.isEmpty() && text.isEmpty()) {
      throw concept.expected("the alarm's event code");
    }
    EventReading reading = EventReading.of(event, text);
    Kind kind = stated.or(reading::kind).orElse(Kind.OTHER);
    // The wrong model would judge it, and the wrong rule hold it.
    if (DataTypes.codes(concept).stream()
        .flatMap(code -> Mdc.kind(code).stream())
        .anyMatch(other -> other.isArrhythmia() && other != kind)) {
      defects.add("the alarm's codes name different conditions");
    }
    reading.unscoredReason().ifPresent(defects::add);
    return kind;
  }

  private Phase alertPhase() throws MalformedException {
    Element status = resource.get("status");
    return switch (resource.all("status").size() > 1 ? "" : DataTypes.word(status)) {
      case "in-progress", "active", "preliminary" -> Phase.PRESENT;
      case "completed", "entered-in-error", "inactive", "stopped" -> Phase.END;
      case "unknown" -> {
        defects.add("the sender does not know the alarm's status");
        yield Phase.PRESENT;
      }
      default -> throw status.expected("in-progress, completed or entered-in-error");
    };
  }

  private Phase phase(Element stated, Element when) throws MalformedException {
    if (stated.exists()) {
      return Words.parse(Phase.class, DataTypes.word(stated))
          .orElseThrow(() -> stated.expected("a phase such as start, continue or end"));
    }
    if (ObservationReader.isWithdrawn(resource)) {
      return Phase.END;
    }
    if (!DataTypes.word(resource.get("status")).equals("final")) {
      return Phase.PRESENT;
    }
    return when.get("end").exists() ? Phase.END : Phase.START_ONLY;
  }

  /** The identifier outlasts the id, which a server may assign after the first message. */
  private AlarmId id(String urlId) {
    String id =
        Stream.of(resource.get("identifier").text("value"), resource.text("id"), urlId)
            .filter(value -> !value.isEmpty() && !value.startsWith(UNNAMED))
            .findFirst()
            .orElse("");
    return new AlarmId(id, !id.isEmpty(), "");
  }

  private Priority priority(Element stated, Kind kind) {
    return switch (DataTypes.word(stated)) {
      case "high", "ph", "stat" -> Priority.HIGH;
      case "medium", "pm", "moderate", "asap", "urgent" -> Priority.MEDIUM;
      case "low", "pl", "routine" -> Priority.LOW;
      case "info", "none", "pn" -> Priority.NONE;
      default -> {
        if (stated.exists()) {
          defects.add(
              "the alarm's priority cannot be read", stated.expected("high, medium, low or info"));
        }
        yield kind.isArrhythmia() ? Priority.HIGH : Priority.NONE;
      }
    };
  }

  private Optional<OffsetDateTime> time(Element dateTime) {
    return defects.read("time", () -> DataTypes.time(dateTime, zone), Optional.empty());
  }
}
