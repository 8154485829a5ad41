package org.alarmgate.conformance;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.alarmgate.alarm.Words;

/**
 * What one run found.
 *
 * @param subject the command, and what it was pointed at
 * @param unreadable each file that could not be checked, with the reason
 * @param notes what limits the result, such as a step that was never reached
 */
public record Report(
    String subject,
    Instant time,
    Map<MessageKind, Long> messages,
    List<Result> results,
    List<String> unreadable,
    List<String> notes,
    Optional<Readiness> readiness) {

  public static final String NOTICE =
      "This report is not IHE certification, and does not show that a product is safe.";

  /** A rule that saw no relevant traffic is not tested, and never passed. */
  public enum Status {
    FAILED,
    WARNED,
    PASSED,
    NOT_TESTED;

    @Override
    public String toString() {
      return Words.of(this).replace('-', ' ');
    }
  }

  /**
   * How one rule fared.
   *
   * @param findings the first of its {@code failures}
   */
  public record Result(Rule rule, long checks, long failures, List<Finding> findings) {
    public Status status() {
      if (failures > 0) {
        return rule.severity() == Severity.ERROR ? Status.FAILED : Status.WARNED;
      }
      return checks > 0 ? Status.PASSED : Status.NOT_TESTED;
    }
  }

  public List<Result> with(Status status) {
    return results.stream().filter(result -> result.status() == status).toList();
  }

  /** The rules that found something, errors first. */
  public List<Result> departures() {
    return Stream.concat(with(Status.FAILED).stream(), with(Status.WARNED).stream()).toList();
  }

  public long errors() {
    return with(Status.FAILED).stream().mapToLong(Result::failures).sum();
  }

  public long warnings() {
    return with(Status.WARNED).stream().mapToLong(Result::failures).sum();
  }

  public long messageCount() {
    return messages.values().stream().mapToLong(Long::longValue).sum();
  }

  public boolean passed() {
    return errors() == 0 && unreadable.isEmpty();
  }
}
