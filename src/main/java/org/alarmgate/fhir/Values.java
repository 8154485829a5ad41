package org.alarmgate.fhir;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.net.URLEncoder;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.UUID;
import java.util.regex.Pattern;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.PatientId;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.DateTimeType;
import org.hl7.fhir.r4.model.DecimalType;
import org.hl7.fhir.r4.model.InstantType;
import org.hl7.fhir.r4.model.Period;
import org.hl7.fhir.r4.model.Quantity;
import org.hl7.fhir.r4.model.Reference;

/**
 * Whatever a monitor sent, as valid FHIR data types. An empty input gives an empty element, which
 * HAPI leaves out.
 */
public final class Values {
  private static final int MAX_TEXT_CHARS = 2000;
  private static final int MAX_OFFSET_SECONDS = 14 * 3600;

  /** HAPI's JPA server fails a transaction with a system or unit of over 200 characters. */
  private static final int MAX_CODE_CHARS = 150;

  /** Spaces of every kind, control characters, and the marks that reorder text on a screen. */
  private static final Pattern BLANKS =
      Pattern.compile("[\\p{Cc}\\p{Z}\\u202A-\\u202E\\u2066-\\u2069\\uFEFF]+");

  /** Half a surrogate pair has no UTF-8 form, and XML forbids the other two. */
  private static final Pattern NOT_CHARACTERS = Pattern.compile("[\\p{Cs}\\uFFFE\\uFFFF]");

  private static final Pattern SYSTEM =
      Pattern.compile(
          "urn:oid:[12](\\.(0|[1-9]\\d{0,19})){3,40}|(?!urn:oid:)(https?|urn):[!-~&&[^|]]+");
  private static final Pattern NUMBER = Pattern.compile("\\d{1,10}");
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSxxx", Locale.ROOT);

  private Values() {}

  /** One trimmed line of bounded length, which is valid as a FHIR string and as a code. */
  public static String text(String raw) {
    String line = BLANKS.matcher(head(raw, MAX_TEXT_CHARS)).replaceAll(" ").strip();
    return NOT_CHARACTERS.matcher(line).replaceAll("\uFFFD");
  }

  private static String head(String text, int maxChars) {
    return text.substring(0, Math.min(text.length(), maxChars));
  }

  /** A code from one of our own code systems. */
  public static CodeableConcept term(String codeSystem, Object code) {
    return new CodeableConcept(
        new Coding().setSystem(Canonical.codeSystem(codeSystem)).setCode(code.toString()));
  }

  public static Coding coding(Code code) {
    Coding coding = new Coding().setDisplay(text(code.name()));
    String id = text(head(code.id(), MAX_CODE_CHARS));
    return id.isEmpty() ? coding : coding.setCode(id).setSystem(system(code));
  }

  /** We cannot vouch for a sender's use of any table but MDC, so each gets a URL under ours. */
  private static String system(Code code) {
    String table = text(code.system());
    if (table.equals("MDC") && NUMBER.matcher(text(code.id())).matches()) {
      return Canonical.MDC;
    }
    String name = table.isEmpty() ? "unnamed" : URLEncoder.encode(table, UTF_8).replace("+", "%20");
    Object fitting =
        name.length() > MAX_CODE_CHARS ? UUID.nameUUIDFromBytes(name.getBytes(UTF_8)) : name;
    return Canonical.identifiers("table/" + fitting);
  }

  /** Empty unless there is a finite value. */
  public static Quantity quantity(OptionalDouble value, Code unit) {
    if (value.isEmpty() || !Double.isFinite(value.getAsDouble())) {
      return new Quantity();
    }
    Coding coding = coding(unit);
    return new Quantity()
        .setValueElement(decimal(BigDecimal.valueOf(value.getAsDouble())))
        .setUnit(text(head(unit.name(), MAX_CODE_CHARS)))
        .setSystem(coding.getSystem())
        .setCode(coding.getCode());
  }

  public static Quantity ucum(BigDecimal value, String unit) {
    return new Quantity().setValueElement(decimal(value)).setSystem(Canonical.UCUM).setCode(unit);
  }

  public static DecimalType decimal(BigDecimal value) {
    BigDecimal shortest = value.stripTrailingZeros();
    return new DecimalType(
        Math.abs(shortest.scale()) > 17 ? shortest.toString() : shortest.toPlainString());
  }

  /**
   * A logical reference to a Patient or an Encounter: the EHR owns those, and we know only an
   * identifier.
   */
  public static Reference byIdentifier(String type, Optional<PatientId> id) {
    Reference reference = new Reference();
    id.filter(known -> !text(known.value()).isEmpty())
        .ifPresent(
            known -> {
              reference
                  .setType(type)
                  .getIdentifier()
                  .setValue(text(known.value()))
                  .getAssigner()
                  .setDisplay(text(known.authority()));
              if (isSystem(known.system())) {
                reference.getIdentifier().setSystem(known.system());
              }
            });
    return reference;
  }

  /** Whether FHIR takes this as an Identifier's system. */
  public static boolean isSystem(String uri) {
    return uri.length() <= MAX_CODE_CHARS && SYSTEM.matcher(uri).matches();
  }

  /** Whether FHIR can write the time: it has four-digit years only. */
  public static boolean isWritable(OffsetDateTime time) {
    return time.getYear() > 1 && time.getYear() < 9999;
  }

  /** To the millisecond, in the time's own offset where FHIR allows that one, else in UTC. */
  public static DateTimeType dateTime(OffsetDateTime time) {
    int offset = time.getOffset().getTotalSeconds();
    boolean allowed = offset % 60 == 0 && Math.abs(offset) <= MAX_OFFSET_SECONDS;
    OffsetDateTime shown = allowed ? time : time.withOffsetSameInstant(ZoneOffset.UTC);
    return new DateTimeType(TIME.format(shown.truncatedTo(ChronoUnit.MILLIS)));
  }

  public static InstantType instant(Instant time) {
    return new InstantType(TIME.format(time.atOffset(ZoneOffset.UTC)));
  }

  /** A monitor's clock can step back, but a period may not end before it starts. */
  public static Period period(OffsetDateTime start, Optional<OffsetDateTime> end) {
    Period period = new Period().setStartElement(dateTime(start));
    end.map(time -> time.isBefore(start) || !isWritable(time) ? start : time)
        .ifPresent(time -> period.setEndElement(dateTime(time)));
    return period;
  }
}
