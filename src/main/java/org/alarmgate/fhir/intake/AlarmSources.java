package org.alarmgate.fhir.intake;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Patient;
import org.alarmgate.fhir.Element;
import org.alarmgate.fhir.MalformedException;

/** Finds the measurement that raised an alert among the resources of one body. */
final class AlarmSources {
  private record Measured(Code code, Element quantity) {}

  /** An Observation's quantities by their code; its own is under the empty code as well. */
  private record Cited(Patient patient, Map<String, Measured> quantities) {}

  private final References references;
  private final Origins origins;

  /** Any number of alerts may cite one Observation, which is read once. */
  private final Map<Element, Cited> cited = new HashMap<>();

  AlarmSources(References references, Origins origins) {
    this.references = references;
    this.origins = origins;
  }

  /** The limit that was crossed, and the value where its Observation came in the same body. */
  Measurement of(Element alert, Element condition, Patient patient) throws MalformedException {
    Element from =
        alert.few("derivedFrom").stream()
            .filter(each -> each.first("limit", "component").exists())
            .findFirst()
            .orElse(condition);
    Code named = DataTypes.code(from.get("component"));
    Element limit = from.get("limit");
    for (Element reference : AlarmReader.evidence(alert)) {
      Cited observation = cited.computeIfAbsent(references.resolve(reference), this::read);
      Measured measured = observation.quantities().get(named.id());
      if (measured != null && !observation.patient().contradicts(patient)) {
        return DataTypes.measurement(measured.code(), measured.quantity(), limit);
      }
    }
    return DataTypes.measurement(named, Element.root(), limit);
  }

  private Cited read(Element observation) {
    Map<String, Measured> quantities = new HashMap<>();
    if (observation.get("valueQuantity").exists()) {
      quantities.put("", measured(observation));
    }
    Stream.concat(Stream.of(observation), observation.few("component").stream())
        .map(AlarmSources::measured)
        .filter(each -> each.quantity().exists() && !each.code().id().isEmpty())
        .forEach(each -> quantities.putIfAbsent(each.code().id(), each));
    return new Cited(origins.patient(observation.get("subject")), quantities);
  }

  private static Measured measured(Element holder) {
    return new Measured(ObservationReader.code(holder), holder.get("valueQuantity"));
  }
}
