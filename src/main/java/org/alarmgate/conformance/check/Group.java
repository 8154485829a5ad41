package org.alarmgate.conformance.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** An OBR with its OBX rows. Rows that come before any OBR make a group without one. */
record Group(Optional<Segment> request, List<Segment> rows) {

  static List<Group> in(Er7 message) {
    List<Group> groups = new ArrayList<>();
    for (Segment segment : message.segments()) {
      if (segment.is("OBR")) {
        groups.add(new Group(Optional.of(segment), new ArrayList<>()));
      } else if (segment.is("OBX")) {
        if (groups.isEmpty()) {
          groups.add(new Group(Optional.empty(), new ArrayList<>()));
        }
        groups.get(groups.size() - 1).rows.add(segment);
      }
    }
    return groups.stream().map(group -> new Group(group.request, List.copyOf(group.rows))).toList();
  }

  Optional<Hl7Time> time(int field) {
    return request.flatMap(obr -> Hl7Time.of(obr, field));
  }

  /** By its OBR-4, or by having a phase. */
  boolean isAlert() {
    return request.filter(obr -> obr.term(4).digits() == Term.ALARM).isPresent()
        || rows.stream().anyMatch(row -> Facet.of(row.term(3)).equals(Optional.of(Facet.PHASE)));
  }
}
