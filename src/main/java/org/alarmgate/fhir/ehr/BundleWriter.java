package org.alarmgate.fhir.ehr;

import static java.nio.charset.StandardCharsets.UTF_8;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.context.PerformanceOptionsEnum;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.UUID;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmId;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.PatientId;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.fhir.Canonical;
import org.alarmgate.fhir.Values;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Waveform;
import org.hl7.fhir.r4.model.Bundle;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Coding;
import org.hl7.fhir.r4.model.Device;
import org.hl7.fhir.r4.model.DocumentReference;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Provenance;
import org.hl7.fhir.r4.model.Reference;
import org.hl7.fhir.r4.model.Resource;

/**
 * Writes one change of an alarm as an R4 transaction. Every entry is a PUT to an id that follows
 * from the input, so a Bundle is safe to repeat and a later change updates the same resources. The
 * same input gives the same bytes. Safe to call from several threads.
 */
public final class BundleWriter {
  private final FhirContext context = FhirContext.forR4();

  /** Takes HAPI's start-up cost now, so that the first alarm does not. */
  public BundleWriter() {
    // Otherwise HAPI scans every resource type that ours can refer to, which is all of them.
    context.setPerformanceOptions(PerformanceOptionsEnum.DEFERRED_MODEL_SCANNING);
    context.getParserOptions().setAutoContainReferenceTargetsWithNoId(false);
    warmUp();
  }

  /**
   * The Bundle as UTF-8 JSON.
   *
   * @param strip the evidence, possibly none. Each change replaces the alarm's links to it
   */
  public byte[] write(Outcome outcome, List<Waveform> strip) {
    return write(
        outcome,
        strip,
        Optional.empty(),
        outcome.alarm().origin().patient().identifier("MR"),
        Optional.empty());
  }

  /**
   * Likewise, with the strip as a document too if there is a {@code pdf}, and under the identifiers
   * of this patient and visit.
   */
  public byte[] write(
      Outcome outcome,
      List<Waveform> strip,
      Optional<byte[]> pdf,
      Optional<PatientId> patient,
      Optional<PatientId> visit) {
    Reference subject = Values.byIdentifier("Patient", patient);
    Reference encounter = Values.byIdentifier("Encounter", visit);
    Origin origin = outcome.alarm().origin();
    String alarmId = outcome.alarmId().toString();
    String change = Integer.toString(outcome.sequence());
    Bundle bundle = new Bundle().setType(Bundle.BundleType.TRANSACTION);
    bundle.getMeta().addProfile(Canonical.structure("alarm-bundle"));

    Observation alarm = AlarmObservation.of(outcome).setSubject(subject).setEncounter(encounter);
    Provenance provenance = provenance(outcome).addTarget(put(bundle, alarm, outcome.alarmId()));
    Reference device = put(bundle, device(origin), deviceId(origin));
    alarm.setDevice(device);
    ZoneOffset offset = outcome.onset().getOffset();
    for (int i = 0; i < strip.size(); i++) {
      if (StripObservation.isWritable(strip.get(i))) {
        Observation channel =
            StripObservation.of(strip.get(i), offset).setSubject(subject).setEncounter(encounter);
        Reference link =
            put(bundle, channel.setDevice(device), id("strip", alarmId, Integer.toString(i)));
        alarm.addDerivedFrom(link);
        provenance.addEntity().setRole(Provenance.ProvenanceEntityRole.SOURCE).setWhat(link);
      }
    }
    if (pdf.isPresent()) {
      DocumentReference document = StripDocument.of(outcome, pdf.get()).setSubject(subject);
      document.getContext().addEncounter(encounter);
      alarm.addDerivedFrom(put(bundle, document, id("document", alarmId)));
    }
    put(bundle, provenance, id("provenance", alarmId, change));
    return context.newJsonParser().encodeResourceToString(bundle).getBytes(UTF_8);
  }

  /** The server's base is not known here, so entries refer to each other by URN. */
  private static Reference put(Bundle bundle, Resource resource, UUID id) {
    resource.setId(id.toString());
    bundle
        .addEntry()
        .setFullUrl("urn:uuid:" + id)
        .setResource(resource)
        .getRequest()
        .setMethod(Bundle.HTTPVerb.PUT)
        .setUrl(resource.fhirType() + "/" + id);
    return new Reference("urn:uuid:" + id);
  }

  private static Device device(Origin origin) {
    Device device = new Device();
    String id = Values.text(origin.device());
    if (!id.isEmpty()) {
      device.addIdentifier().setSystem(Canonical.identifiers("device")).setValue(id);
    }
    String sender = Values.text(origin.sender());
    device
        .addDeviceName()
        .setType(Device.DeviceNameType.OTHER)
        .setName(sender.isEmpty() ? "Unnamed monitor" : sender);
    return device;
  }

  /** A monitor without an id is known by its bed. */
  private static UUID deviceId(Origin origin) {
    String bed = origin.device().isEmpty() ? origin.bed().toString() : "";
    return id("device", origin.sender(), origin.device(), bed);
  }

  private static Provenance provenance(Outcome outcome) {
    Provenance provenance = new Provenance();
    provenance.getMeta().addProfile(Canonical.structure("alarm-provenance"));
    provenance.setRecordedElement(Values.instant(outcome.decidedAt()));
    String model = Values.text(outcome.assessment().model());
    Reference who = new Reference().setType("Device").setDisplay("Alarmgate");
    if (!model.isEmpty()) {
      who.setDisplay(model)
          .getIdentifier()
          .setSystem(Canonical.identifiers("model"))
          .setValue(model);
    }
    Coding role =
        new Coding(
            "http://terminology.hl7.org/CodeSystem/provenance-participant-type", "assembler", null);
    provenance.addAgent().setType(new CodeableConcept(role)).setWho(who);
    return provenance;
  }

  /** Each part carries its length, so that different parts never spell the same name. */
  private static UUID id(String... parts) {
    StringBuilder name = new StringBuilder(Canonical.BASE);
    for (String part : parts) {
      name.append('/').append(part.length()).append(':').append(part);
    }
    return UUID.nameUUIDFromBytes(name.toString().getBytes(UTF_8));
  }

  /** Writes every type that a real Bundle has, which also finishes HAPI's lazy scanning of them. */
  private void warmUp() {
    OffsetDateTime time = Instant.EPOCH.atOffset(ZoneOffset.UTC);
    OptionalDouble one = OptionalDouble.of(1);
    Code code = Code.mdc(1, "-");
    Alarm alarm =
        new Alarm(
            new Origin("-", "-", new Bed("-", "-", "-", "-"), new Patient("-", "-")),
            new AlarmId("-", true, "-"),
            Kind.OTHER,
            code,
            "-",
            new Measurement(code, one, code, one, one),
            Priority.NONE,
            Phase.END,
            AlarmState.INACTIVE,
            Optional.of(time));
    Outcome outcome =
        new Outcome(
            new UUID(0, 0),
            1,
            alarm,
            time,
            Optional.of(time),
            new Assessment(Verdict.UNCERTAIN, one, "-", "-"),
            Action.FORWARDED,
            Duration.ZERO,
            Instant.EPOCH);
    Channel channel = new Channel(Channel.Type.ECG, "II");
    write(
        outcome,
        List.of(new Waveform(channel, Instant.EPOCH, 1, new float[1])),
        Optional.of(new byte[1]),
        alarm.origin().patient().identifier(""),
        Optional.empty());
  }
}
