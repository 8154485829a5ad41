package org.alarmgate.motion;

import java.util.function.Consumer;
import org.alarmgate.alarm.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * Turns frames into seconds. It keeps a reduced copy of the last two frames and nothing else (S11).
 * A second in which no frame came is not reported. Not thread-safe.
 */
final class MotionMeter {
  /** Faster cameras are thinned to about the paper's 13 frames a second. */
  private static final double MIN_INTERVAL_SECONDS = 0.055;

  /** Across a longer gap a limb moves too far to be followed. */
  private static final double MAX_INTERVAL_SECONDS = 0.6;

  /** Changes of brightness, as ratios: from frame to frame, and within a second. */
  private static final double SWITCHED = 1.12;

  private static final double FADED = 1.25;

  /** How long a camera's exposure takes to settle after the light changed. */
  private static final double SETTLING_SECONDS = 0.3;

  private final int width;
  private final int height;
  private final Grid.Layout layout;
  private final Consumer<Second> eachSecond;
  private final LucasKanade tracker = new LucasKanade();
  private Pyramid before;
  private Pyramid after;
  private Exposure lastExposure;
  private double lastTime;
  private double lastChangeTime;
  private double settledTime = Double.NEGATIVE_INFINITY;
  private @Nullable SecondTotals tally;

  /** Starts at a first frame. Throws {@link BadInputException} if the bed does not fit it. */
  MotionMeter(Region bed, double time, Frame first, Consumer<Second> eachSecond) {
    this.width = first.width;
    this.height = first.height;
    this.layout = Grid.Layout.of(bed, width, height);
    this.eachSecond = eachSecond;
    before = new Pyramid(width, height);
    after = new Pyramid(width, height);
    before.load(first);
    lastExposure = new Exposure(before, layout);
    lastTime = time;
    lastChangeTime = time;
  }

  /** Whether a frame at this time would be used, so that others need not be decoded. */
  boolean wants(double time) {
    return Math.abs(time - lastTime) >= MIN_INTERVAL_SECONDS;
  }

  /** Takes the next frame. Times are in seconds. */
  void accept(double time, Frame frame) {
    if (frame.width != width || frame.height != height) {
      throw new BadInputException(
          "the picture changed from %sx%s to %sx%s, so the bed region no longer holds"
              .formatted(width, height, frame.width, frame.height));
    }
    if (!wants(time)) {
      return;
    }
    after.load(frame);
    Exposure exposure = new Exposure(after, layout);
    // The wall clock that stamps a camera's frames may also be set back.
    boolean gap = time < lastTime || time - lastTime > MAX_INTERVAL_SECONDS;
    if (gap) {
      settledTime = time;
      tallyAt(time, exposure);
    } else {
      compare(time, exposure, tallyAt((lastTime + time) / 2, lastExposure));
    }
    if (gap || !exposure.repeats(lastExposure)) {
      lastChangeTime = time;
    }
    Pyramid spare = before;
    before = after;
    after = spare;
    lastExposure = exposure;
    lastTime = time;
  }

  /** Reports the second that is under way. */
  void flush() {
    if (tally != null) {
      Second second = tally.result();
      tally = null;
      eachSecond.accept(second);
    }
  }

  private void compare(double time, Exposure exposure, SecondTotals second) {
    if (exposure.isRelit(lastExposure, SWITCHED)) {
      settledTime = time + SETTLING_SECONDS;
    }
    if (time < settledTime || exposure.isRelit(second.opening, FADED)) {
      second.spoil(UnusableReason.LIGHT);
    } else if (exposure.isDark() && lastExposure.isDark()) {
      second.spoil(UnusableReason.DARK);
    } else if (exposure.repeats(lastExposure)) {
      second.addRepeat(time - lastTime);
    } else if (time - lastChangeTime <= MAX_INTERVAL_SECONDS) {
      // The jump with which a frozen picture comes back is not motion of this second.
      Flow flow = new Flow(tracker, before, after, time - lastChangeTime, layout.sample());
      second.add(time - lastTime, flow, layout);
    }
  }

  private SecondTotals tallyAt(double time, Exposure opening) {
    long number = (long) Math.floor(time);
    if (tally != null && tally.number != number) {
      flush();
    }
    if (tally == null) {
      tally = new SecondTotals(number, opening);
    }
    return tally;
  }
}
