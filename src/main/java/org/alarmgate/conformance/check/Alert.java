package org.alarmgate.conformance.check;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The rows of a PCD-04's alert, each in its role. */
record Alert(Group group, Optional<Segment> eventRow, Map<Facet, Segment> facets) {
  private static final Set<String> FIRST_PHASES = Set.of("start", "start_only", "tpoint");

  static Alert of(Group group) {
    Map<Facet, Segment> facets = new EnumMap<>(Facet.class);
    List<Segment> others = new ArrayList<>();
    for (Segment row : group.rows()) {
      Optional<Facet> facet = Facet.of(row.term(3));
      if (facet.isPresent()) {
        facets.putIfAbsent(facet.get(), row);
      } else if (!row.term(3).system().equals("99ALG")) {
        others.add(row);
      }
    }
    Optional<Segment> event =
        others.stream()
            .filter(row -> row.term(3).partition() == Term.EVENTS)
            .findFirst()
            .or(() -> others.stream().filter(Alert::isFirstFacet).findFirst());
    others.stream()
        .filter(row -> row.text(2).equals("NM") && !event.equals(Optional.of(row)))
        .filter(row -> row.term(3).partition() == Term.MEASUREMENTS || row.text(4).endsWith(".2"))
        .findFirst()
        .ifPresent(row -> facets.putIfAbsent(Facet.SOURCE, row));
    return new Alert(group, event, Collections.unmodifiableMap(facets));
  }

  /** The message's first alert, or failing that its first group. */
  static Optional<Alert> in(List<Group> groups) {
    return groups.stream()
        .filter(Group::isAlert)
        .findFirst()
        .or(() -> groups.stream().findFirst())
        .map(Alert::of);
  }

  private static boolean isFirstFacet(Segment row) {
    return row.term(3).name().contains("_EVT_")
        || (row.text(4).endsWith(".1") && !row.text(2).equals("NM"));
  }

  /** OBX-5 where the row is coded as just "alarm", else OBX-3. */
  static int eventField(Segment row) {
    return row.term(3).number() == Term.ALARM ? 5 : 3;
  }

  Term event() {
    return eventRow.map(row -> row.term(eventField(row))).orElse(new Term("", "", ""));
  }

  Optional<Segment> row(Facet facet) {
    return Optional.ofNullable(facets.get(facet));
  }

  String value(Facet facet) {
    return row(facet).map(row -> row.component(5, 1)).orElse("");
  }

  String phase() {
    return value(Facet.PHASE);
  }

  /** {@code present} may be either a first or a later message. */
  boolean isFirst() {
    return FIRST_PHASES.contains(phase());
  }

  boolean closes() {
    return phase().equals("end") || phase().equals("reset");
  }

  /** MDC_EVT_ACTIVE or MDC_EVT_WATCHDOG, which has no life cycle. */
  boolean isKeepAlive() {
    int number = event().number();
    return number == 196614 || number == 198200;
  }

  Optional<Hl7Time> time() {
    return eventRow.flatMap(row -> Hl7Time.of(row, 14)).or(() -> group.time(7));
  }

  /** OBR-3. */
  String ownId() {
    return group.request().map(obr -> obr.joined(3)).orElse("");
  }

  /** OBR-29.2, or OBR-29.1 where a sender puts it there. */
  String parentId() {
    return group
        .request()
        .map(obr -> obr.joined(29, obr.joined(29, 2).isEmpty() ? 1 : 2))
        .orElse("");
  }
}
