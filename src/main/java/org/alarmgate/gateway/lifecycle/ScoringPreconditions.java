package org.alarmgate.gateway.lifecycle;

import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Kind;
import org.alarmgate.feed.BedView;
import org.alarmgate.feed.Item;
import org.alarmgate.signal.Evidence;

/** Decides whether a bed's signal may judge an alarm at all (S2, S3, S8). */
public final class ScoringPreconditions {

  /** Signal may run this far past an alarm's time, which is often its onset, with no question. */
  private static final Duration MAX_LEAD = Duration.ofSeconds(10);

  /** And this far, when the message's own time shows that the alarm is late and its clock right. */
  private static final Duration MAX_LATENESS = Duration.ofSeconds(60);

  private ScoringPreconditions() {}

  /** Why an alarm cannot be scored, however long we wait. */
  static Optional<String> unscoredReason(Item.AlarmReport report, BedView view) {
    Alarm alarm = report.alarm();
    if (report.unscoredReason().isPresent()) {
      return report.unscoredReason();
    }
    if (!alarm.kind().isArrhythmia() && !alarm.kind().isLimit()) {
      return Optional.of(
          alarm.kind() == Kind.TECHNICAL
              ? "technical alarms are not scored"
              : "no model for this kind of alarm");
    }
    if (alarm.phase().closes()) {
      return Optional.of("the start of this alarm was not seen");
    }
    if (view.unscoredReason().isPresent()) {
      return view.unscoredReason();
    }
    // The numerics alone can show that a limit alarm's value is impossible.
    if (view.newest().isEmpty() && !alarm.kind().isLimit()) {
      return Optional.of("no waveform for this bed");
    }
    if (alarm.time().isEmpty()) {
      return Optional.of("the alarm has no time");
    }
    Instant newest = view.newest().orElse(alarm.time().get().toInstant());
    Duration lead = Duration.between(alarm.time().get().toInstant(), newest);
    boolean merelyLate =
        lead.compareTo(MAX_LATENESS) <= 0
            && report
                .sentAt()
                .filter(sent -> Duration.between(sent, newest).abs().compareTo(MAX_LEAD) <= 0)
                .isPresent();
    if (lead.compareTo(MAX_LEAD) > 0 && !merelyLate) {
      return Optional.of("clocks disagree: the waveform is " + span(lead) + " ahead of the alarm");
    }
    return Optional.empty();
  }

  /** Why signal that has had its time to arrive is still no evidence (S3). */
  public static Optional<String> shortfall(BedView view, Instant alarmAt) {
    Duration gap = Duration.between(view.newest().orElse(alarmAt), alarmAt);
    if (gap.compareTo(Evidence.MAX_SHORTFALL) <= 0) {
      return Optional.empty();
    }
    String cause =
        gap.compareTo(MAX_LATENESS) > 0 ? "clocks disagree or the feed has stopped: " : "";
    return Optional.of(cause + "the waveform ends " + span(gap) + " before the alarm");
  }

  private static String span(Duration duration) {
    if (duration.toSeconds() < 10) {
      return String.format(Locale.ROOT, "%.1f s", duration.toMillis() / 1e3);
    }
    return duration.toMinutes() < 10 ? duration.toSeconds() + " s" : duration.toMinutes() + " min";
  }
}
