package org.alarmgate.cli.common;

import java.time.Duration;
import org.alarmgate.alarm.BadInputException;
import picocli.CommandLine.Option;

/** The {@code --at} option of the commands that read records. */
public final class AlarmTime {
  private static final double MAX_SECONDS = 30 * 24 * 3600;

  @Option(
      names = "--at",
      paramLabel = "SECONDS",
      defaultValue = "300",
      description = "When the alarm is, from the start of each record (default: ${DEFAULT-VALUE}).")
  private double seconds;

  public Duration offset() {
    if (Double.isNaN(seconds) || seconds <= 0 || seconds > MAX_SECONDS) {
      throw new BadInputException(
          "--at: is " + seconds + ", expected seconds above 0 and within 30 days");
    }
    return Duration.ofNanos(Math.round(seconds * 1e9));
  }
}
