package org.alarmgate.fhir.ehr;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.alarmgate.alarm.PatientId;
import org.alarmgate.alarm.Words;
import org.alarmgate.fhir.Values;
import org.alarmgate.input.Value;

/**
 * How alarms are filed in one EHR.
 *
 * @param lookup whether to look for its own Patient, Encounter and Location
 * @param systems by assigning authority; the empty one is for identifiers that name none
 * @param resources the types to write; empty for all that it takes
 */
public record EhrOptions(
    boolean lookup, Map<String, String> systems, Write write, Set<String> resources) {
  public static final List<String> RESOURCES =
      List.of("Observation", "DocumentReference", "Device", "Provenance");

  /** Each Bundle is posted as it is. */
  public static final EhrOptions AS_GIVEN =
      new EhrOptions(false, Map.of(), Write.TRANSACTION, Set.copyOf(RESOURCES));

  /** Stands for the empty authority in a setting. */
  private static final String NO_AUTHORITY = "none";

  /** How the resources of a Bundle are written. */
  public enum Write {
    /** As its CapabilityStatement allows. */
    AUTO,
    /** In one transaction, under ids that the gateway chooses. */
    TRANSACTION,
    /** One by one, under ids that the EHR chooses. */
    SINGLE;

    @Override
    public String toString() {
      return Words.of(this);
    }
  }

  /** From {@code HOSP=urn:oid:1.2.3.4, CLINIC=https://clinic.example/mrn}. */
  public static Map<String, String> systems(Value setting) {
    Map<String, String> systems = new HashMap<>();
    for (Value pair : items(setting)) {
      String[] parts = pair.text().split("\\s*=\\s*", 2);
      String system =
          parts.length < 2 ? "" : PatientId.isOid(parts[1]) ? PatientId.OID + parts[1] : parts[1];
      if (parts[0].isEmpty() || !Values.isSystem(system)) {
        throw pair.expected(
            "AUTHORITY=SYSTEM, such as HOSP=urn:oid:1.2.3.4 or HOSP=https://hospital.example/mrn");
      }
      if (systems.put(parts[0].equals(NO_AUTHORITY) ? "" : parts[0], system) != null) {
        throw pair.error("names the authority " + parts[0] + " twice");
      }
    }
    return Map.copyOf(systems);
  }

  public static Set<String> resources(Value setting) {
    Set<String> types =
        items(setting).stream()
            .map(item -> item.choice(RESOURCES, type -> type))
            .collect(Collectors.toUnmodifiableSet());
    if (!types.isEmpty()
        && !types.contains("Observation")
        && !types.contains("DocumentReference")) {
      throw setting.expected("Observation or DocumentReference among them");
    }
    return types;
  }

  private static List<Value> items(Value setting) {
    return Arrays.stream(setting.text().split(",", -1))
        .filter(item -> !item.isBlank())
        .map(item -> new Value(setting.place(), item.strip()))
        .toList();
  }
}
