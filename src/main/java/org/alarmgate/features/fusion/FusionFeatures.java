package org.alarmgate.features.fusion;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.alarmgate.features.SignalAnalysis;
import org.alarmgate.features.measures.FeatureList;
import org.alarmgate.features.measures.ListedFeatures;
import org.alarmgate.features.measures.PanTompkins;
import org.alarmgate.features.measures.Strip;
import org.alarmgate.features.measures.Summary;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Filters;
import org.alarmgate.signal.PulseDetector;

/** The last 10 s of one ECG lead, and of pressure and pleth where the bed has them. */
public final class FusionFeatures extends ListedFeatures {
  private static final Duration WINDOW = Duration.ofSeconds(10);
  private static final double RATE_HZ = 125;
  private static final Strip ECG = new Strip(Channel.Type.ECG, WINDOW, RATE_HZ);
  private static final Strip ABP = new Strip(Channel.Type.ABP, WINDOW, RATE_HZ);
  private static final Strip PLETH = new Strip(Channel.Type.PLETH, WINDOW, RATE_HZ);

  @Override
  public String name() {
    return "fusion";
  }

  @Override
  public Optional<String> lacks(SignalAnalysis analysis) {
    return ECG.lacks(analysis);
  }

  @Override
  protected void describe(SignalAnalysis analysis, FeatureList out) {
    out.putKind(analysis.kind());
    double ecgRatio = ecg(ECG.read(analysis), out.under("ecg"));
    pressure(ABP.read(analysis), ecgRatio, out.under("abp").given(ABP.isIn(analysis)));
    pleth(PLETH.read(analysis), ecgRatio, out.under("pleth").given(PLETH.isIn(analysis)));
  }

  /** Returns the lead's area ratio, which the pulses' are compared with. */
  private static double ecg(float[] millivolts, FeatureList out) {
    float[] shape = Filters.bandPass(millivolts, RATE_HZ, 0.7, 40);
    int[] beats = PanTompkins.detect(millivolts, RATE_HZ);
    FibrillationMetrics.describe(millivolts, RATE_HZ, out.under("vf"));
    EcgQuality.describe(millivolts, shape, beats, RATE_HZ, out.under("quality"));
    return rateAndAreas(shape, beats, out);
  }

  private static void pressure(float[] mmHg, double ecgRatio, FeatureList out) {
    List<Pulse> pulses = pulses(mmHg, ecgRatio, out);
    trend(pulses, Summary::max).describe(out.under("systolic"));
    trend(pulses, Summary::min).describe(out.under("diastolic"));
    trend(pulses, Summary::mean).describe(out.under("mean"));
    PressureAbnormality.describe(pulses, RATE_HZ, out.under("abnormal"));
  }

  private static void pleth(float[] samples, double ecgRatio, FeatureList out) {
    trend(pulses(samples, ecgRatio, out), Summary::range).describe(out.under("amplitude"));
    Hjorth hjorth = new Hjorth(pulseShape(samples), RATE_HZ);
    out.put("hjorth.frequency", hjorth.dominantHz());
    out.put("hjorth.half-bandwidth", hjorth.halfBandwidthHz());
  }

  /** Finds the pulses, and describes what pressure and pleth have in common. */
  private static List<Pulse> pulses(float[] samples, double ecgRatio, FeatureList out) {
    int[] upstrokes = PulseDetector.detect(samples, RATE_HZ);
    out.put("ecg-arb-ratio", ecgRatio / rateAndAreas(pulseShape(samples), upstrokes, out));
    List<Pulse> pulses = Pulse.between(samples, upstrokes, RATE_HZ);
    TemplateQuality.describe(pulses, out.under("quality"));
    return pulses;
  }

  private static double rateAndAreas(float[] shape, int[] beats, FeatureList out) {
    Trend.rate(beats, shape.length, RATE_HZ).describe(out.under("rate"));
    BeatAreas areas = new BeatAreas(shape, beats, RATE_HZ);
    areas.describeDifferences(out.under("adb"));
    out.put("arb", areas.ratio());
    return areas.ratio();
  }

  private static float[] pulseShape(float[] samples) {
    return Filters.bandPass(samples, RATE_HZ, 0.4, 10);
  }

  private static Trend trend(List<Pulse> pulses, ToDoubleFunction<Summary> measure) {
    Trend trend = new Trend();
    pulses.forEach(pulse -> trend.add(pulse.time(), measure.applyAsDouble(pulse.levels())));
    return trend;
  }
}
