package org.alarmgate.server.playback;

import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.gateway.intake.UnmappedCodes;
import org.alarmgate.paging.PageText;

/**
 * What a configuration has made of a feed.
 *
 * @param alarms in the order of their arrival. One message gives an alarm the same id under any
 *     configuration
 * @param problems the messages that could not be read whole, or that a route failed on
 */
public record DryRunResult(
    long messages,
    Map<UUID, AlarmResult> alarms,
    List<String> problems,
    List<UnmappedCodes.Usage> unmapped) {
  /** The gateway makes these afresh for each message that it writes itself. */
  private static final Pattern RANDOM_ID = Pattern.compile("\\b[0-9a-f]{20}\\b");

  /**
   * One alarm.
   *
   * @param place the message that opened it
   * @param outcomes of each change, in order
   * @param isPaged whether any pager would get it
   */
  public record AlarmResult(
      String place, List<Outcome> outcomes, List<Delivery> deliveries, boolean isPaged) {
    /** Whether no pager would get it, although it did not end in a hold. */
    public boolean isLost() {
      return !isPaged
          && outcomes.stream().noneMatch(outcome -> outcome.action() == Action.SUPPRESSED);
    }

    public String title() {
      Outcome first = outcomes.get(0);
      return "%s %s %s (%s)"
          .formatted(
              first
                  .onset()
                  .truncatedTo(ChronoUnit.SECONDS)
                  .format(DateTimeFormatter.ISO_OFFSET_DATE_TIME),
              PageText.place(first.alarm().origin().bed()),
              first.alarm().title(),
              place)
          .replace("  ", " ");
    }

    /** All that is said of it, as lines. */
    public List<String> lines() {
      Outcome first = outcomes.get(0);
      List<String> lines = new ArrayList<>();
      lines.add(
          "alarm:   %s, priority %s, bed %s"
              .formatted(
                  first.alarm().kind(),
                  first.alarm().priority(),
                  first.alarm().origin().bed().isKnown()
                      ? first.alarm().origin().bed()
                      : "unknown"));
      outcomes.stream()
          .map(Outcome::assessment)
          .map(
              each ->
                  "verdict: "
                      + each.verdict()
                      + each.probability().stream()
                          .mapToObj(p -> String.format(Locale.ROOT, " %.4f", p))
                          .collect(Collectors.joining())
                      + ": "
                      + each.reason())
          .distinct()
          .forEach(lines::add);
      lines.add(
          "action:  "
              + first.action()
              + (first.held().isZero() ? "" : ", held " + first.held().toMillis() + " ms"));
      if (isLost()) {
        lines.add("WARNING: no pager would get it");
      }
      for (Delivery delivery : deliveries) {
        lines.add(delivery.heading());
        delivery.text().lines().map(line -> "    " + line).forEach(lines::add);
      }
      return lines;
    }
  }

  /** One message for one destination. */
  public record Delivery(int sequence, String outbox, String what, String text) {
    String heading() {
      return outbox + ", " + what;
    }
  }

  /**
   * The lines that only one has, marked {@code -} and {@code +}, each under its destination. Empty
   * if there are none.
   */
  public static List<String> differences(
      Optional<AlarmResult> before, Optional<AlarmResult> after) {
    Map<String, List<String>> old = sections(before);
    Map<String, List<String>> changed = sections(after);
    List<String> lines = new ArrayList<>();
    for (String heading :
        Stream.concat(old.keySet().stream(), changed.keySet().stream()).distinct().toList()) {
      List<String> one = old.getOrDefault(heading, List.of());
      List<String> other = changed.getOrDefault(heading, List.of());
      if (one.equals(other) && old.containsKey(heading) == changed.containsKey(heading)) {
        continue;
      }
      if (!heading.isEmpty()) {
        lines.add(
            (!old.containsKey(heading) ? "+ " : changed.containsKey(heading) ? "  " : "- ")
                + heading);
      }
      Set<String> shared = new HashSet<>(one);
      shared.retainAll(new HashSet<>(other));
      // The same lines in another order differ too.
      Predicate<String> isShown =
          shared.containsAll(one) && shared.containsAll(other)
              ? line -> true
              : line -> !shared.contains(line);
      one.stream().filter(isShown).forEach(line -> lines.add("- " + line));
      other.stream().filter(isShown).forEach(line -> lines.add("+ " + line));
    }
    return lines;
  }

  /** By the heading of a delivery, with the rest under an empty one. */
  private static Map<String, List<String>> sections(Optional<AlarmResult> result) {
    Map<String, List<String>> sections = new LinkedHashMap<>();
    result.ifPresent(
        alarm -> {
          sections.put(
              "",
              new AlarmResult(alarm.place(), alarm.outcomes(), List.of(), alarm.isPaged()).lines());
          for (Delivery delivery : alarm.deliveries()) {
            sections
                .computeIfAbsent(delivery.heading(), key -> new ArrayList<>())
                .addAll(
                    RANDOM_ID
                        .matcher(delivery.text())
                        .replaceAll("ID")
                        .lines()
                        .map(line -> "    " + line)
                        .toList());
          }
        });
    return sections;
  }
}
