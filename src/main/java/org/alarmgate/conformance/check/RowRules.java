package org.alarmgate.conformance.check;

import java.util.Collections;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The rules for any OBX: its type, code, place, value, unit and status. */
record RowRules(Codes codes) {
  private static final Pattern PLACE = Pattern.compile("\\d++(?:\\.\\d++){0,15}");
  private static final String NUMBER = "([+-]?\\d*+\\.?\\d*+)";
  private static final Pattern RANGE =
      Pattern.compile("[<>]=? ?" + NUMBER + "|" + NUMBER + " ?- ?" + NUMBER);

  void check(MessageCheck probe, Group group, boolean alert) {
    if (!alert) {
      group
          .request()
          .ifPresent(obr -> probe.expect("obr.id", !obr.joined(3).isEmpty(), obr, 3, "an id"));
    }
    boolean waves = group.rows().stream().anyMatch(WaveRules::isWave);
    for (Segment row : group.rows()) {
      Term term = row.term(3);
      probe.expect("obx.set-id", Numbers.isDigits(row.text(1)), row, 1, "a whole number");
      if (!row.text(5).isEmpty()) {
        probe.oneOf("obx.type", row, 2, row.text(2));
      }
      boolean attribute = waves && WaveRules.isAttribute(row);
      // These two have rules of their own for a wrong number.
      term(probe, row, 3, attribute || (alert && Facet.of(term).isPresent()));
      if (term.isMdc()) {
        place(probe, row, term, alert);
      }
      value(probe, row, term);
      if (!attribute) {
        unit(probe, row, term);
      }
      status(probe, row, term);
    }
  }

  /** Checks a coded field against the table. */
  void term(MessageCheck probe, Segment row, int field, boolean numberIsJudgedElsewhere) {
    Term term = row.term(field);
    boolean coded = term.isMdc() ? term.digits() >= 0 : !term.id().isEmpty();
    if (!probe.expect("obx.code", coded, row, field, "number^name^MDC", term.toString())
        || !term.isMdc()) {
      return;
    }
    String sent = term.toString();
    probe.expect(
        "code.system", !term.system().isEmpty(), row, field, "MDC as the coding system", sent);
    Optional<Codes.Entry> numbered = codes.numbered(term);
    if (numbered.isEmpty() && numberIsJudgedElsewhere) {
      return;
    }
    boolean agrees = numbered.filter(entry -> entry.isCalled(term.name())).isPresent();
    Optional<Codes.Entry> named = agrees ? numbered : codes.named(term.name());
    // Two known terms of one measurement are a slip of the name. Two events are different alarms.
    if (named.isPresent()
        && (agrees
            || (term.number() != 0 && (numbered.isEmpty() || term.partition() == Term.EVENTS)))) {
      if (!probe.expect(
          "code.number", agrees, row, field, agrees ? "" : named.get().toString(), sent)) {
        return;
      }
    }
    if (numbered.isPresent() && !term.name().isEmpty()) {
      probe.expect("code.name", agrees, row, field, agrees ? "" : numbered.get().toString(), sent);
    }
    probe.expect("code.assigned", term.partition() > 0, row, field, "a number from 65536", sent);
  }

  private static void place(MessageCheck probe, Segment row, Term term, boolean alert) {
    String place = row.text(4);
    if (!probe.expect(
        "obx.place", PLACE.matcher(place).matches(), row, 4, "dotted numbers such as 1.7.4.1")) {
      return;
    }
    long depth = place.chars().filter(c -> c == '.').count() + 1;
    if (alert && (term.partition() == Term.EVENTS || Facet.of(term).isPresent())) {
      probe.expect("obx.depth", depth == 5, row, 4, "five numbers");
    } else if (!alert && term.partition() == Term.MEASUREMENTS && !row.text(5).isEmpty()) {
      probe.expect("obx.depth", depth >= 4, row, 4, "four numbers");
    }
  }

  private static void value(MessageCheck probe, Segment row, Term term) {
    if (!row.text(2).equals("NM")) {
      return;
    }
    String value = row.text(5);
    if (!value.isEmpty()) {
      boolean ok = Numbers.isNumber(value);
      // Some senders put the patient's name in a row of their own.
      boolean safe = ok || term.partition() == Term.MEASUREMENTS;
      probe.expect(
          "obx.number",
          ok,
          row,
          5,
          "a number such as 97 or -0.5",
          safe ? value : probe.personal(value));
    }
    if (!row.text(7).isEmpty()) {
      Matcher range = RANGE.matcher(row.text(7));
      boolean ok =
          range.matches()
              && (range.group(1) != null
                  ? Numbers.isNumber(range.group(1))
                  : Numbers.parse(range.group(2)) <= Numbers.parse(range.group(3)));
      probe.expect("obx.range", ok, row, 7, "low-high, >low or <high");
    }
  }

  private void unit(MessageCheck probe, Segment row, Term term) {
    if (row.text(2).equals("NM") && !row.text(5).isEmpty() && codes.quantityOf(term).isPresent()) {
      probe.expect("unit.present", !row.joined(6).isEmpty(), row, 6, "a unit");
    }
    unit(probe, row, codes.quantityOf(term));
  }

  /** Checks a row's OBX-6, if it has one, as a unit of the given quantity. */
  void unit(MessageCheck probe, Segment row, Optional<String> quantity) {
    if (row.joined(6).isEmpty()) {
      return;
    }
    Term unit = row.term(6);
    probe.expect(
        "unit.system",
        unit.isMdc() || unit.system().equals("UCUM"),
        row,
        6,
        "MDC or UCUM as the coding system");
    if (unit.isMdc()) {
      term(probe, row, 6, false);
      if (unit.number() > 0
          && !probe.expect(
              "unit.fits",
              unit.partition() == Term.UNITS,
              row,
              6,
              "a unit, from 262144 to 327679")) {
        return;
      }
    }
    Optional<String> measured = codes.measuredBy(unit);
    if (quantity.isPresent() && measured.isPresent()) {
      probe.expect("unit.fits", quantity.equals(measured), row, 6, "a unit of " + quantity.get());
    }
  }

  private static void status(MessageCheck probe, Segment row, Term term) {
    String status = row.text(11);
    if (!probe.expect("obx.status", !status.isEmpty(), row, 11, "R, F or X")) {
      return;
    }
    probe.oneOf("obx.status-value", row, 11, status);
    if (!Collections.disjoint(row.repeats(8), probe.values("obx.validity"))) {
      probe.expect("obx.validity", status.equals("X"), row, 11, "X");
    } else if (term.partition() == Term.MEASUREMENTS
        && row.text(8).isEmpty()
        && Numbers.isNumber(row.text(5))) {
      probe.expect(
          "obx.no-result", !status.equals("X"), row, 11, "R or F, since OBX-5 has a value");
    }
  }
}
