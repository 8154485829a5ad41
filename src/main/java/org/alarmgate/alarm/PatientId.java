package org.alarmgate.alarm;

import java.util.Set;
import java.util.regex.Pattern;

/**
 * One of a patient's identifiers: a repeat of PID-3, or a FHIR Identifier.
 *
 * @param namespace the local name of who issued it; may be empty
 * @param system who issued it, as a URI such as {@code urn:oid:1.2.3.4}; may be empty
 * @param type from HL7 table 0203, such as {@code MR}, or {@link #MERGED}; may be empty
 */
public record PatientId(String value, String namespace, String system, String type) {
  public static final String OID = "urn:oid:";

  /** The type of an identifier that an ADT A40 has merged into another. */
  public static final String MERGED = "merged";

  private static final Pattern IS_OID = Pattern.compile("[012](\\.(0|[1-9]\\d{0,19})){2,40}");

  /** These say nothing of what a number is, and monitors put them on any. */
  private static final Set<String> GENERAL_TYPES = Set.of("", "PT", "U", MERGED);

  /** Numbers of an account or a visit. A mother and her baby may share one. */
  private static final Set<String> VISIT_TYPES = Set.of("AN", "VN");

  /** What is written for an identifier of no known type, and so means no more than that. */
  public static final String UNTYPED = "PI";

  /** Some senders write the OID in place of the name. */
  public PatientId {
    type = type.equals(UNTYPED) ? "" : type;
    if (system.isEmpty() && isOid(namespace)) {
      system = OID + namespace;
    }
  }

  public static boolean isOid(String text) {
    return !text.isEmpty() && text.charAt(0) <= '2' && IS_OID.matcher(text).matches();
  }

  /** Its type as HL7 has it. */
  public String typeCode() {
    return type.isEmpty() ? UNTYPED : type;
  }

  /** Who issued it, for people: the name, or else the OID. */
  public String authority() {
    return namespace.isEmpty() && system.startsWith(OID)
        ? system.substring(OID.length())
        : namespace;
  }

  /**
   * Lower is better: the medical record number, then any of the patient's own, and an account's
   * last.
   */
  int rank() {
    if (type.equals("MR")) {
      return 0;
    }
    if (type.equals(MERGED)) {
      return 4;
    }
    return GENERAL_TYPES.contains(type) ? 1 : VISIT_TYPES.contains(type) ? 3 : 2;
  }

  boolean matches(PatientId other) {
    return value.equals(other.value) && isComparable(other);
  }

  /**
   * Whether the two may be from one series of numbers. What either leaves out is taken to agree.
   */
  boolean isComparable(PatientId other) {
    if (!type.equals(other.type)
        && !GENERAL_TYPES.contains(type)
        && !GENERAL_TYPES.contains(other.type)) {
      return false;
    }
    boolean bothNamed = !namespace.isEmpty() && !other.namespace.isEmpty();
    // One issuer can have both an OID and a URL.
    boolean alikeSystems =
        !system.isEmpty()
            && !other.system.isEmpty()
            && system.startsWith(OID) == other.system.startsWith(OID);
    return alikeSystems
        ? system.equals(other.system)
        : !bothNamed || namespace.equals(other.namespace);
  }

  /** Keeps the identifier out of logs and errors (S11). */
  @Override
  public String toString() {
    return "PatientId";
  }
}
