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

  private final Heart heart;
  private final double seconds;
  private final Trace flow;
  private final Trace pressure;

  Circulation(Heart heart, double seconds, Random random) {
    this.heart = heart;
    this.seconds = seconds;
    this.flow = new Trace(RATE_HZ, seconds);
    heart.beats().forEach(this::eject);
    double driving = random.nextDouble(74, 92) - STANDSTILL_MMHG;
    Trace stored = new Trace(RATE_HZ, seconds).add(time -> flow.at(time) - 1);
    stored.lowPass(1 / (2 * Math.PI * DRAIN_SECONDS));
    this.pressure =
        new Trace(RATE_HZ, seconds)
            .add(time -> STANDSTILL_MMHG + driving * (0.86 * (1 + stored.at(time))))
            .add(time -> driving * 0.14 * flow.at(time));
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
        .add(time -> STANDSTILL_MMHG + 1.5 * heart.breath(time) + 0.25 * noise.at(time))
        .digitise(new Channel(Channel.Type.ABP, "ABP"), 16);
  }

  /** Later and rounder than the pressure, and without its level: an oximeter filters that out. */
  Signal pleth(Random random) {
    Trace noise = Trace.noise(RATE_HZ, seconds, 0.1, 3, random);
    Trace tone = Trace.noise(RATE_HZ, seconds, 0.01, 0.1, random);
    return new Trace(RATE_HZ, seconds)
        .add(time -> pressure.at(time - TO_FINGER_SECONDS))
        .highPass(0.3)
        .lowPass(5)
        .lowPass(6)
        .multiply(time -> 45 * (1 + 0.06 * tone.at(time)))
        .add(time -> 2048 + 50 * heart.breath(time) + 12 * noise.at(time))
        .digitise(new Channel(Channel.Type.PLETH, "PLETH"), 1);
  }
}
