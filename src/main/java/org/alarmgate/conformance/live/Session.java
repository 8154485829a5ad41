package org.alarmgate.conformance.live;

import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.function.Consumer;
import org.alarmgate.conformance.RuleCounts;

/**
 * What every live run works with.
 *
 * @param kit the folder of data files
 * @param say takes lines for the tester
 * @param timeout how long the other side, or the tester, has for each step
 */
public record Session(
    Path kit, RuleCounts counts, Clock clock, Consumer<String> say, Duration timeout) {

  void announce(int index, int count, String what) {
    say.accept("[" + (index + 1) + "/" + count + "] " + what);
  }
}
