package org.alarmgate.hl7.decode;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.hl7.Facet;
import org.alarmgate.hl7.Segment;

/**
 * The rows of one alert in a PCD-04 (PCD TF-2 B.8.5).
 *
 * @param event facet 1
 * @param measurement facet 2 in its numeric form
 */
public record Alert(
    Group group, Segment event, Optional<Segment> measurement, Map<Facet, Segment> facets) {
  private static final int MAX_FLAGS = 16;
  private static final int FIRST_EVENT = 3 << 16;
  private static final int PAST_EVENTS = 4 << 16;

  /** Every alert of a message. The framework allows one; senders repeat it, or add others. */
  public static List<Alert> in(List<Group> groups) {
    List<Alert> alerts = new ArrayList<>();
    for (Group group : groups) {
      List<Segment> rows =
          group.rows().stream().takeWhile(row -> !row.text(2).equalsIgnoreCase("NA")).toList();
      List<Integer> events = eventRows(rows);
      for (int i = 0; i < events.size(); i++) {
        int to = i + 1 < events.size() ? events.get(i + 1) : rows.size();
        // The facets of a lone alert count wherever they stand, even after a waveform.
        List<Segment> own = events.size() == 1 ? group.rows() : rows.subList(events.get(i), to);
        alerts.add(of(group, rows.get(events.get(i)), own));
      }
    }
    return alerts;
  }

  /** The event's code: in OBX-5 under the generic alarm code, else in OBX-3. */
  Code eventCode() {
    return isGenericForm() ? event.code(5) : event.code(3);
  }

  String text() {
    if (isGenericForm() && event.components(5).size() > 1) {
      return event.text(5, 9);
    }
    return event.wholeText(5);
  }

  /** A facet's value in lower case; empty when the facet is absent. */
  String word(Facet facet) {
    Segment row = facets.get(facet);
    return row == null ? "" : row.text(5).toLowerCase(Locale.ROOT);
  }

  /** As {@link #word}, else the older style: one of {@code words} among the event's OBX-8 flags. */
  String wordOrFlag(Facet facet, Set<String> words) {
    if (words.contains(word(facet))) {
      return word(facet);
    }
    return flags().stream().filter(words::contains).findFirst().orElse("");
  }

  /** The event's OBX-8, in lower case. Senders put the flags in repeats or in components. */
  List<String> flags() {
    return words(event, 8);
  }

  /** All of a facet's values, in lower case. */
  List<String> words(Facet facet) {
    Segment row = facets.get(facet);
    return row == null ? List.of() : words(row, 5);
  }

  static List<String> words(Segment row, int field) {
    return row.repeatsInFull(field, MAX_FLAGS).stream()
        .flatMap(List::stream)
        .flatMap(List::stream)
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toList();
  }

  private boolean isGenericForm() {
    Code code = event.code(3);
    return Mdc.eventNumber(code) == Mdc.number(Mdc.ALARM) || code.id().equalsIgnoreCase("ALARM");
  }

  private static Alert of(Group group, Segment event, List<Segment> rows) {
    Map<Facet, Segment> facets = new EnumMap<>(Facet.class);
    Segment measurement = null;
    for (Segment row : rows) {
      Code code = row.code(3);
      Optional<Facet> facet = Facet.of(code);
      if (facet.isPresent()) {
        facets.putIfAbsent(facet.get(), row);
      } else if (measurement == null
          && !row.equals(event)
          && row.text(2).equalsIgnoreCase("NM")
          && !code.name().startsWith("MDC_ATTR_")
          && !code.system().equals(Facet.ANNOTATION_SYSTEM)
          && WaveReader.Attribute.of(row).isEmpty()) {
        measurement = row;
      }
    }
    return new Alert(group, event, Optional.ofNullable(measurement), facets);
  }

  /**
   * Rows with an event's code; failing that, in a group with facets, the row numbered as facet 1.
   */
  private static List<Integer> eventRows(List<Segment> rows) {
    List<Integer> coded =
        IntStream.range(0, rows.size()).filter(i -> hasEventCode(rows.get(i))).boxed().toList();
    if (!coded.isEmpty() || rows.stream().noneMatch(row -> Facet.of(row.code(3)).isPresent())) {
      return coded;
    }
    return IntStream.range(0, rows.size())
        .filter(i -> isFirstFacet(rows.get(i)))
        .limit(1)
        .boxed()
        .toList();
  }

  private static boolean hasEventCode(Segment row) {
    Code code = row.code(3);
    int number = Mdc.number(code);
    // A waveform's invalid marker has an event's code too, but as a number.
    return !row.text(2).equalsIgnoreCase("NM")
        && ((number >= FIRST_EVENT && number < PAST_EVENTS)
            || code.name().contains("_EVT_")
            || code.id().equalsIgnoreCase("ALARM"));
  }

  private static boolean isFirstFacet(Segment row) {
    return row.text(4).endsWith(".1")
        && !row.text(2).isEmpty()
        && !row.code(3).isEmpty()
        && Facet.of(row.code(3)).isEmpty();
  }
}
