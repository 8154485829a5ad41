package org.alarmgate.simulator;

import java.util.Random;
import org.alarmgate.signal.Channel;
import org.alarmgate.simulator.Heart.Beat;
import org.alarmgate.wfdb.Signal;

/**
 * The pulse that follows from a heart's beats, by a three-element Windkessel: each stroke fills
 * elastic arteries that drain slowly. So the pressure falls by itself when beats are weak or stop.
 */
final class Circulation {
  private static final double RATE_HZ = 125;

  /** Resistance times compliance. */
  private static final double DRAIN_SECONDS = 1.7;

  /** What is left in the arteries without flow. */
  private static final double STANDSTILL_MMHG = 24;

  /** From the R wave to the foot of the pulse in the radial artery, and on to the finger. */
  private static final double TO_WRIST_SECONDS = 0.16;

  private static final double TO_FINGER_SECONDS = 0.08;

  private static final double HYPOTENSIVE_MMHG = 60;
  private static final double FLUSH_BAG_MMHG = 300;

  private final Heart heart;
  private final Episode episode;
  private final double seconds;
  private final Trace flow;
  private final Trace pressure;

  Circulation(Heart heart, Episode episode, double seconds, Random random) {
    this.episode = episode;
    this.heart = heart;
    this.seconds = seconds;
    this.flow = new Trace(RATE_HZ, seconds);
    heart.beats().forEach(this::eject);
    double driving = random.nextDouble(74, 92) - STANDSTILL_MMHG;
    double lost = driving + STANDSTILL_MMHG - HYPOTENSIVE_MMHG;
    Trace stored = new Trace(RATE_HZ, seconds).add(time -> flow.at(time) - 1);
    stored.lowPass(1 / (2 * Math.PI * DRAIN_SECONDS));
    this.pressure =
        new Trace(RATE_HZ, seconds)
            .add(time -> 0.86 * (1 + stored.at(time)) + 0.14 * flow.at(time))
            .multiply(
                time -> driving - lost * episode.depth(LimitScenario.HYPOTENSION, time, 12, 2))
            .add(time -> STANDSTILL_MMHG);
  }

  /** Adds one stroke to the flow, whose mean is 1 at rest. */
  private void eject(Beat beat) {
    double start = beat.time() + TO_WRIST_SECONDS;
    double length = 0.33 * Math.pow(Math.min(1.2, beat.interval()), 0.4);
    double peak = beat.stroke() * heart.restingInterval() / length * 1.55;
    flow.add(
        start,
        start + length,
        time -> peak * Math.sin(Math.PI * Math.pow(Math.max(0, time - start) / length, 0.75)));
    // The aortic valve shuts, and a reflected wave follows the notch.
    flow.bump(start + length, 0.018, -0.06 * peak).bump(start + length + 0.08, 0.045, 0.12 * peak);
  }

  Signal arterialPressure(Random random) {
    Trace noise = Trace.noise(RATE_HZ, seconds, 0.05, 8, random);
    return new Trace(RATE_HZ, seconds)
        .add(time -> pressure.at(time) - STANDSTILL_MMHG)
        .lowPass(12)
        .add(time -> STANDSTILL_MMHG + 1.5 * heart.breath(time))
        .multiply(time -> 1 - tap(LimitScenario.FLUSH, time) - tap(LimitScenario.ZEROING, time))
        .add(time -> FLUSH_BAG_MMHG * tap(LimitScenario.FLUSH, time) + 0.25 * noise.at(time))
        .digitise(new Channel(Channel.Type.ABP, "ABP"), 16);
  }

  /** How far the transducer is turned from the patient to the flush bag, or to the air. */
  private double tap(LimitScenario turn, double time) {
    return episode.depth(turn, time, 0.08, 0.08);
  }

  /** Later and rounder than the pressure, and without its level: an oximeter filters that out. */
  Signal pleth(Random random) {
    Trace noise = Trace.noise(RATE_HZ, seconds, 0.1, 3, random);
    Trace tone = Trace.noise(RATE_HZ, seconds, 0.01, 0.1, random);
    Trace jolts = Trace.noise(RATE_HZ, seconds, 0.5, 2.5, random);
    return new Trace(RATE_HZ, seconds)
        .add(time -> pressure.at(time - TO_FINGER_SECONDS))
        .highPass(0.3)
        .lowPass(5)
        .lowPass(6)
        .multiply(time -> 45 * (1 + 0.06 * tone.at(time)))
        .add(time -> 2048 + 50 * heart.breath(time) + 12 * noise.at(time))
        .add(
            time ->
                900 * episode.depth(LimitScenario.PROBE_HANDLED, time, 0.5, 0.5) * jolts.at(time))
        .digitise(new Channel(Channel.Type.PLETH, "PLETH"), 1);
  }
}
