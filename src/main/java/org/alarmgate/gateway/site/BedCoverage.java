package org.alarmgate.gateway.site;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.alarmgate.alarm.Bed;
import org.alarmgate.config.SiteFiles;
import org.alarmgate.feed.BedNames;
import org.alarmgate.paging.Assignment;
import org.alarmgate.paging.PageText;
import org.alarmgate.paging.Roster;

/**
 * Finds the beds that the table of beds, or the assignments, have no row for. A table with no rows
 * is not in use. Thread-safe.
 */
public final class BedCoverage {
  private static final int MAX_REMEMBERED = 100_000;

  private final BedNames names;
  private final Roster roster;
  private final Map<Bed, List<String>> known = new ConcurrentHashMap<>();

  BedCoverage(BedNames names, Roster roster) {
    this.names = names;
    this.roster = roster;
  }

  /** Whether it is of these very tables. */
  @SuppressWarnings(
      "ReferenceEquality") // Each reload makes a new one, and comparing rows would cost each
  // message.
  boolean isOf(BedNames otherNames, Roster otherRoster) {
    return names == otherNames && roster == otherRoster;
  }

  /**
   * A line for each table that lacks a monitor's bed. Where it lacks the whole unit, that is named.
   */
  public List<String> unmatched(Bed bed) {
    if (bed.equals(Bed.NONE) || (names.rows().isEmpty() && roster.assignments().isEmpty())) {
      return List.of();
    }
    if (known.size() > MAX_REMEMBERED) {
      known.clear();
    }
    return known.computeIfAbsent(bed, this::find);
  }

  /**
   * What the two tables say against each other, and the columns that are for none of these
   * outboxes.
   */
  public List<String> warnings(Collection<String> outboxes) {
    List<String> warnings = new ArrayList<>(names.warnings());
    List<BedNames.Row> beds = names.rows().stream().filter(row -> row.monitor().isKnown()).toList();
    beds.forEach(
        row -> unmatched(row.monitor()).forEach(line -> warnings.add(row.place() + ": " + line)));
    for (Assignment row : names.rows().isEmpty() ? List.<Assignment>of() : roster.assignments()) {
      boolean isListed =
          names.rows().stream()
              .map(BedNames.Row::monitor)
              .anyMatch(bed -> bed.isKnown() ? row.covers(bed) : row.coversUnit(bed.unit()));
      if (!isListed) {
        warnings.add(
            "%s: the row for '%s' matches no bed in %s"
                .formatted(
                    SiteFiles.ASSIGNMENTS,
                    PageText.place(
                        new Bed(row.unit(), row.room(), String.join(",", row.beds()), "")),
                    SiteFiles.BEDS));
      }
    }
    names.rows().stream()
        .flatMap(row -> row.names().keySet().stream())
        .distinct()
        .filter(
            column ->
                !Set.of(BedNames.ADT, BedNames.NURSE_CALL).contains(column)
                    && outboxes.stream().noneMatch(column::equalsIgnoreCase))
        .sorted()
        .forEach(
            column ->
                warnings.add(
                    SiteFiles.BEDS
                        + ": the column '"
                        + column
                        + "' is the name of no outbox, and is not used"));
    return warnings.stream().distinct().toList();
  }

  private List<String> find(Bed bed) {
    List<String> lines = new ArrayList<>();
    if (!names.rows().isEmpty() && !names.covers(bed)) {
      lines.add(
          line(
              bed,
              names.rows().stream()
                  .anyMatch(row -> row.monitor().unit().equalsIgnoreCase(bed.unit())),
              SiteFiles.BEDS));
    }
    if (!roster.assignments().isEmpty()
        && roster.assignments().stream().noneMatch(row -> row.covers(bed))) {
      lines.add(
          line(
              bed,
              roster.assignments().stream().anyMatch(row -> row.coversUnit(bed.unit())),
              SiteFiles.ASSIGNMENTS));
    }
    return List.copyOf(lines);
  }

  private static String line(Bed bed, boolean hasUnit, String file) {
    return (hasUnit || bed.unit().isEmpty() ? "the bed " + bed : "the unit " + bed.unit())
        + " matches no row of "
        + file;
  }
}
