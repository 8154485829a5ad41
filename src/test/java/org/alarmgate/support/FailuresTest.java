package org.alarmgate.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.alarmgate.alarm.BadInputException;
import org.junit.jupiter.api.Test;

class FailuresTest {
  @Test
  void s11_stackTraceHasEveryFrameAndCauseButNoMessageOfAnotherLibrary() {
    Exception root = new NumberFormatException("MRN-1");
    Exception failure =
        new IllegalStateException("MRN-2", new BadInputException("policy.yaml:3: wrong", root));
    failure.addSuppressed(new IOException("MRN-3"));

    Throwable redacted = Failures.redacted(failure);

    assertThat(printed(redacted))
        .doesNotContain("MRN")
        .startsWith("java.lang.IllegalStateException")
        .contains(
            "Suppressed: java.io.IOException",
            "BadInputException: policy.yaml:3: wrong",
            "Caused by: java.lang.NumberFormatException");
    assertThat(redacted.getStackTrace()).isEqualTo(failure.getStackTrace());
    assertThat(redacted.getCause().getCause().getStackTrace()).isEqualTo(root.getStackTrace());
  }

  @Test
  void causesThatFormALoopEnd() {
    Exception first = new IllegalStateException("MRN-1");
    first.initCause(new IllegalArgumentException("MRN-2", first));

    assertThat(printed(Failures.redacted(first)))
        .contains("IllegalArgumentException")
        .doesNotContain("MRN");
    assertThat(Failures.describe(first)).startsWith("java.lang.IllegalStateException at ");
  }

  private static String printed(Throwable failure) {
    StringWriter text = new StringWriter();
    failure.printStackTrace(new PrintWriter(text, true));
    return text.toString();
  }
}
