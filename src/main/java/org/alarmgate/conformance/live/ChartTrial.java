package org.alarmgate.conformance.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.PatientId;
import org.alarmgate.conformance.Place;
import org.alarmgate.fhir.Canonical;
import org.alarmgate.fhir.ehr.BundleWriter;
import org.alarmgate.fhir.ehr.EhrAuth;
import org.alarmgate.fhir.ehr.EhrClient;
import org.alarmgate.fhir.ehr.EhrOptions;

/**
 * Files an alarm as the gateway does, and then looks for it as a clinician's screen would: by its
 * patient.
 */
final class ChartTrial {
  private static final PatientId SIMULATED =
      new PatientId("SIMULATED", "KIT", Canonical.identifiers("conformance-patient"), "MR");
  private static final Place PLACE = new Place("an alarm is read back by its patient", 0, "", "");

  private ChartTrial() {}

  /**
   * With no {@code given} patient, the server is asked to create a simulated one. {@code headers}
   * go with that.
   */
  static void run(
      Session session,
      URI base,
      Map<String, String> headers,
      EhrAuth auth,
      Optional<PatientId> given,
      Outcome outcome)
      throws InterruptedException {
    if (given.isEmpty()) {
      createPatient(session, base, headers);
    }
    PatientId patient = given.orElse(SIMULATED);
    byte[] bundle =
        new BundleWriter()
            .write(outcome, List.of(), Optional.empty(), Optional.of(patient), Optional.empty());
    EhrOptions options = new EhrOptions(true, Map.of(), EhrOptions.Write.AUTO, Set.of());
    try (EhrClient ehr =
        new EhrClient(
            base, session.timeout(), auth, options, session.clock(), HttpClient.newBuilder())) {
      if (!session
          .counts()
          .check(
              "drive.patient",
              isFound(ehr, patient),
              PLACE,
              "one Patient with the identifier",
              "none, or several")) {
        return;
      }
      String actual;
      try {
        // Twice, as after a crash.
        for (int copy = 0; copy < 2; copy++) {
          var unused = ehr.post(bundle);
        }
        actual = ehr.countInChart(patient, outcome.alarmId()) + " found";
      } catch (DeliveryException e) {
        actual = String.valueOf(e.getMessage());
      }
      session.counts().check("drive.chart", actual.equals("1 found"), PLACE, "1 found", actual);
    }
  }

  private static boolean isFound(EhrClient ehr, PatientId patient) {
    try {
      return ehr.findsPatient(patient);
    } catch (DeliveryException e) {
      return false;
    }
  }

  private static void createPatient(Session session, URI base, Map<String, String> headers)
      throws InterruptedException {
    Map<String, String> conditional = new HashMap<>(headers);
    conditional.put(
        "If-None-Exist",
        "identifier=" + URLEncoder.encode(SIMULATED.system() + "|" + SIMULATED.value(), UTF_8));
    ObjectNode patient = JsonNodeFactory.instance.objectNode().put("resourceType", "Patient");
    patient
        .putArray("identifier")
        .addObject()
        .put("system", SIMULATED.system())
        .put("value", SIMULATED.value());
    patient.putArray("name").addObject().put("family", "TEST").putArray("given").add("Simulated");
    var unused =
        new HttpPoster(
                base.resolve(base.getRawPath().replaceFirst("/$", "") + "/Patient"),
                session.timeout(),
                conditional)
            .post(List.of(patient.toString().getBytes(UTF_8)), false);
  }
}
