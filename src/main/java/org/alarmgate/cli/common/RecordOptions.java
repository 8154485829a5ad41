package org.alarmgate.cli.common;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say which alarm a monitor raises in each record, and when. */
public final class RecordOptions {
  @Mixin private AlarmTime alarmTime;

  @Option(
      names = "--kind",
      paramLabel = "KIND",
      description = "The kind of alarm, such as asystole, in place of each header's comment.")
  private @Nullable String kind;

  public Optional<Kind> kind() {
    return Optional.ofNullable(kind).map(RecordOptions::parseKind);
  }

  public Duration offset() {
    return alarmTime.offset();
  }

  public RecordedStays stays(
      List<Path> paths, Optional<Duration> lasts, Optional<String> authority) {
    return new RecordedStays(paths, kind(), offset(), lasts, authority);
  }

  private static Kind parseKind(String text) {
    return Words.parse(Kind.class, text)
        .orElseThrow(
            () ->
                new BadInputException(
                    "--kind: is '%s', expected one of %s"
                        .formatted(text, String.join(", ", Words.all(Kind.class)))));
  }
}
