package org.alarmgate.simulator;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.alarmgate.alarm.Action;
import org.jspecify.annotations.Nullable;

/**
 * Tells what became of each alarm. Only the truth comes from the ward; the verdict and the fate are
 * what nurse call and the EHR received. Safe to call from several threads.
 */
public final class OutcomeReporter {
  private enum Result {
    AT_ONCE("paged at once"),
    AFTER_HOLD("paged after a hold"),
    NOBODY("paged nobody");

    private final String words;

    Result(String words) {
      this.words = words;
    }
  }

  /** An alarm that has not yet reached everyone it is going to. */
  private static final class Open {
    private final Stay.Cue cue;
    private @Nullable Page page;
    private @Nullable ChartEntry entry;
    private boolean told;

    Open(Stay.Cue cue) {
      this.cue = cue;
    }
  }

  private final Consumer<String> out;
  private final Executor afterAMoment;
  private final Map<String, Open> openByBed = new LinkedHashMap<>();
  private final Map<String, Map<Result, Integer>> countsByTruth = new LinkedHashMap<>();
  private int charted;
  private int faults;

  /**
   * Starts with no alarms.
   *
   * @param out takes a paragraph at a time, with its line ends
   * @param afterAMoment runs a task late enough that the EHR has usually caught up with a page
   */
  public OutcomeReporter(Consumer<String> out, Executor afterAMoment) {
    this.afterAMoment = afterAMoment;
    this.out = out;
  }

  synchronized void expect(Stay stay) {
    openByBed.put(stay.origin().bed().bed(), new Open(stay.cue()));
  }

  synchronized void fault(Stay stay, String what) {
    faults++;
    out.accept("Bed %s: monitor fault: %s%n%n".formatted(stay.origin().bed().bed(), what));
  }

  public synchronized void paged(Page page) {
    Open open = openByBed.get(page.bed());
    if (open != null && page.isStart()) {
      open.page = page;
      settle(page.bed(), open);
      afterAMoment.execute(() -> tell(page.bed(), open));
    }
  }

  public synchronized void charted(ChartEntry entry) {
    Open open = openByBed.get(entry.bed());
    if (open != null) {
      open.entry = entry;
      settle(entry.bed(), open);
    }
  }

  private void settle(String bed, Open open) {
    if (open.entry != null && (open.page != null || isSuppressed(open.entry))) {
      openByBed.remove(bed);
      charted++;
      if (open.told) {
        out.accept("Bed %s: has now reached the EHR%n%n".formatted(bed));
      }
      tell(bed, open);
      notifyAll();
    }
  }

  private static boolean isSuppressed(ChartEntry entry) {
    return entry.action().equals(Action.SUPPRESSED.toString());
  }

  /** Waits until every alarm has met its fate, or the time is up. */
  public synchronized void awaitAll(Duration limit) throws InterruptedException {
    long deadline = System.nanoTime() + limit.toNanos();
    while (!openByBed.isEmpty() && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
  }

  private synchronized void tell(String bed, Open open) {
    if (open.told) {
      return;
    }
    open.told = true;
    Page page = open.page;
    ChartEntry entry = open.entry;
    Result result;
    String verdict;
    String told;
    if (page != null) {
      boolean delayed = page.action().equals(Action.DELAYED.toString());
      result = delayed ? Result.AFTER_HOLD : Result.AT_ONCE;
      verdict = verdict(page.verdict(), page.probability(), page.reason());
      told =
          delayed
              ? "delayed: held " + seconds(page.held()) + ", then sent to nurse call"
              : "forwarded to nurse call at once";
    } else {
      requireNonNull(entry);
      result = Result.NOBODY;
      verdict = verdict(entry.verdict(), entry.probability(), entry.reason());
      told = "ended " + seconds(entry.held()) + " into its hold and paged nobody";
    }
    String truth = open.cue.isTrue().map(is -> is ? "true" : "false").orElse("unlabelled");
    countsByTruth
        .computeIfAbsent(truth, key -> new EnumMap<>(Result.class))
        .merge(result, 1, Integer::sum);
    out.accept(
        "Bed %s: %s%n  really   %s alarm: %s%n  verdict  %s%n  fate     %s; %s%n%n"
            .formatted(
                bed,
                open.cue.text(),
                truth,
                open.cue.story(),
                verdict,
                told,
                entry == null ? "not yet in the EHR" : "reached the EHR"));
  }

  private static String verdict(String verdict, OptionalDouble probability, String reason) {
    if (probability.isEmpty()) {
      return verdict + ": " + reason;
    }
    long percent = Math.max(1, Math.min(99, Math.round(100 * probability.getAsDouble())));
    return verdict + " (" + percent + "% that it is true): " + reason;
  }

  private static String seconds(Duration time) {
    return Math.round(time.toMillis() / 1000.0) + " s";
  }

  /** Tells the rest and sums up. Returns whether every monitor was heard without a fault. */
  public synchronized boolean finish() {
    List<String> waiting = new ArrayList<>();
    openByBed.forEach(
        (bed, open) -> {
          if (open.page == null) {
            waiting.add(bed);
          } else {
            tell(bed, open);
          }
        });
    openByBed.clear();

    List<String> lines = new ArrayList<>();
    int total = 0;
    for (String truth : List.of("true", "false", "unlabelled")) {
      Map<Result, Integer> counts = countsByTruth.get(truth);
      if (counts != null) {
        int count = counts.values().stream().mapToInt(n -> n).sum();
        total += count;
        lines.add(
            Arrays.stream(Result.values())
                .map(result -> counts.getOrDefault(result, 0) + " " + result.words)
                .collect(Collectors.joining(", ", "  " + count + " " + truth + ": ", "")));
      }
    }
    lines.add(
        0,
        "Summary: %s %s, %s in the EHR".formatted(total, total == 1 ? "alarm" : "alarms", charted));
    if (!waiting.isEmpty()) {
      lines.add("  not yet raised or still held at the stop: bed " + String.join(", ", waiting));
    }
    lines.forEach(line -> out.accept(line + System.lineSeparator()));
    return faults == 0;
  }
}
