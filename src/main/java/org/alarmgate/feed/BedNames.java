package org.alarmgate.feed;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Bed;

/** What other systems call each bed. The gateway itself goes by the monitor's name. */
public final class BedNames {
  public static final BedNames NONE = new BedNames(List.of(), List.of());

  public static final String MONITOR = "monitor";
  public static final String ADT = "adt";

  /** The column for each pager that has none of its own. */
  public static final String NURSE_CALL = "nurse-call";

  /** One bed or, with no room and no bed, a whole unit. {@code names} are by column. */
  public record Row(String place, Bed monitor, Map<String, Bed> names) {}

  private final List<Row> rows;
  private final List<String> warnings;
  private final Map<String, Row> byMonitor = new HashMap<>();
  private final Map<String, Row> byAdt = new HashMap<>();

  /** Throws {@link BadInputException} if two rows would make one bed of two (S8). */
  public BedNames(List<Row> rows, List<String> warnings) {
    this.rows = List.copyOf(rows);
    this.warnings = List.copyOf(warnings);
    for (Row row : rows) {
      index(byMonitor, row.monitor(), row, MONITOR);
      Optional.ofNullable(row.names().get(ADT)).ifPresent(name -> index(byAdt, name, row, ADT));
    }
  }

  public List<Row> rows() {
    return rows;
  }

  public List<String> warnings() {
    return warnings;
  }

  /** Whether a row is for this monitor's bed, or for its unit. */
  public boolean covers(Bed bed) {
    return find(byMonitor, bed).findAny().isPresent();
  }

  /** The monitor's name for a bed of an ADT message. One with no row stays as it is. */
  public Bed fromAdt(Bed bed) {
    return find(byAdt, bed)
        .findFirst()
        .map(row -> renamed(bed, row.names().getOrDefault(ADT, bed), row.monitor()))
        .orElse(bed);
  }

  /** The name in the first of these columns that has one, and else the monitor's. */
  public Bed nameOf(Bed bed, List<String> columns) {
    return find(byMonitor, bed)
        .flatMap(
            row ->
                columns.stream()
                    .flatMap(column -> Stream.ofNullable(row.names().get(column)))
                    .map(name -> renamed(bed, row.monitor(), name)))
        .findFirst()
        .orElse(bed);
  }

  /** A unit's row changes only the unit. */
  private static Bed renamed(Bed bed, Bed matched, Bed name) {
    return matched.isKnown() || !bed.isKnown()
        ? name
        : new Bed(name.unit(), bed.room(), bed.bed(), bed.facility());
  }

  /** The closest first. A row need not give the facility. */
  private static Stream<Row> find(Map<String, Row> index, Bed bed) {
    return index.isEmpty()
        ? Stream.empty()
        : Stream.of(
                bed,
                new Bed(bed.unit(), bed.room(), bed.bed(), ""),
                new Bed(bed.unit(), "", "", bed.facility()),
                new Bed(bed.unit(), "", "", ""))
            .flatMap(each -> Stream.ofNullable(index.get(key(each))));
  }

  private static void index(Map<String, Row> index, Bed name, Row row, String column) {
    Row other = index.put(key(name), row);
    if (other != null) {
      throw new BadInputException(
          "%s: %s: '%s' has a row already, at %s"
              .formatted(row.place(), column, name, other.place()));
    }
  }

  private static String key(Bed bed) {
    return bed.toString().toLowerCase(Locale.ROOT);
  }
}
