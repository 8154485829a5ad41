package org.alarmgate.training;

import static org.alarmgate.training.Tables.format;

import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.alarmgate.alarm.Words;
import org.alarmgate.features.SignalAnalysis;
import org.alarmgate.model.OnnxEcgNetwork;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Resampler;
import org.alarmgate.signal.Samples;
import org.alarmgate.signal.Trace;
import org.alarmgate.signal.Waveform;

/** The drawings of the HTML report. */
final class Plots {
  private static final int LEFT = 44;
  private static final int TOP = 8;
  private static final int WIDTH = 280;
  private static final int HEIGHT = 220;

  private static final int STRIP_SECONDS = 16;
  private static final int STRIP_LEFT = 56;
  private static final int PER_SECOND = 30;
  private static final int ROW = 52;

  private Plots() {}

  /** Over all repeats together, with a dot at the safe threshold. */
  static Svg roc(Figures figures) {
    Svg svg = axes("ROC curve", "False alarms passed on", "True alarms passed on");
    NavigableMap<Double, int[]> counts = new TreeMap<>(Comparator.reverseOrder());
    int[] total = new int[2];
    for (Scored scored : figures.repeats().stream().flatMap(List::stream).toList()) {
      int label = scored.alarm().trueAlarm() ? 1 : 0;
      counts.computeIfAbsent(scored.probability(), p -> new int[2])[label]++;
      total[label]++;
    }
    if (total[0] == 0 || total[1] == 0) {
      svg.text(x(0.5), y(0.55), "middle", "needs true and false alarms");
      return svg;
    }
    double[] passed = new double[2];
    svg.to(x(0), y(0));
    for (int[] count : counts.values()) {
      Arrays.setAll(passed, label -> passed[label] + (double) count[label] / total[label]);
      svg.to(x(passed[0]), y(passed[1]));
    }
    svg.stroke("curve");
    svg.dot(
        x(figures.share(false, s -> !s.likelyFalse()).value()),
        y(figures.share(true, s -> !s.likelyFalse()).value()),
        "abp",
        "all but likely-false passed on");
    return svg;
  }

  static Svg calibration(Figures figures) {
    Svg svg = axes("Calibration", "Probability given", "Share that was true");
    for (Figures.Bin bin : figures.calibration()) {
      double x = x(bin.predicted());
      svg.to(x, y(bin.observed().low())).to(x, y(bin.observed().high())).stroke("interval");
      svg.dot(x, y(bin.observed().value()), "interval", format("%.1f alarms", bin.count()));
    }
    return svg;
  }

  /** The last seconds before an alarm, each channel scaled to fill its row. */
  static Svg strip(LabelledAlarm alarm) {
    SignalAnalysis analysis =
        SignalAnalysis.of(alarm.kind(), alarm.signal().get(), OnnxEcgNetwork.first());
    List<Waveform> shown =
        analysis.waveforms().stream()
            .filter(w -> w.channel().type().compareTo(Channel.Type.PLETH) <= 0)
            .toList();
    int bottom = ROW * shown.size();
    Svg svg =
        new Svg(
            STRIP_LEFT + STRIP_SECONDS * PER_SECOND + 20,
            bottom + 18,
            "Waveforms of " + alarm.name());
    for (int second = 0; second <= STRIP_SECONDS; second += 2) {
      int x = STRIP_LEFT + second * PER_SECOND;
      svg.to(x, 0).to(x, bottom).stroke("grid");
      svg.text(
          x,
          bottom + 13,
          "middle",
          second == STRIP_SECONDS ? "alarm" : (second - STRIP_SECONDS) + " s");
    }
    for (int row = 0; row < shown.size(); row++) {
      Duration length = Duration.ofSeconds(STRIP_SECONDS);
      trace(
          svg,
          Resampler.before(shown.get(row), analysis.alarmAt(), length, Trace.RATE_HZ),
          row * ROW);
    }
    return svg;
  }

  private static void trace(Svg svg, Waveform waveform, int top) {
    float[] samples = waveform.samples();
    double span = Samples.span(samples, 0, samples.length);
    double highest =
        IntStream.range(0, samples.length)
            .mapToDouble(i -> samples[i])
            .filter(Double::isFinite)
            .max()
            .orElse(0);
    for (int i = 0; i < samples.length; i++) {
      double depth = (highest - samples[i]) / Math.max(1e-9, span);
      svg.to(STRIP_LEFT + i * PER_SECOND / waveform.rateHz(), top + 4 + depth * (ROW - 8));
    }
    Channel channel = waveform.channel();
    svg.stroke(Words.of(channel.type()));
    svg.text(0, top + 22, "start", channel.name());
    if (channel.type() != Channel.Type.PLETH) {
      svg.text(
          0,
          top + 36,
          "start",
          format(channel.type() == Channel.Type.ECG ? "%.1f mV" : "%.0f mmHg", span));
    }
  }

  private static Svg axes(String description, String across, String up) {
    Svg svg = new Svg(LEFT + WIDTH + 16, TOP + HEIGHT + 34, description);
    for (int percent = 0; percent <= 100; percent += 25) {
      double share = percent / 100.0;
      svg.to(x(share), y(0)).to(x(share), y(1)).stroke("grid");
      svg.to(x(0), y(share)).to(x(1), y(share)).stroke("grid");
      svg.text(x(share), y(0) + 15, "middle", Integer.toString(percent));
      svg.text(x(0) - 6, y(share) + 4, "end", Integer.toString(percent));
    }
    svg.to(x(0), y(0)).to(x(1), y(1)).stroke("grid");
    svg.text(x(0.5), y(0) + 30, "middle", across + ", %");
    svg.upwardText(11, y(0.5), up + ", %");
    return svg;
  }

  private static double x(double share) {
    return LEFT + WIDTH * share;
  }

  private static double y(double share) {
    return TOP + HEIGHT * (1 - share);
  }
}
