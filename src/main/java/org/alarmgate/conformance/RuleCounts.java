package org.alarmgate.conformance;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Counts each rule's checks and keeps its first findings, in bounded memory. Not thread-safe. */
public final class RuleCounts {
  /** More findings of one rule are only counted. */
  public static final int KEPT_FINDINGS = 200;

  private static final class Count {
    long checks;
    long failures;
    final List<Finding> findings = new ArrayList<>();
  }

  private final Rules rules;
  private final boolean showsPatients;
  private final Map<String, Count> counts = new HashMap<>();
  private final Map<MessageKind, Long> messages = new EnumMap<>(MessageKind.class);
  private final List<String> unreadable = new ArrayList<>();
  private final Set<String> notes = new LinkedHashSet<>();

  public RuleCounts(Rules rules, boolean showsPatients) {
    this.rules = rules;
    this.showsPatients = showsPatients;
  }

  public Rules rules() {
    return rules;
  }

  public boolean showsPatients() {
    return showsPatients;
  }

  /** Records one check, and gives {@code ok} back. The finding is made only if it is kept. */
  public boolean check(String rule, boolean ok, Supplier<Finding> finding) {
    Count count = counts.get(rule);
    if (count == null) {
      count = new Count();
      counts.put(rules.get(rule).id(), count);
    }
    count.checks++;
    if (!ok && count.failures++ < KEPT_FINDINGS) {
      count.findings.add(finding.get());
    }
    return ok;
  }

  /** For texts that hold no patient data. */
  public boolean check(String rule, boolean ok, Place place, String expected, String actual) {
    return check(rule, ok, () -> new Finding(place, expected, actual));
  }

  public void saw(MessageKind kind) {
    messages.merge(kind, 1L, Long::sum);
  }

  public void unreadable(String fileAndReason) {
    unreadable.add(Printable.of(fileAndReason));
  }

  public void note(String note) {
    notes.add(Printable.of(note));
  }

  public Report report(String subject, Instant time, Optional<Readiness> readiness) {
    List<Report.Result> results = new ArrayList<>();
    for (Rule rule : rules.all()) {
      Count count = counts.getOrDefault(rule.id(), new Count());
      results.add(
          new Report.Result(rule, count.checks, count.failures, List.copyOf(count.findings)));
    }
    return new Report(
        Printable.of(subject),
        time,
        Collections.unmodifiableMap(new EnumMap<>(messages)),
        List.copyOf(results),
        List.copyOf(unreadable),
        List.copyOf(notes),
        readiness);
  }
}
