package org.alarmgate.conformance.check;

import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.Words;

/** The rules for one PCD-04 by itself. */
record AlertRules(Codes codes, RowRules rows) {
  /** A message's time is often cut to the second, and its parts may have clocks of their own. */
  private static final double CLOCK_SLACK_SECONDS = 10;

  void check(MessageCheck probe, Alert alert, List<Group> groups) {
    for (Group group : groups) {
      if (group.isAlert() && group.request().isPresent()) {
        probe.expect(
            "alert.single",
            group.request().equals(alert.group().request()),
            group.request().get(),
            4,
            "evidence, in a group after the first",
            "another alert");
      }
    }
    alert.group().request().ifPresent(obr -> request(probe, alert, obr));
    if (probe.present(
        "alert.event", alert.eventRow().isPresent(), "OBX-3", "a row for the event")) {
      event(probe, alert, alert.eventRow().orElseThrow());
    }
    for (Segment row : alert.group().rows()) {
      Term term = row.term(3);
      Facet.of(term).ifPresent(facet -> facetRow(probe, alert, facet, row));
      if (term.system().equals("99ALG")) {
        annotation(probe, row, term.id());
      }
    }
    values(probe, alert);
    agreement(probe, alert);
  }

  private static void request(MessageCheck probe, Alert alert, Segment obr) {
    probe.expect("alert.id", !obr.component(3, 1).isEmpty(), obr, 3, "an id");
    String service = "196616^MDC_EVT_ALARM^MDC";
    if (obr.component(4, 1).equals("ALARM")) {
      probe.expect("alert.spelling", false, obr, 4, service);
    } else {
      probe.expect("alert.service", obr.term(4).number() == Term.ALARM, obr, 4, service);
    }
    probe.expect("alert.time", !obr.text(7).isEmpty(), obr, 7, "a time");
    if (alert.isFirst()) {
      probe.expect("alert.first-parent", obr.joined(29).isEmpty(), obr, 29, "nothing");
    } else if (isLater(probe, alert) && !alert.isKeepAlive()) {
      probe.expect("alert.parent", !obr.joined(29, 2).isEmpty(), obr, 29, "^id&namespace&uid&type");
    }
  }

  private static boolean isLater(MessageCheck probe, Alert alert) {
    return !alert.phase().equals("present") && probe.values("alert.phase").contains(alert.phase());
  }

  private void event(MessageCheck probe, Alert alert, Segment row) {
    int field = Alert.eventField(row);
    Term event = alert.event();
    if (field == 5) {
      // Words alone are not a code, and may be anything.
      boolean coded = !event.id().isEmpty() && (event.digits() >= 0 || !event.system().isEmpty());
      if (!probe.expect(
          "alert.event",
          coded,
          row,
          5,
          "the event as number^name^MDC",
          probe.personal(row.text(5)))) {
        return;
      }
      rows.term(probe, row, 5, false);
    }
    // Code 0 is IHE's way to send a term that has no number yet.
    if (event.isMdc() && event.number() > 0) {
      probe.expect(
          "alert.event-code",
          event.partition() == Term.EVENTS,
          row,
          field,
          "an event, from 196608 to 262143",
          event.toString());
    }
    probe.expect("alert.event-time", !row.text(14).isEmpty(), row, 14, "a time");
    Hl7Time.of(probe.message().header(), 7)
        .flatMap(sent -> Hl7Time.of(row, 14).map(sent::secondsTo))
        .filter(seconds -> !seconds.isNaN())
        .ifPresent(
            seconds ->
                probe.expect(
                    "time.future", seconds <= CLOCK_SLACK_SECONDS, row, 14, "not after MSH-7"));
  }

  private static void facetRow(MessageCheck probe, Alert alert, Facet facet, Segment row) {
    probe.expect("alert.facet-code", row.term(3).digits() == facet.number, row, 3, facet.code());
    probe.expect(
        "alert.facet-once",
        row.equals(alert.facets().get(facet)),
        row,
        3,
        "one such row",
        "a second");
  }

  private static void values(MessageCheck probe, Alert alert) {
    for (Facet facet : Facet.values()) {
      String rule = "alert." + Words.of(facet);
      Optional<Segment> found = alert.row(facet);
      boolean vital = facet == Facet.PHASE || facet == Facet.STATE;
      if (!vital || found.isEmpty()) {
        String wanted = facet == Facet.SOURCE ? "the measurement, or a row " : "a row ";
        probe.present(
            vital ? rule : "alert.facet-present",
            found.isPresent(),
            "OBX-3",
            wanted + facet.code());
      }
      if (found.isEmpty() || facet == Facet.SOURCE) {
        continue;
      }
      Segment row = found.get();
      String value = alert.value(facet);
      if (facet == Facet.INACTIVATION) {
        row.repeats(5).forEach(state -> probe.oneOf(rule, row, 5, state));
      } else if (facet != Facet.PHASE
          || probe.expect("alert.spelling", !value.equals("de-escalate"), row, 5, "deescalate")) {
        probe.oneOf(rule, row, 5, value);
      }
    }
  }

  private void agreement(MessageCheck probe, Alert alert) {
    alert
        .eventRow()
        .ifPresent(row -> row.repeats(8).forEach(flag -> flag(probe, alert, row, flag)));
    if (alert.isKeepAlive()) {
      return;
    }
    String state = alert.value(Facet.STATE);
    alert
        .row(Facet.STATE)
        .ifPresent(
            row -> {
              if (alert.phase().startsWith("start")) {
                probe.expect(
                    "alert.consistent", !state.equals("inactive"), row, 5, "active, at a start");
              } else if (alert.closes()) {
                probe.expect(
                    "alert.consistent", state.equals("inactive"), row, 5, "inactive, at an end");
              }
            });
    if (codes
        .numbered(alert.event())
        .filter(entry -> entry.group().equals("technical-event"))
        .isPresent()) {
      alert
          .row(Facet.TYPE)
          .ifPresent(
              row ->
                  probe.expect(
                      "alert.consistent",
                      !alert.value(Facet.TYPE).equals("SP"),
                      row,
                      5,
                      "ST, for a technical event"));
    }
  }

  /** The older style has priority and type among the abnormality flags of OBX-8. */
  private static void flag(MessageCheck probe, Alert alert, Segment row, String flag) {
    if (flag.length() != 2 || (flag.charAt(0) != 'P' && flag.charAt(0) != 'S')) {
      return;
    }
    Facet facet = flag.charAt(0) == 'P' ? Facet.PRIORITY : Facet.TYPE;
    if (probe.oneOf("alert." + Words.of(facet), row, 8, flag) && alert.row(facet).isPresent()) {
      probe.expect(
          "alert.consistent",
          flag.equals(alert.value(facet)),
          row,
          8,
          "the same as the " + Words.of(facet) + " row");
    }
  }

  private static void annotation(MessageCheck probe, Segment row, String code) {
    String value = row.text(5);
    double number = Numbers.parse(value);
    switch (code) {
      case "ALG_VERDICT" ->
          probe.expect(
              "annotation.value",
              value.matches("likely-(true|false)|uncertain|unscored"),
              row,
              5,
              "likely-true, likely-false, uncertain or unscored");
      case "ALG_PROBABILITY" -> {
        boolean scored = !probe.message().value("ALG_VERDICT").equals("unscored");
        probe.expect(
            "annotation.value",
            scored && number >= 0 && number <= 1,
            row,
            5,
            scored ? "0 to 1" : "no such row when unscored");
      }
      case "ALG_ACTION" ->
          probe.expect(
              "annotation.value",
              value.matches("forwarded|delayed"),
              row,
              5,
              "forwarded or delayed");
      case "ALG_HELD_MS" -> probe.expect("annotation.value", number >= 0, row, 5, "0 or more");
      default -> {}
    }
  }
}
