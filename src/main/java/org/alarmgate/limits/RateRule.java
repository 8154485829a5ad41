package org.alarmgate.limits;

import static org.alarmgate.limits.Finding.Grade.ARTIFACT;
import static org.alarmgate.limits.Finding.Grade.BLIND;
import static org.alarmgate.limits.Finding.Grade.CONFIRMED;
import static org.alarmgate.limits.Finding.Grade.DOUBTFUL;
import static org.alarmgate.limits.Finding.Grade.NORMAL;
import static org.alarmgate.signal.Channel.Type.ABP;
import static org.alarmgate.signal.Channel.Type.ECG;
import static org.alarmgate.signal.Channel.Type.PLETH;

import java.util.Optional;
import org.alarmgate.signal.Channel;

/** Heart and pulse rate alarms, against the beats in the ECG, pleth and arterial pressure. */
final class RateRule {
  /** Two counts of one heart differ by up to this much a minute. */
  static final double TOLERANCE = 5;

  /** Averaging does not put a monitor this far from a regular pulse; a miscount does. */
  private static final double MISCOUNT = 20;

  private static final double MISCOUNT_SHARE = 0.25;

  private final Breach breach;
  private final BedChannels bed;

  private RateRule(Breach breach, BedChannels bed) {
    this.breach = breach;
    this.bed = bed;
  }

  static Finding judge(Breach breach, BedChannels bed) {
    return new RateRule(breach, bed).judge();
  }

  static boolean agree(double one, double other) {
    return Math.abs(one - other) <= Math.max(TOLERANCE, 0.05 * other);
  }

  private Finding judge() {
    Optional<Beats> shown = bed.first(this::shows, ECG, PLETH, ABP);
    Optional<Beats> witness = bed.first(this::denies, PLETH, ABP);
    if (shown.isPresent()) {
      return weigh(shown.get(), witness);
    }
    Optional<Beats> run = bed.first(Beats::showsVentricularRun, ECG);
    if (run.isPresent()) {
      return DOUBTFUL.because("%s may show a ventricular run", run.get().name());
    }
    if (witness.isPresent()) {
      return explain(witness.get());
    }
    Optional<Beats> usable = bed.first(Beats::isUsable, PLETH, ABP, ECG);
    if (usable.isEmpty()) {
      return bed.first(any -> true, PLETH, ABP, ECG).isEmpty()
          ? BLIND.because("no ECG, pleth or arterial curve covers the alarm")
          : DOUBTFUL.because("no channel shows beats clean enough to count");
    }
    return (usable.get().isRegular() && !usable.get().isEcg() ? NORMAL : DOUBTFUL)
        .because("%s, which does not settle it", usable.get().words());
  }

  private boolean shows(Beats channel) {
    return channel.isUsable() && breach.isShownBy(worst(channel), TOLERANCE);
  }

  /** Monitors average in different ways, so the count that most favours the alarm is taken. */
  private double worst(Beats channel) {
    return breach.isHigh()
        ? Math.max(channel.rate(), channel.latest())
        : Math.min(channel.count(), channel.latest());
  }

  private boolean denies(Beats pulse) {
    double claimed = Double.isNaN(breach.value()) ? breach.limit() : breach.value();
    return pulse.isRegular()
        && breach.isClearedBy(pulse.rate(), TOLERANCE)
        && breach.beyond(claimed, pulse.rate())
            >= Math.max(MISCOUNT, MISCOUNT_SHARE * pulse.rate());
  }

  private Finding weigh(Beats shown, Optional<Beats> witness) {
    String words = shown.words(worst(shown));
    if (shown.isEcg() && breach.isHigh()) {
      // Early beats eject too little to be felt, as in atrial fibrillation or bigeminy.
      return bed.first(p -> p.isUsable() && p.count() < shown.rate() - 2 * TOLERANCE, PLETH, ABP)
          .map(p -> CONFIRMED.because("%s; the pulse is only %s", words, p.count()))
          .orElseGet(() -> CONFIRMED.because("%s", words));
    }
    Optional<Beats> other =
        witness.or(
            () ->
                breach.parameter() == Parameter.HEART_RATE && !shown.isEcg()
                    ? bed.first(Beats::isUsable, ECG)
                    : Optional.empty());
    return other
        .filter(channel -> !shows(channel))
        .map(channel -> DOUBTFUL.because("%s, but %s", words, channel.words()))
        .orElseGet(() -> CONFIRMED.because("%s", words));
  }

  /** A regular pulse denies the alarm, and no usable channel shows it. */
  private Finding explain(Beats pulse) {
    boolean leadAgrees =
        bed.first(lead -> lead.isUsable() && agree(lead.rate(), pulse.rate()), ECG).isPresent();
    // Chest compressions and tremor are regular too, but not at the rate that the patient had.
    if (!leadAgrees && !pulse.isSteady()) {
      return DOUBTFUL.because("%s, but neither the ECG nor its past confirms it", pulse.words());
    }
    double ratio = breach.value() / pulse.rate();
    boolean doubled = Math.abs(ratio - 2) <= 0.2;
    if (breach.isHigh() && mayHideBeats(leadAgrees, doubled)) {
      return DOUBTFUL.because("%s, but the ECG does not rule out a pulse deficit", pulse.words());
    }
    if (breach.parameter() == Parameter.PULSE_RATE && !breach.isHigh() && !isOwnSource(pulse)) {
      return DOUBTFUL.because("%s, but the pulse may be lost where it is counted", pulse.words());
    }
    String cause = doubled ? "; the monitor counts double" : "";
    return ARTIFACT.because(
        "%s%s", pulse.words(), ratio < 1 ? "; the monitor misses beats" : cause);
  }

  /** A pulse can be slower than the heart, so it never denies a high rate by itself. */
  private boolean mayHideBeats(boolean leadAgrees, boolean doubled) {
    if (bed.first(lead -> breach.isShownBy(lead.fastest(), 0), ECG).isPresent()) {
      return true;
    }
    boolean noiseExplains =
        !doubled
            && !Double.isNaN(breach.value())
            && bed.first(lead -> !lead.isUsable() && lead.noise() >= 0.3, ECG).isPresent();
    return !leadAgrees && !noiseExplains;
  }

  /** A pulse in the wrist says nothing of one that has gone from a finger, nor the reverse. */
  private boolean isOwnSource(Beats witness) {
    Channel.Type source = breach.code() == 149522 ? ABP : PLETH;
    return witness.channel().type() == source || bed.first(this::denies, source).isPresent();
  }
}
