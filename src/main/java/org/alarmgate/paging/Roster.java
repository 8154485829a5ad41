package org.alarmgate.paging;

import java.time.LocalDateTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.alarmgate.alarm.Bed;

/** All assignments. */
public record Roster(List<Assignment> assignments, List<String> warnings) {
  public static final Roster EMPTY = new Roster(List.of(), List.of());

  /** Above any tier that an assignment can have. */
  public static final int LAST_TIER = 100;

  /** Those who are paged together. Never empty. */
  public record Tier(int number, List<Recipient> recipients) {}

  public Roster {
    assignments = List.copyOf(assignments);
  }

  /**
   * The first tier above {@code after} that has someone on shift for the bed. Beyond them all comes
   * {@code lastResort}, as often as it is asked for.
   */
  public Tier next(int after, Bed bed, LocalDateTime now, Recipient lastResort) {
    List<Assignment> onDuty =
        assignments.stream()
            .filter(row -> row.tier() > after && row.covers(bed) && row.shift().covers(now))
            .toList();
    int tier = onDuty.stream().mapToInt(Assignment::tier).min().orElse(LAST_TIER);
    if (tier == LAST_TIER) {
      return new Tier(LAST_TIER, List.of(lastResort));
    }
    int precision =
        onDuty.stream()
            .filter(row -> row.tier() == tier)
            .mapToInt(Assignment::precision)
            .max()
            .orElseThrow();
    Map<String, Recipient> recipients = new LinkedHashMap<>();
    onDuty.stream()
        .filter(row -> row.tier() == tier && row.precision() == precision)
        .forEach(row -> recipients.putIfAbsent(row.recipient().id(), row.recipient()));
    return new Tier(tier, List.copyOf(recipients.values()));
  }
}
