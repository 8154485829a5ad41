package org.alarmgate.simulator;

import java.util.Random;
import org.alarmgate.signal.Channel;
import org.alarmgate.simulator.Heart.Beat;
import org.alarmgate.wfdb.Signal;

/**
 * Draws a lead of a simulated ECG. Each wave of a beat is a Gaussian, as in the model of McSharry
 * and others (IEEE Trans Biomed Eng 50:289, 2003). Times are in seconds, heights in millivolts.
 */
final class Ecg {
  /** The heights of the waves as one lead sees them. */
  enum Lead {
    II(0.13, -0.08, 1.0, -0.2, 0.26, 1.35, 1),
    V(0.05, 0, 0.3, -0.85, 0.2, -1.25, 0.35);

    private final double p;
    private final double q;
    private final double r;
    private final double s;
    private final double t;
    private final double ventricular;

    /** How much of an artifact at the limb electrodes shows in this lead. */
    private final double pickup;

    Lead(double p, double q, double r, double s, double t, double ventricular, double pickup) {
      this.p = p;
      this.q = q;
      this.r = r;
      this.s = s;
      this.t = t;
      this.ventricular = ventricular;
      this.pickup = pickup;
    }
  }

  private static final double RATE_HZ = 250;
  private static final double COUNTS_PER_MILLIVOLT = 409.6;

  private final Lead lead;
  private final Episode episode;
  private final double seconds;
  private final Random random;
  private final Trace trace;

  private Ecg(Lead lead, Episode episode, double seconds, Random random) {
    this.lead = lead;
    this.episode = episode;
    this.seconds = seconds;
    this.random = random;
    this.trace = new Trace(RATE_HZ, seconds);
  }

  static Signal of(Lead lead, Heart heart, Episode episode, double seconds, Random random) {
    return new Ecg(lead, episode, seconds, random).draw(heart);
  }

  private Signal draw(Heart heart) {
    double size = random.nextDouble(0.75, 1.2);
    for (Beat beat : heart.beats()) {
      // Breathing turns the heart's axis.
      double height = size * (1 + 0.06 * heart.breath(beat.time()) + 0.02 * random.nextGaussian());
      if (beat.ventricular()) {
        ventricularBeat(beat.time(), height * lead.ventricular);
      } else {
        normalBeat(beat, height);
      }
    }
    disturb();
    Trace wander = noise(0.05, 0.4);
    Trace muscle = noise(5, 60);
    trace.add(time -> 0.04 * (heart.breath(time) + wander.at(time)) + 0.012 * muscle.at(time));
    // A monitor's filter passes 0.5 to 40 Hz.
    trace.highPass(0.5).lowPass(40);
    if (episode.scenario() == Scenario.LEAD_OFF) {
      trace.add(episode.from(), episode.until(), time -> Double.NaN);
    }
    return trace.digitise(new Channel(Channel.Type.ECG, lead.name()), COUNTS_PER_MILLIVOLT);
  }

  private void normalBeat(Beat beat, double height) {
    // The QT interval follows the root of the cycle length (Bazett).
    double pace = Math.sqrt(Math.min(1.4, beat.interval()));
    double r = beat.time();
    trace
        .bump(r - 0.16 * Math.min(1, pace + 0.1), 0.022, height * lead.p)
        .bump(r - 0.026, 0.008, height * lead.q)
        .bump(r, 0.011, height * lead.r)
        .bump(r + 0.028, 0.012, height * lead.s)
        .bump(r + 0.23 * pace, 0.055 * pace, height * lead.t * 0.45)
        .bump(r + 0.29 * pace, 0.035 * pace, height * lead.t * 0.75);
  }

  /** Wide, without a P wave, and with a T wave that points the other way. */
  private void ventricularBeat(double time, double height) {
    trace
        .bump(time - 0.025, 0.026, 0.55 * height)
        .bump(time + 0.02, 0.028, 0.85 * height)
        .bump(time + 0.19, 0.058, -0.5 * height);
  }

  private void disturb() {
    if (!(episode.scenario() instanceof Scenario scenario)) {
      return;
    }
    switch (scenario) {
      case VENTRICULAR_FIBRILLATION -> fibrillate();
      case ELECTRODE_MOTION -> shake();
      case TAPPING -> tap();
      case LOOSE_LEAD -> loosen();
      case LOW_AMPLITUDE -> trace.multiply(time -> 1 - 0.8 * episode.depth(time, 2));
      case VENTRICULAR_TACHYCARDIA, ASYSTOLE, BRADYCARDIA, TACHYCARDIA, LEAD_OFF -> {}
    }
  }

  /** Coarse fibrillation: near 5 Hz, never the same in phase or size for long. */
  private void fibrillate() {
    Trace slip = noise(0.1, 0.8);
    Trace size = noise(0.1, 0.7);
    Trace fine = noise(3, 9);
    trace.add(
        episode.from() - 0.3,
        episode.until(),
        time -> {
          double wave = Math.sin(2 * Math.PI * 4.9 * time + 1.3 * slip.at(time));
          return episode.depth(time + 0.3, 0.2)
              * (0.45 * Math.exp(0.3 * size.at(time)) * wave + 0.06 * fine.at(time));
        });
  }

  /** Stretching the skin under an electrode makes swings as large and as slow as wide beats. */
  private void shake() {
    Trace swings = noise(1.5, 4);
    Trace effort = noise(0.1, 0.6);
    Trace muscle = noise(15, 80);
    trace.add(
        time ->
            episode.depth(time, 0.7)
                * lead.pickup
                * Math.exp(0.3 * effort.at(time))
                * (0.6 * swings.at(time) + 0.08 * muscle.at(time)));
  }

  /** Regular deflections, with the real complexes marching through them. */
  private void tap() {
    double interval = 60 / Scenario.TAPPING.shownRate();
    for (double time = episode.from(); time < episode.until(); time += interval) {
      double height = lead.pickup * lead.pickup * random.nextDouble(0.8, 1.4);
      double at = time + 0.012 * Math.sin(7 * time);
      trace.bump(at, 0.028, height).bump(at + 0.09, 0.045, -0.55 * height);
    }
  }

  /** The shared electrode loses contact with a jolt, leaving a flat line with some mains hum. */
  private void loosen() {
    trace
        .multiply(time -> 1 - 0.97 * episode.depth(time, 0.3))
        .add(time -> 0.025 * episode.depth(time, 0.3) * Math.sin(2 * Math.PI * 60 * time))
        .bump(episode.from(), 0.07, 1.8 * lead.pickup)
        .bump(episode.until(), 0.07, -1.5 * lead.pickup);
  }

  private Trace noise(double lowHz, double highHz) {
    return Trace.noise(RATE_HZ, seconds, lowHz, highHz, random);
  }
}
