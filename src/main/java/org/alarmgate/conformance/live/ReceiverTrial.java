package org.alarmgate.conformance.live;

import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.alarmgate.alarm.PatientId;
import org.alarmgate.alarm.Words;
import org.alarmgate.conformance.Place;
import org.alarmgate.conformance.live.Destination.Behaviour;
import org.alarmgate.conformance.live.Scenario.Protocol;
import org.alarmgate.conformance.live.Scenario.Trait;

/** {@code conformance drive}: plays the gateway to a nurse call system or a FHIR server. */
public final class ReceiverTrial {
  private static final int BURST_BEDS = 20;

  enum Verb {
    SEND
  }

  /**
   * Who pages whom over WCTP.
   *
   * @param secret the WCTP security code, the TAP password or the FHIR bearer token; may be empty
   * @param patient a FHIR server's test patient
   */
  public record Account(
      String senderId, String recipient, String secret, Optional<PatientId> patient) {
    @Override
    public String toString() {
      return "Account[" + senderId + "]";
    }
  }

  private final Session session;
  private final String run = SimulatedMonitor.newRun();
  private int beds;

  public ReceiverTrial(Session session) {
    this.session = session;
  }

  /**
   * Plays every scenario that the URL's protocol has.
   *
   * @param url {@code mllp://}, {@code wctp+http(s)://}, {@code tap://}, {@code espa://}, or a FHIR
   *     base
   * @param statuses where a paging system posts back, if that is to be tested
   */
  public void run(URI url, Account account, Optional<InetSocketAddress> statuses)
      throws InterruptedException {
    Protocol protocol =
        Words.parse(Protocol.class, url.getScheme().replaceFirst("\\+.*", ""))
            .orElse(Protocol.FHIR);
    List<Scenario<Verb>> scenarios =
        Scenario.load(session.kit(), "drive", Verb.class, session.counts().rules()).stream()
            .filter(s -> s.over().contains(protocol))
            .toList();
    try (Destination destination =
        switch (protocol) {
          case MLLP -> new MllpDestination(session, url);
          case WCTP ->
              new WctpDestination(
                  session,
                  URI.create(url.toString().substring("wctp+".length())),
                  account,
                  statuses);
          case TAP, ESPA -> new SerialDestination(session, url, account);
          case FHIR -> new FhirDestination(session, url, account.secret(), account.patient());
        }) {
      for (int i = 0; i < scenarios.size(); i++) {
        session.announce(i, scenarios.size(), scenarios.get(i).say());
        play(scenarios.get(i), destination);
      }
      destination.conclude();
    }
  }

  private void play(Scenario<Verb> scenario, Destination destination) throws InterruptedException {
    boolean foreign = scenario.has(Trait.NON_ASCII);
    List<SimulatedMonitor> bedsides =
        Stream.generate(() -> SimulatedMonitor.of(run, ++beds))
            .limit(scenario.has(Trait.BURST) ? BURST_BEDS : 1)
            .map(
                simulatedMonitor ->
                    foreign ? simulatedMonitor.named("TEST Þórsdóttir-Łęcka^美咲") : simulatedMonitor)
            .toList();
    Instant onset = session.clock().instant().truncatedTo(ChronoUnit.MILLIS);
    for (int i = 0; i < scenario.steps().size(); i++) {
      AlarmStep plain = scenario.steps().get(i).cue();
      AlarmStep cue =
          foreign ? plain.saying(plain.text() + " ≥ 150, Kammerflattern größer, 室速") : plain;
      Instant at = i == 0 ? onset : session.clock().instant().truncatedTo(ChronoUnit.MILLIS);
      List<byte[]> batch = new ArrayList<>();
      for (SimulatedMonitor simulatedMonitor : bedsides) {
        batch.add(
            destination.encode(
                new OutboundAlarm(simulatedMonitor, cue, i + 1, onset, at, scenario.traits())));
      }
      Place place = scenario.place().at("phase " + cue.phase(), "");
      Behaviour behaviour = scenario.has(Trait.SPLIT) ? Behaviour.IN_PIECES : Behaviour.PLAIN;
      if (!deliver(scenario, destination, batch, behaviour, place)
          || (scenario.has(Trait.TWICE)
              && !deliver(
                  scenario,
                  destination,
                  batch,
                  Behaviour.AGAIN,
                  place.at(place.part(), "second copy")))) {
        return;
      }
    }
  }

  private boolean deliver(
      Scenario<Verb> scenario,
      Destination destination,
      List<byte[]> batch,
      Behaviour behaviour,
      Place place)
      throws InterruptedException {
    List<String> problems =
        destination.send(batch, behaviour).stream().flatMap(Optional::stream).toList();
    String actual =
        problems.isEmpty()
            ? ""
            : problems.get(0)
                + (batch.size() == 1
                    ? ""
                    : ", for " + problems.size() + " of " + batch.size() + " messages");
    return session
        .counts()
        .check(scenario.rule(), problems.isEmpty(), place, destination.expected(), actual);
  }
}
