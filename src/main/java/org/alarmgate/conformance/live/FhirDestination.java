package org.alarmgate.conformance.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.net.URI;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.PatientId;
import org.alarmgate.conformance.MessageKind;
import org.alarmgate.conformance.live.Scenario.Trait;
import org.alarmgate.fhir.ehr.BundleWriter;
import org.alarmgate.fhir.ehr.EhrAuth;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Waveform;

/** A FHIR server that takes the gateway's transaction Bundles. */
final class FhirDestination implements Destination {
  private static final String JSON = "application/fhir+json";

  private final Session session;
  private final HttpPoster poster;
  private final BundleWriter writer = new BundleWriter();
  private final ObjectMapper mapper = new ObjectMapper();

  private final URI base;
  private final Map<String, String> headers;
  private final EhrAuth auth;
  private final Optional<PatientId> patient;
  private Optional<Outcome> last = Optional.empty();

  /**
   * The {@code token} may be empty. An alarm is read back from the chart of {@code patient}, or of
   * a simulated one.
   */
  FhirDestination(Session session, URI base, String token, Optional<PatientId> patient) {
    this.base = base;
    this.patient = patient;
    headers = new HashMap<>(Map.of("Content-Type", JSON + "; charset=UTF-8", "Accept", JSON));
    if (!token.isEmpty()) {
      if (!token.matches("\\p{Graph}+")) {
        throw new BadInputException("a bearer token has only visible ASCII characters");
      }
      headers.put("Authorization", "Bearer " + token);
    }
    this.auth = token.isEmpty() ? EhrAuth.none() : EhrAuth.bearer(token);
    this.session = session;
    this.poster = new HttpPoster(base, session.timeout(), headers);
  }

  @Override
  public byte[] encode(OutboundAlarm dispatch) {
    last = Optional.of(dispatch.outcome());
    if (!dispatch.traits().contains(Trait.EVIDENCE)) {
      return writer.write(dispatch.outcome(), List.of());
    }
    float[] samples = new float[SimulatedMonitor.ECG_HZ * OutboundAlarm.EVIDENCE_SECONDS];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = (float) SimulatedMonitor.ecg((double) i / SimulatedMonitor.ECG_HZ);
    }
    Instant from = dispatch.onset().minusSeconds(OutboundAlarm.EVIDENCE_SECONDS);
    return writer.write(
        dispatch.outcome(),
        List.of(
            new Waveform(
                new Channel(Channel.Type.ECG, "II"), from, SimulatedMonitor.ECG_HZ, samples)));
  }

  @Override
  public String expected() {
    return "a transaction-response with success for each entry, within "
        + Deadline.words(session.timeout());
  }

  @Override
  public List<Optional<String>> send(List<byte[]> messages, Behaviour behaviour)
      throws InterruptedException {
    List<HttpPoster.Answer> answers = poster.post(messages, behaviour == Behaviour.IN_PIECES);
    return IntStream.range(0, answers.size())
        .mapToObj(i -> problem(messages.get(i), answers.get(i), behaviour))
        .toList();
  }

  /** The last alarm again, now under a patient that the server has. */
  @Override
  public void conclude() throws InterruptedException {
    if (last.isPresent()) {
      ChartTrial.run(session, base, headers, auth, patient, last.get());
    }
  }

  private Optional<String> problem(byte[] request, HttpPoster.Answer answer, Behaviour behaviour) {
    if (answer.status() == 0) {
      return Optional.of(answer.body());
    }
    session.counts().saw(MessageKind.FHIR);
    JsonNode response = json(answer.body());
    if (answer.status() / 100 != 2) {
      // It can only quote the kit's made-up patient.
      return Optional.of(
          ("HTTP " + answer.status() + " " + response.at("/issue/0/diagnostics").asText()).strip());
    }
    if (!response.path("type").asText().equals("transaction-response")) {
      return Optional.of("HTTP " + answer.status() + " with no transaction-response in JSON");
    }
    JsonNode entries = response.path("entry");
    int sent = json(new String(request, UTF_8)).path("entry").size();
    if (entries.size() != sent) {
      return Optional.of(entries.size() + " entries for " + sent);
    }
    for (int i = 0; i < sent; i++) {
      String status = entries.path(i).at("/response/status").asText();
      if (!status.startsWith("2")) {
        return Optional.of("entry " + (i + 1) + " has the status '" + status + "'");
      }
      if (behaviour == Behaviour.AGAIN && status.startsWith("201")) {
        return Optional.of("entry " + (i + 1) + " was created a second time");
      }
    }
    return Optional.empty();
  }

  private JsonNode json(String text) {
    try {
      return mapper.readTree(text);
    } catch (JsonProcessingException e) {
      return mapper.missingNode();
    }
  }

  @Override
  public void close() {
    // Java 17's HTTP client frees itself.
  }
}
