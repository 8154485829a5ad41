package org.alarmgate.model;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.alarmgate.alarm.Words;
import org.alarmgate.features.SignalAnalysis;
import org.alarmgate.input.ConfigNode;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Resampler;
import org.alarmgate.signal.Rhythm;
import org.alarmgate.signal.Waveform;

/**
 * The last seconds of raw signal: shape {@code [1, channels, samples]}. An absent channel, and a
 * missing sample, is 0.
 *
 * @param channels a type named twice takes its first and second waveform, in the order of {@link
 *     SignalAnalysis#waveforms}
 * @param standardise whether each channel is scaled to mean 0 and deviation 1 over the window
 */
record WaveformInput(
    String tensor, List<Channel.Type> channels, double seconds, double rateHz, boolean standardise)
    implements Input {
  private static final int MAX_CHANNELS = 32;
  private static final List<Channel.Type> TYPES =
      List.of(Channel.Type.ECG, Channel.Type.ABP, Channel.Type.PLETH, Channel.Type.RESP);

  static WaveformInput read(ConfigNode json) {
    ConfigNode.Fields input =
        json.fields("tensor", "channels", "seconds", "rate-hz", "standardise");
    List<Channel.Type> channels =
        input.requiredValues("channels").stream()
            .map(type -> type.choice(TYPES, Words::of))
            .toList();
    if (channels.size() > MAX_CHANNELS) {
      throw input.required("channels").error("expected at most " + MAX_CHANNELS);
    }
    return new WaveformInput(
        input.required("tensor").value().matching(".+", "the name of the model's input"),
        channels,
        input.required("seconds").value().number(1, (double) Evidence.HISTORY.toSeconds()),
        input.required("rate-hz").value().number(1, 1000),
        input.required("standardise").value().flag());
  }

  @Override
  public long[] shape() {
    return new long[] {1, channels.size(), length()};
  }

  @Override
  public Optional<String> lacks(SignalAnalysis analysis) {
    boolean any =
        analysis.rhythms().stream()
            .map(Rhythm::trace)
            .anyMatch(trace -> trace.reachesEnd() && channels.contains(trace.channel().type()));
    return any ? Optional.empty() : Optional.of("none of the waveforms that the model takes");
  }

  @Override
  public float[] values(SignalAnalysis analysis) {
    float[] values = new float[channels.size() * length()];
    List<Waveform> unused = new ArrayList<>(analysis.waveforms());
    Duration window = Duration.ofNanos(Math.round(length() * 1e9 / rateHz));
    for (int row = 0; row < channels.size(); row++) {
      for (int i = 0; i < unused.size(); i++) {
        if (unused.get(i).channel().type() == channels.get(row)) {
          Waveform cut = Resampler.before(unused.remove(i), analysis.alarmAt(), window, rateHz);
          copy(cut.samples(), values, row * length());
          break;
        }
      }
    }
    return values;
  }

  @Override
  public void write(ObjectNode json) {
    ArrayNode names = json.put("tensor", tensor).putArray("channels");
    channels.forEach(type -> names.add(Words.of(type)));
    json.put("seconds", seconds).put("rate-hz", rateHz).put("standardise", standardise);
  }

  private int length() {
    return (int) Math.round(seconds * rateHz);
  }

  private void copy(float[] samples, float[] values, int offset) {
    double[] valid =
        IntStream.range(0, samples.length)
            .mapToDouble(i -> samples[i])
            .filter(Double::isFinite)
            .toArray();
    double mean = standardise ? Arrays.stream(valid).average().orElse(0) : 0;
    double variance = Arrays.stream(valid).map(v -> (v - mean) * (v - mean)).average().orElse(0);
    double deviation = standardise && variance > 0 ? Math.sqrt(variance) : 1;
    for (int i = 0; i < samples.length; i++) {
      values[offset + i] =
          Float.isFinite(samples[i]) ? (float) ((samples[i] - mean) / deviation) : 0;
    }
  }
}
