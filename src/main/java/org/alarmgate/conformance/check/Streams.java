package org.alarmgate.conformance.check;

import java.util.Optional;

/** Follows each continuous waveform from block to block. */
final class Streams {
  /** Clocks jitter by this much between blocks that are meant to meet. */
  private static final double JITTER_SECONDS = 0.05;

  /** After this long a monitor was in standby, which is no fault. */
  private static final double PAUSE_SECONDS = 60;

  private record Last(Hl7Time start, double seconds, String source) {}

  private final Recent<Last> channels = new Recent<>(20_000);

  void follow(MessageCheck probe, WaveRules.Block block) {
    Er7 message = probe.message();
    Segment row = block.row();
    long channel =
        Digest.of(
            message.header().text(3),
            message.text("PV1", 3),
            message.text("PID", 3),
            row.term(3).id(),
            row.text(4),
            row.text(18));
    String source = probe.place().source();
    Optional<Last> before = channels.get(channel);
    channels.put(channel, new Last(block.start(), block.seconds(), source));
    double gap =
        before
            .map(last -> last.start().secondsTo(block.start()) - last.seconds())
            .orElse(Double.NaN);
    if (Double.isNaN(gap)) {
      return;
    }
    boolean meets = Math.abs(gap) <= JITTER_SECONDS;
    String expected = meets ? "" : "the end of the last block of " + row.term(3);
    String actual =
        meets ? "" : Numbers.show(Math.abs(gap)) + (gap > 0 ? " s later" : " s earlier");
    boolean sameRun = gap < PAUSE_SECONDS && before.orElseThrow().source().equals(source);
    if (probe.expect(
        "wave.restart", meets || sameRun, block.timed(), block.timeField(), expected, actual)) {
      probe.expect(
          "wave.gap", gap <= JITTER_SECONDS, block.timed(), block.timeField(), expected, actual);
      probe.expect(
          "wave.overlap",
          gap >= -JITTER_SECONDS,
          block.timed(),
          block.timeField(),
          expected,
          actual);
    }
  }
}
