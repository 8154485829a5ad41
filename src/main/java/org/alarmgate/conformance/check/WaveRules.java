package org.alarmgate.conformance.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The rules for the waveforms of one OBR group. */
record WaveRules(Codes codes, RowRules rows) {
  /** Mindray's 58 samples for 60 is within this; half or double the rate is far outside. */
  private static final double COUNT_TOLERANCE = 0.05;

  /** Each end of an interval may be rounded, or 1 ms short as Capsule's is. */
  private static final double ROUNDING_SECONDS = 0.001;

  private static final int SNIPPET = 69122;

  /** A block of a continuous waveform, placed in time. */
  record Block(Segment row, Segment timed, int timeField, Hl7Time start, double seconds) {}

  static boolean isWave(Segment row) {
    return row.text(2).equals("NA");
  }

  /** In a group with waveforms: a row that describes one. */
  static boolean isAttribute(Segment row) {
    Term term = row.term(3);
    return !isWave(row)
        && (term.name().startsWith("MDC_ATTR_")
            || term.name().startsWith("MDC_EVT_")
            || term.number() == 68320
            || term.number() == 67981);
  }

  /** Gives the blocks that are part of a stream. */
  List<Block> check(MessageCheck probe, Group group) {
    List<Segment> waves = group.rows().stream().filter(WaveRules::isWave).toList();
    if (waves.isEmpty()) {
      return List.of();
    }
    // An attribute belongs to the wave before it. Those before the first belong to all.
    Map<Integer, Segment> common = new HashMap<>();
    Map<Segment, Map<Integer, Segment>> attributes = new HashMap<>();
    Map<Integer, Segment> current = common;
    for (Segment row : group.rows()) {
      if (isWave(row)) {
        current = new HashMap<>(common);
        attributes.put(row, current);
      } else if (isAttribute(row)) {
        Map<Integer, Segment> owner = current;
        attribute(probe, row).ifPresent(number -> owner.put(number, row));
      }
    }
    List<Block> blocks = new ArrayList<>();
    for (Segment wave : waves) {
      Map<Integer, Segment> own = attributes.getOrDefault(wave, common);
      scale(probe, wave, own);
      samples(probe, wave, own)
          .flatMap(count -> timing(probe, group, wave, count, own))
          .ifPresent(blocks::add);
    }
    boolean snippet =
        group
            .request()
            .filter(obr -> obr.term(4).number() == SNIPPET || obr.text(4).contains("BOUNDED"))
            .isPresent();
    return snippet ? List.of() : blocks;
  }

  /** The table's number for an attribute. The name decides, since senders invent the numbers. */
  private Optional<Integer> attribute(MessageCheck probe, Segment row) {
    Term term = row.term(3);
    Optional<Codes.Entry> entry =
        codes
            .named(term.name().replace("_SAMP_RATE", "_SAMPLE_RATE"))
            .or(() -> codes.numbered(term));
    entry.ifPresent(
        known ->
            probe.expect(
                "wave.attribute-code", known.number() == term.number(), row, 3, known.toString()));
    return entry.map(Codes.Entry::number);
  }

  private void scale(MessageCheck probe, Segment wave, Map<Integer, Segment> attributes) {
    Optional<String> quantity =
        codes.quantityOf(wave.term(3)).filter(q -> q.equals("voltage") || q.equals("pressure"));
    Segment resolution =
        attributes.containsKey(67945) ? attributes.get(67945) : attributes.get(67917);
    if (resolution != null) {
      rows.unit(probe, resolution, quantity);
    }
    if (quantity.isPresent()) {
      boolean scaled =
          !wave.joined(6).isEmpty() || (resolution != null && !resolution.joined(6).isEmpty());
      probe.expect(
          "wave.scale",
          scaled,
          wave,
          6,
          "a unit of " + quantity.get() + ", here or on a resolution row");
    }
  }

  /** Gives their count, if they are in an encoding that can be counted. */
  private static Optional<Integer> samples(
      MessageCheck probe, Segment wave, Map<Integer, Segment> attributes) {
    Segment encoding = attributes.get(68322);
    if (encoding != null
        && !probe.expect("wave.encoding", encoding.component(5, 1).equals("0"), encoding, 5, "0")) {
      return Optional.empty();
    }
    if (wave.text(5).isEmpty()) {
      probe.expect("wave.samples", wave.text(11).equals("X"), wave, 5, "samples, or X in OBX-11");
      return Optional.empty();
    }
    List<String> samples = wave.samples(5);
    for (int i = 0; i < samples.size(); i++) {
      String sample = samples.get(i).strip();
      if (!sample.isEmpty() && !Numbers.isNumber(sample)) {
        probe.expect("wave.samples", false, wave, 5, "a number as sample " + (i + 1), sample);
        return Optional.empty();
      }
    }
    probe.expect("wave.samples", true, wave, 5, "");
    return Optional.of(samples.size());
  }

  private Optional<Block> timing(
      MessageCheck probe, Group group, Segment wave, int count, Map<Integer, Segment> attributes) {
    boolean isRate = attributes.containsKey(68320);
    Segment stated = attributes.get(isRate ? 68320 : 67981);
    // A row with a time of its own need not span its group's interval.
    Optional<Hl7Time> own = Hl7Time.of(wave, 14);
    boolean spans = own.isEmpty() || own.equals(group.time(7));
    double interval =
        group
            .time(7)
            .filter(from -> spans)
            .flatMap(from -> group.time(8).map(from::secondsTo))
            .orElse(Double.NaN);
    double rateHz = Double.NaN;
    if (stated == null) {
      if (probe.expect(
          "wave.timing",
          interval > 0,
          wave,
          5,
          "a rate row, or an interval in OBR-7 and OBR-8",
          "neither")) {
        probe.expect("wave.rate", false, wave, 5, "a rate or period row after it", "");
      }
    } else if (probe.expect(
        "wave.timing", Numbers.parse(stated.text(5)) > 0, stated, 5, "a number above 0")) {
      probe.expect("wave.rate", true, stated, 5, "");
      rateHz = rateHz(probe, stated, isRate);
    }
    if (rateHz > 0 && interval >= 0) {
      double expected = rateHz * interval;
      double slack = 1 + rateHz * ROUNDING_SECONDS;
      double off = Math.abs(count - expected);
      String wanted =
          off <= slack
              ? ""
              : Numbers.show(expected)
                  + " samples ("
                  + Numbers.show(rateHz)
                  + " Hz for "
                  + Numbers.show(interval)
                  + " s)";
      if (probe.expect(
          "wave.count",
          off <= Math.max(slack, COUNT_TOLERANCE * expected),
          wave,
          5,
          wanted,
          count + " samples")) {
        probe.expect("wave.count-exact", off <= slack, wave, 5, wanted, count + " samples");
      }
    }
    double seconds = interval > 0 ? interval : count / rateHz;
    if (!Double.isFinite(seconds)) {
      return Optional.empty();
    }
    return own.map(start -> new Block(wave, wave, 14, start, seconds))
        .or(
            () ->
                group
                    .time(7)
                    .map(
                        start ->
                            new Block(wave, group.request().orElseThrow(), 7, start, seconds)));
  }

  /** NaN where the unit leaves it in doubt. With no unit, a rate is in Hz and a period in ms. */
  private double rateHz(MessageCheck probe, Segment row, boolean isRate) {
    Term unit = row.term(6);
    Optional<String> measured = codes.measuredBy(unit);
    String wanted = isRate ? "frequency" : "time";
    if (measured.isPresent()
        && !probe.expect(
            "wave.rate-unit", measured.get().equals(wanted), row, 6, "a unit of " + wanted)) {
      return Double.NaN;
    }
    double value = Numbers.parse(row.text(5));
    return switch (unit.id()) {
      case "" -> isRate ? value : 1000 / value;
      case "264640", "264608", "Hz", "/s", "1/s" -> value;
      case "264672", "/min" -> value / 60;
      case "264338", "ms" -> 1000 / value;
      case "264320", "s" -> 1 / value;
      default -> Double.NaN;
    };
  }
}
