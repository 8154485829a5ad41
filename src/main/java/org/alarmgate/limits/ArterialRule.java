package org.alarmgate.limits;

import static org.alarmgate.limits.Finding.Grade.ARTIFACT;
import static org.alarmgate.limits.Finding.Grade.BLIND;
import static org.alarmgate.limits.Finding.Grade.CONFIRMED;
import static org.alarmgate.limits.Finding.Grade.DOUBTFUL;
import static org.alarmgate.limits.Finding.Grade.NORMAL;
import static org.alarmgate.signal.Channel.Type.ABP;
import static org.alarmgate.signal.Channel.Type.ECG;
import static org.alarmgate.signal.Channel.Type.PLETH;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.Code;
import org.alarmgate.limits.LineEvent.Shape;
import org.alarmgate.limits.Pressure.Level;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.ChannelCodes;
import org.alarmgate.signal.Waveform;

/**
 * Arterial pressure alarms. A line that reads low and has no pulse is never called false: zeroing
 * looks like a disconnection, which bleeds, and a flat line may be an arrest.
 */
final class ArterialRule {
  private static final double NOW_SECONDS = 6;

  /** In mmHg, between a monitor's average of beats and the median block of the curve. */
  private static final double TOLERANCE = 5;

  /** After this long without a pressure, the one before says too little of the present. */
  private static final double LONGEST_BLIND_SECONDS = 45;

  /** A pulse pressure that has shrunk to this share, around an unchanged mean, looks damped. */
  private static final double DAMPED = 0.6;

  private static final double SAME_MEAN = 0.1;

  private final Breach breach;
  private final BedChannels bed;
  private final Channel line;
  private final Pressure curve;

  private ArterialRule(Breach breach, BedChannels bed, Channel line, Pressure curve) {
    this.breach = breach;
    this.bed = bed;
    this.line = line;
    this.curve = curve;
  }

  /** Judges by the line that the alarm names; failing that, by the gravest of those there are. */
  static Finding judge(Breach breach, BedChannels bed) {
    List<Waveform> all = bed.waveforms(ABP);
    // A wave's code is the multiple of four below those of its systolic, diastolic and mean.
    Channel named = ChannelCodes.channel(Code.mdc(breach.code() & ~3, ""));
    List<Waveform> own = all.stream().filter(wave -> wave.channel().equals(named)).toList();
    List<Finding> findings = new ArrayList<>();
    for (Waveform wave : own.isEmpty() ? all : own) {
      Optional<Pressure> curve = Pressure.before(wave, bed.moment(), NOW_SECONDS);
      if (curve.isEmpty()) {
        findings.clear();
        break;
      }
      findings.add(new ArterialRule(breach, bed, wave.channel(), curve.get()).judge());
    }
    return findings.stream()
        .max(Comparator.comparing(Finding::grade))
        .orElseGet(() -> BLIND.because("no arterial curve covers the alarm"));
  }

  private Finding judge() {
    Optional<LineEvent> event = LineEvent.latest(curve);
    if (event.isPresent()) {
      return event.get().isOver() ? after(event.get()) : during(event.get());
    }
    Level now = curve.typical(-NOW_SECONDS, 0);
    if (curve.extremes(-3, 0).pulse() < 2 * LineEvent.RIPPLE) {
      return pulseless(curve.extremes(-1, 0).mean());
    }
    Level before = curve.typical(-Pressure.HISTORY_SECONDS / 2, -20);
    boolean shown = breach.isShownBy(now.of(breach.parameter()), TOLERANCE);
    if (shown && (looksDamped(now, before) || looksDamped(now, curve.typical(-120, -60)))) {
      // Early shock narrows the pulse around a kept mean as well, so this is never called false.
      return DOUBTFUL.because(
          "the pulse has narrowed to %s around an unchanged mean of %s: the line may be damped",
          words(now), now.mean());
    }
    boolean clean = bed.first(b -> b.channel().equals(line) && b.isUsable(), ABP).isPresent();
    if (shown && (clean || isEven(now))) {
      return CONFIRMED.because(
          "the arterial line shows a pulse of %s, mean %s", words(now), now.mean());
    }
    return clean
        ? NORMAL.because("the arterial line now shows %s, mean %s", words(now), now.mean())
        : DOUBTFUL.because("the arterial curve is disturbed, around a mean of %s mmHg", now.mean());
  }

  /** The pulse detector distrusts the small, low pulses of deep shock, which are alike even so. */
  private boolean isEven(Level now) {
    return now.diastolic() > 10
        && curve.blocks(-NOW_SECONDS, 0).stream().allMatch(block -> LineEvent.isLike(block, now));
  }

  /** Damping lowers the systolic and lifts the diastolic, and leaves the mean (Rogers, 2022). */
  private boolean looksDamped(Level now, Level before) {
    return breach.parameter() == (breach.isHigh() ? Parameter.DIASTOLIC : Parameter.SYSTOLIC)
        && now.pulse() <= DAMPED * before.pulse()
        && Math.abs(now.mean() - before.mean()) <= SAME_MEAN * before.mean();
  }

  private Finding pulseless(double level) {
    Optional<Beats> pulse = otherPulse();
    if (pulse.isPresent()) {
      return DOUBTFUL.because(
          "the arterial line is flat at %s mmHg and may be blocked or disconnected; %s",
          level, pulse.get().words());
    }
    return (breach.isHigh() ? DOUBTFUL : CONFIRMED)
        .because(
            "the arterial line is flat at %s mmHg, and no channel shows a steady pulse", level);
  }

  private Finding during(LineEvent event) {
    Optional<Beats> pulse = otherPulse();
    if (event.shape() == Shape.ZERO) {
      String cause = event.seconds() > LONGEST_BLIND_SECONDS ? "may be" : "is being zeroed or is";
      return DOUBTFUL.because(
          "the arterial line fell to zero and %s disconnected; %s",
          cause, pulse.map(Beats::words).orElse("no channel shows a steady pulse"));
    }
    return explained(event, pulse);
  }

  private Finding after(LineEvent event) {
    Level now = curve.extremes(-Pressure.BLOCK_SECONDS, 0);
    if (!LineEvent.isLike(now, event.before()) || !isInside(now)) {
      return DOUBTFUL.because("%s, and now reads %s", words(event), words(now));
    }
    // The line shows the pulse itself again, so the ECG is witness enough.
    return explained(event, otherPulse().or(() -> bed.first(Beats::isSteady, ECG)));
  }

  private Finding explained(LineEvent event, Optional<Beats> witness) {
    String what = words(event);
    if (breach.isHigh() == (event.shape() == Shape.ZERO)) {
      return DOUBTFUL.because("%s, which does not explain this alarm", what);
    }
    if (event.seconds() > LONGEST_BLIND_SECONDS || Double.isNaN(event.before().mean())) {
      return DOUBTFUL.because("%s, with no recent pressure to go by", what);
    }
    if (!isInside(event.before())) {
      return DOUBTFUL.because("%s, but read %s before that", what, words(event.before()));
    }
    return witness
        .map(channel -> ARTIFACT.because("%s; %s", what, channel.words()))
        .orElseGet(() -> DOUBTFUL.because("%s, but no other channel shows a steady pulse", what));
  }

  private boolean isInside(Level level) {
    return breach.isClearedBy(level.of(breach.parameter()), TOLERANCE);
  }

  /** An ECG will not do: it goes on in pulseless electrical activity. */
  private Optional<Beats> otherPulse() {
    return bed.first(other -> !other.channel().equals(line) && other.isSteady(), PLETH, ABP);
  }

  private static String words(LineEvent event) {
    return switch (event.shape()) {
      case FLUSH -> "the arterial line shows the square wave of a flush";
      case SHUT -> "the arterial line was shut or flushed, as for a blood draw";
      case ZERO -> "the arterial line was at zero for " + Math.round(event.seconds()) + " s";
    };
  }

  private static String words(Level level) {
    return Math.round(level.systolic()) + "/" + Math.round(level.diastolic()) + " mmHg";
  }
}
