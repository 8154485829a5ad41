package org.alarmgate.fhir.intake;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.fhir.Canonical;
import org.alarmgate.fhir.Element;
import org.alarmgate.fhir.MalformedException;
import org.alarmgate.fhir.Values;

/** FHIR's data types in the gateway's vocabulary: the way back from {@link Values}. */
final class DataTypes {
  private static final int MAX_NUMBER_CHARS = 64;
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(?:\\d+(?:\\.\\d*)?|\\.\\d+)(?:[eE][+-]?\\d+)?");
  private static final Pattern TIME =
      Pattern.compile(
          "(\\d{4}-\\d\\d-\\d\\d)[Tt ](\\d\\d:\\d\\d:\\d\\d(?:\\.\\d{1,9})?)\\d*"
              + " ?([Zz]|[+-]\\d\\d(?::?\\d\\d)?)?");
  private static final String TABLES = Canonical.identifiers("table/");

  /** By their names in HL7 table 0396. The core ECG example writes MDC as an OID. */
  private static final Map<String, String> SYSTEMS =
      Map.ofEntries(
          Map.entry(Canonical.MDC, "MDC"),
          Map.entry("urn:oid:2.16.840.1.113883.6.24", "MDC"),
          Map.entry(Canonical.UCUM, "UCUM"),
          Map.entry("http://loinc.org", "LN"),
          Map.entry("http://snomed.info/sct", "SCT"),
          Map.entry(TABLES + "unnamed", ""));

  private DataTypes() {}

  /** NaN unless the text is a finite decimal. */
  static double decimal(String text) {
    boolean plain = text.length() <= MAX_NUMBER_CHARS && DECIMAL.matcher(text).matches();
    double number = plain ? Double.parseDouble(text) : Double.NaN;
    return Double.isFinite(number) ? number : Double.NaN;
  }

  static OptionalDouble number(Element decimal) throws MalformedException {
    if (!decimal.exists()) {
      return OptionalDouble.empty();
    }
    double number = decimal(decimal.value());
    if (Double.isNaN(number)) {
      throw decimal.expected("a decimal number");
    }
    return OptionalDouble.of(number);
  }

  /** A time to the second at least. FHIR demands an offset; without one it is in {@code zone}. */
  static Optional<OffsetDateTime> time(Element dateTime, ZoneId zone) throws MalformedException {
    if (!dateTime.exists()) {
      return Optional.empty();
    }
    Matcher parts = TIME.matcher(dateTime.text());
    if (!parts.matches()) {
      throw dateTime.expected("a time of the form YYYY-MM-DDThh:mm:ss+zz:zz");
    }
    try {
      LocalDateTime local = LocalDateTime.parse(parts.group(1) + "T" + parts.group(2));
      String offset = parts.group(3);
      return Optional.of(
          local
              .atZone(offset == null ? zone : ZoneOffset.of(offset.toUpperCase(Locale.ROOT)))
              .toOffsetDateTime());
    } catch (DateTimeException e) {
      throw dateTime.expected("a date, time and offset that exist");
    }
  }

  /** The start of an element that is either a Period or a time. */
  static Element start(Element when) {
    return when.value().isEmpty() && when.first("start", "end").exists() ? when.get("start") : when;
  }

  /** The codings of a CodeableConcept; a bare Coding or code counts as its only one. */
  static List<Code> codes(Element concept) {
    if (!concept.value().isEmpty()) {
      return List.of(new Code(concept.text(), "", ""));
    }
    List<Element> codings = concept.get("code").exists() ? List.of(concept) : concept.few("coding");
    return codings.stream()
        .map(coding -> new Code(coding.text("code"), coding.text("display"), system(coding)))
        .filter(code -> !code.isEmpty())
        .toList();
  }

  /** The MDC coding if there is one, else the first. */
  static Code code(Element concept) {
    return preferMdc(codes(concept));
  }

  static Code preferMdc(List<Code> codes) {
    return codes.stream()
        .filter(code -> code.system().equals("MDC"))
        .findFirst()
        .orElse(codes.isEmpty() ? Code.NONE : codes.get(0));
  }

  /** The codes in lower case, whatever their system: the ballots have moved the systems. */
  static List<String> words(List<Element> concepts) {
    return concepts.stream()
        .flatMap(concept -> codes(concept).stream())
        .map(code -> code.id().toLowerCase(Locale.ROOT))
        .toList();
  }

  static String word(Element concept) {
    return words(List.of(concept)).stream().findFirst().orElse("");
  }

  /** The code that a concept has from one of our own code systems; empty if none. */
  static String term(Element concept, String codeSystem) {
    String system = Canonical.codeSystem(codeSystem);
    return concept.few("coding").stream()
        .filter(coding -> coding.get("system").value().equals(system))
        .map(coding -> coding.text("code"))
        .findFirst()
        .orElse("");
  }

  static Code unit(Element quantity) {
    return new Code(quantity.text("code"), quantity.text("unit"), system(quantity));
  }

  /** A Quantity and the Range of its alarm limits; either may be absent. */
  static Measurement measurement(Code code, Element quantity, Element limits)
      throws MalformedException {
    Code unit =
        Stream.of(quantity, limits.get("low"), limits.get("high"))
            .map(DataTypes::unit)
            .filter(stated -> !stated.isEmpty())
            .findFirst()
            .orElse(Code.NONE);
    return new Measurement(
        code,
        number(quantity.value().isEmpty() ? quantity.get("value") : quantity),
        unit,
        number(limits.get("low").get("value")),
        number(limits.get("high").get("value")));
  }

  static String unescape(String text) {
    try {
      return Values.text(URLDecoder.decode(text, UTF_8));
    } catch (IllegalArgumentException notEscaped) {
      return text;
    }
  }

  private static String system(Element coded) {
    String system = coded.text("system");
    return SYSTEMS.getOrDefault(
        system, system.startsWith(TABLES) ? unescape(system.substring(TABLES.length())) : system);
  }
}
