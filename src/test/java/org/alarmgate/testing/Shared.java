package org.alarmgate.testing;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;

/** Real data and samples, read in place. A test skips where they are absent, except in CI. */
public final class Shared {
  private Shared() {}

  /** An unpacked data set, such as {@code challenge2015}, under {@code ALARMGATE_TEST_DATA}. */
  public static Path data(String set) {
    String root = System.getenv("ALARMGATE_TEST_DATA");
    requireShared(
        root != null && Files.isDirectory(Path.of(root, set)),
        "needs the " + set + " recordings in the folder that ALARMGATE_TEST_DATA names");
    return Path.of(root, set);
  }

  /** A file or folder of real messages, such as {@code pcd04/mindray-lead-off-start.hl7}. */
  public static Path sample(String name) {
    Path path = Path.of("../shared/samples").resolve(name);
    requireShared(Files.exists(path), "needs the real messages in ../shared/samples");
    return path;
  }

  /** As {@link #require}, but it may also skip in a CI run that has no {@code ../shared} at all. */
  public static void requireShared(boolean present, String reason) {
    Assumptions.assumeTrue(present || System.getenv("ALARMGATE_WITHOUT_SHARED") == null, reason);
    require(present, reason);
  }

  /** Skips the test, or fails it in CI, unless what it needs is present. */
  public static void require(boolean present, String reason) {
    if (!present && "true".equals(System.getenv("CI"))) {
      throw new AssertionError(reason + ", and may not skip in CI");
    }
    Assumptions.assumeTrue(present, reason);
  }
}
