package org.alarmgate.fhir.intake;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.PatientId;
import org.alarmgate.fhir.Canonical;
import org.alarmgate.fhir.Element;

/** Who sent the resources of one body, and about whom. */
final class Origins {
  static final String SENDER = "FHIR";

  /** Longer than any real chain of Locations or Devices, and the end of a circular one. */
  private static final int MAX_STEPS = 8;

  private static final Pattern SEARCH = Pattern.compile("[?&]identifier=([^&]+)");

  private final References references;
  private final Map<Element, Element> identifiers = new HashMap<>();
  private final Map<Element, Bed> beds = new HashMap<>();

  Origins(References references) {
    this.references = references;
  }

  Origin of(Element resource) {
    String sender = part(resource.extension(Canonical.structure("monitor-report")), "sender");
    Element subject = resource.first("subject", "patient");
    Element device = resource.first("device", "source", "sender", "author");
    if (!device.exists() && references.type(subject).equals("Device")) {
      device = subject;
    }
    List<Element> devices = upToMonitor(device);
    return new Origin(
        sender.isEmpty() ? SENDER : sender,
        device(devices.get(devices.size() - 1)),
        bed(resource, devices),
        patient(subject));
  }

  /** A text in a complex extension. */
  static String part(Element extension, String name) {
    return extension.extension(name).text("valueString");
  }

  Patient patient(Element subject) {
    if (!Set.of("Patient", "").contains(references.type(subject))) {
      return Patient.UNKNOWN;
    }
    Element identifier = identifier(subject);
    if (identifier.exists()) {
      return new Patient(
          List.of(
              new PatientId(
                  identifier.text("value"),
                  identifier.get("assigner").text("display"),
                  identifier.text("system"),
                  "")));
    }
    String url = References.url(subject);
    Matcher search = SEARCH.matcher(url);
    if (search.find()) {
      String token = DataTypes.unescape(search.group(1));
      int bar = token.indexOf('|');
      return new Patient(
          List.of(
              new PatientId(
                  token.substring(bar + 1), "", token.substring(0, Math.max(0, bar)), "")));
    }
    // The id of a contained Patient is the same for everyone that a sender writes about.
    String id = url.startsWith("#") ? "" : references.resolve(subject).text("id");
    if (id.isEmpty()) {
      id = url.startsWith("urn:") ? url.substring(url.lastIndexOf(':') + 1) : References.id(url);
    }
    return new Patient(id, "");
  }

  /** A reference's own identifier, else its target's: the medical record number if it has one. */
  private Element identifier(Element reference) {
    if (!reference.get("identifier").text("value").isEmpty()) {
      return reference.get("identifier");
    }
    return identifiers.computeIfAbsent(
        references.resolve(reference),
        target ->
            target.few("identifier").stream()
                .filter(id -> !id.text("value").isEmpty() && !id.text("use").equals("old"))
                .min(Comparator.comparing(id -> !DataTypes.word(id.get("type")).equals("mr")))
                .orElseGet(Element::root));
  }

  /** The references from a metric through its channel and module, as far as the body has them. */
  private List<Element> upToMonitor(Element device) {
    List<Element> chain = new ArrayList<>(List.of(device));
    while (chain.size() < MAX_STEPS) {
      Element target = references.resolve(chain.get(chain.size() - 1));
      Element above = target.first("source", "device", "parent");
      if (!above.exists()) {
        break;
      }
      chain.add(above);
    }
    return chain;
  }

  private String device(Element reference) {
    if (!Set.of("Device", "").contains(references.type(reference))) {
      return "";
    }
    String identifier = identifier(reference).text("value");
    return identifier.isEmpty() ? References.id(References.url(reference)) : identifier;
  }

  private Bed bed(Element resource, List<Element> devices) {
    Element own = resource.extension(Canonical.structure("bed"));
    if (own.exists()) {
      return new Bed(part(own, "unit"), part(own, "room"), part(own, "bed"), part(own, "facility"));
    }
    List<Element> places = new ArrayList<>(List.of(resource.get("location")));
    Stream.concat(Stream.of(resource.get("subject")), resource.few("focus").stream())
        .filter(reference -> references.type(reference).equals("Location"))
        .forEach(places::add);
    devices.forEach(device -> places.add(references.resolve(device).get("location")));
    references.resolve(resource.get("encounter")).few("location").stream()
        .filter(stay -> Set.of("active", "").contains(stay.get("status").value()))
        .filter(stay -> !stay.get("period").get("end").exists())
        .forEach(stay -> places.add(stay.get("location")));
    List<Bed> named =
        places.stream()
            .filter(Element::exists)
            .map(place -> beds.computeIfAbsent(place, this::bedAt))
            .toList();
    return named.stream()
        .filter(Bed::isKnown)
        .findFirst()
        .orElse(named.isEmpty() ? Bed.NONE : named.get(0));
  }

  /** A Location of no stated form is taken for the bed, and one above it for the unit. */
  private Bed bedAt(Element place) {
    Map<String, String> parts = new HashMap<>();
    Element reference = place;
    for (int step = 0; step < MAX_STEPS && reference.exists(); step++) {
      Element location = references.resolve(reference);
      String name =
          Stream.of(
                  location.text("name"),
                  identifier(reference).text("value"),
                  reference.text("display"),
                  References.id(References.url(reference)))
              .filter(text -> !text.isEmpty())
              .findFirst()
              .orElse("");
      if (step == 0 && name.contains("^")) {
        String[] pv1 = (name + "^^^").split("\\^", -1);
        return new Bed(pv1[0], pv1[1], pv1[2], pv1[3]);
      }
      String form = location.first("physicalType", "form").get("coding").text("code");
      parts.putIfAbsent(
          switch (form) {
            case "bd" -> "bed";
            case "ro" -> "room";
            case "wa", "wi", "lvl", "area" -> "unit";
            case "si", "bu" -> "facility";
            default -> step == 0 ? "bed" : "unit";
          },
          name);
      reference = location.get("partOf");
    }
    return new Bed(
        parts.getOrDefault("unit", ""),
        parts.getOrDefault("room", ""),
        parts.getOrDefault("bed", ""),
        parts.getOrDefault("facility", ""));
  }
}
