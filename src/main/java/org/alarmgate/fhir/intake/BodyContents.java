package org.alarmgate.fhir.intake;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Origin;
import org.alarmgate.feed.Fault;
import org.alarmgate.feed.Item;
import org.alarmgate.fhir.Element;
import org.alarmgate.fhir.MalformedException;
import org.alarmgate.fhir.ResourceTypes;
import org.alarmgate.signal.WaveBlock;

/** The resources of one body, at any depth, and the items that they give. Used once. */
final class BodyContents {
  /** Further alarms of one body go on unscored, which keeps the work linear. */
  static final int MAX_SCORED_ALARMS = 100;

  private static final Fault STRAY =
      Fault.of(Fault.Type.STRUCTURE, "an alarm is neither in entry.resource nor in contained");

  /** A resource, and what has been read from it so far. */
  private static final class Member {
    private final Element resource;
    private final String urlId;
    private final List<Item> items = new ArrayList<>();
    private Optional<Fault> fault = Optional.empty();
    private Origin origin = FhirReader.NOBODY;
    private boolean isEvidence;
    private boolean isStray;

    Member(Element resource, String urlId) {
      this.resource = resource;
      this.urlId = urlId;
    }

    void note(Fault found) {
      fault = fault.or(() -> Optional.of(found));
    }
  }

  private final ZoneId zone;
  private final References references = new References();
  private final Origins origins = new Origins(references);
  private final AlarmSources sources = new AlarmSources(references, origins);
  private final Map<Element, Member> byResource = new HashMap<>();
  private final List<Member> waves = new ArrayList<>();
  private Optional<Instant> sentAt = Optional.empty();
  private int alarms;

  private BodyContents(ZoneId zone) {
    this.zone = zone;
  }

  /** Reads the resources; {@code urlId} is the id that a single one was PUT to, or empty. */
  static ReadResult read(List<Element> roots, String urlId, ZoneId zone) {
    return new BodyContents(zone).read(roots, urlId);
  }

  private ReadResult read(List<Element> roots, String urlId) {
    Element only = roots.size() == 1 ? roots.get(0) : Element.root();
    boolean bundle = only.is("Bundle");
    List<List<Member>> groups = new ArrayList<>();
    for (Element top : bundle ? only.all("entry") : roots) {
      List<Member> group = new ArrayList<>();
      if (bundle) {
        addEntry(top, group);
      } else {
        references.add(top, "");
        add(top, roots.size() == 1 ? urlId : "", group);
      }
      addStrays(top, group);
      groups.add(group);
    }
    if (bundle) {
      sentAt = timestamp(only);
      List<Member> strays = new ArrayList<>();
      only.children().forEach(child -> addStrays(child, strays));
      if (!strays.isEmpty()) {
        groups.add(strays);
      }
    }
    groups.forEach(group -> group.forEach(this::readSignal));
    groups.forEach(group -> group.forEach(this::readAlarms));
    return new ReadResult(
        only.type(),
        bundle ? only.text("type") : "",
        groups.stream().map(BodyContents::entry).toList(),
        groups.stream()
            .flatMap(List::stream)
            .flatMap(
                member ->
                    member.items.stream().filter(ReadResult::isAlarm).map(alarm -> member.resource))
            .toList());
  }

  private Optional<Instant> timestamp(Element bundle) {
    try {
      return DataTypes.time(bundle.get("timestamp"), zone).map(OffsetDateTime::toInstant);
    } catch (MalformedException e) {
      // Without it a late alarm is unscored; nothing else depends on it.
      return Optional.empty();
    }
  }

  private void addEntry(Element entry, List<Member> group) {
    Element request = entry.get("request");
    String urlId = request.text("method").equals("PUT") ? References.id(request.text("url")) : "";
    List<Element> resources = entry.all("resource");
    if (resources.isEmpty()) {
      // A sender may have left out the wrapper.
      resources = List.of(entry.type().isEmpty() ? entry.get("resource") : entry);
    }
    for (Element resource : resources) {
      references.add(resource, entry.text("fullUrl"));
      add(resource, urlId, group);
    }
  }

  private Member add(Element resource, String urlId, List<Member> group) {
    Member member = new Member(resource, urlId);
    group.add(member);
    byResource.put(resource, member);
    for (Element inside : resource.all("contained")) {
      references.addContained(resource, inside);
      add(inside, "", group);
    }
    if (resource.is("Bundle") || resource.type().isEmpty()) {
      resource.all("entry").forEach(entry -> addEntry(entry, group));
    }
    for (Element parameter : resource.all("parameter")) {
      parameter.all("resource").forEach(inside -> add(inside, "", group));
    }
    return member;
  }

  /** Alarms in a place where FHIR has no resource, such as under a misspelt {@code entry} (S2). */
  private void addStrays(Element element, List<Member> group) {
    if (!element.type().isEmpty()
        && !byResource.containsKey(element)
        && (AlarmReader.isAlert(element)
            || AlarmReader.isAlarmObservation(element)
            || !AlarmReader.holdersInAlarm(element).isEmpty())) {
      add(element, "", group).isStray = true;
    }
    element.children().forEach(child -> addStrays(child, group));
  }

  private void readSignal(Member member) {
    Element resource = member.resource;
    if (!resource.exists()) {
      member.note(resource.expected("a resource; nothing can be read or deleted here").fault());
      return;
    }
    member.origin = origins.of(resource);
    if (member.isStray) {
      // A fault's path would quote the sender's own names for its elements (S11).
      member.note(STRAY);
      return;
    }
    if (resource.is("Observation") && !AlarmReader.isAlarmObservation(resource)) {
      member.items.addAll(ObservationReader.read(resource, member.origin, zone, member::note));
      if (ObservationReader.hasWave(resource)) {
        waves.add(member);
      }
      if (!resource.get("code").exists()) {
        member.note(resource.get("code").expected("a code that says what was measured").fault());
      }
    } else if (!ResourceTypes.isKnown(resource.type())) {
      member.note(resource.get("resourceType").expected("the name of a FHIR resource").fault());
    }
  }

  private void readAlarms(Member member) {
    Element resource = member.resource;
    AlarmDefects defects = new AlarmDefects(member::note);
    AlarmReader reader = new AlarmReader(resource, member.origin, zone, defects);
    if (member.isStray) {
      defects.add("the alarm is not where FHIR puts a resource");
    }
    try {
      if (AlarmReader.isAlert(resource)) {
        report(member, reader.alert(member.urlId, sources), defects);
      } else if (AlarmReader.isAlarmObservation(resource)) {
        report(member, reader.observation(member.urlId), defects);
      } else {
        AlarmReader.holdersInAlarm(resource)
            .forEach(holder -> report(member, reader.inAlarm(holder), defects));
      }
    } catch (MalformedException e) {
      member.note(e.fault());
      member.items.add(new Item.UnreadableAlarm(member.origin));
    }
  }

  private void report(Member member, Alarm alarm, AlarmDefects defects) {
    if (Mdc.isKeepAlive(alarm.event())) {
      member.items.add(new Item.KeepAlive(member.origin, alarm.state() == AlarmState.INACTIVE));
      return;
    }
    List<WaveBlock> attached = List.of();
    if (++alarms > MAX_SCORED_ALARMS) {
      defects.add("the message holds more than " + MAX_SCORED_ALARMS + " alarms");
    } else {
      attached = attached(member, defects);
    }
    member.items.add(new Item.AlarmReport(alarm, sentAt, attached, defects.first()));
  }

  private List<WaveBlock> attached(Member alarm, AlarmDefects defects) {
    Set<Member> cited =
        AlarmReader.evidence(alarm.resource).stream()
            .flatMap(reference -> Stream.ofNullable(byResource.get(references.resolve(reference))))
            .collect(Collectors.toSet());
    List<WaveBlock> blocks = new ArrayList<>();
    for (Member wave : waves) {
      boolean isCited = cited.contains(wave);
      wave.isEvidence |= isCited;
      if (!isCited && !sameSubject(alarm.origin, wave.origin)) {
        continue;
      }
      if (contradict(alarm.origin, wave.origin)) {
        defects.add("the attached waveform is of another patient or bed");
        continue;
      }
      if (wave.fault.isPresent()) {
        defects.add("the attached waveform cannot be read");
      }
      for (Item item : wave.items) {
        if (item instanceof Item.Wave read) {
          blocks.add(read.block());
        }
      }
    }
    return List.copyOf(blocks);
  }

  /** By the strongest sign that both have. That neither says whose it is links nothing (S8). */
  private static boolean sameSubject(Origin a, Origin b) {
    if (a.patient().isKnown() && b.patient().isKnown()) {
      return !a.patient().contradicts(b.patient());
    }
    if (!a.device().isEmpty() && !b.device().isEmpty()) {
      return a.device().equals(b.device());
    }
    return a.bed().isKnown() && a.bed().equals(b.bed());
  }

  private static boolean contradict(Origin a, Origin b) {
    return a.patient().contradicts(b.patient())
        || (a.bed().isKnown() && b.bed().isKnown() && !a.bed().equals(b.bed()));
  }

  private static ReadResult.Entry entry(List<Member> group) {
    Member top = group.get(0);
    List<Item> items = new ArrayList<>();
    for (Member member : group) {
      // A strip that an alarm cites is of the past, and is no part of the bed's stream.
      member.items.stream()
          .filter(item -> !(member.isEvidence && item instanceof Item.Wave))
          .forEach(items::add);
    }
    Optional<Fault> fault = group.stream().flatMap(member -> member.fault.stream()).findFirst();
    if (items.isEmpty() && fault.isEmpty() && !top.isEvidence) {
      items.add(new Item.Unrecognised(top.origin, top.resource.type()));
    }
    String id = top.urlId.isEmpty() ? top.resource.text("id") : top.urlId;
    return new ReadResult.Entry(top.resource.type(), id, !top.urlId.isEmpty(), items, fault);
  }
}
