package org.alarmgate.console;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.alarmgate.alarm.Words;
import org.alarmgate.model.OnnxEcgNetwork;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Resampler;
import org.alarmgate.signal.Rhythm;
import org.alarmgate.signal.Trace;
import org.alarmgate.signal.Waveform;

/** A stored strip for drawing. Times are seconds from the alarm. */
final class StripJson {
  private static final double STEP_SECONDS = 0.25;

  /** The detectors need this much signal. */
  private static final double MIN_SECONDS = 4;

  private StripJson() {}

  /**
   * With none of the model's reading, which would sway a reviewer. It stops at the alarm, since
   * only a held alarm has much signal after that, and its length would give the verdict away.
   */
  static JsonNode bare(List<Waveform> strip, Instant alarmAt) {
    return Json.array(strip, wave -> samples(wave.slice(wave.start(), alarmAt), alarmAt));
  }

  /** With the beats and the bad signal that the model's own readers find in it. */
  static JsonNode marked(List<Waveform> strip, Instant alarmAt) {
    return Json.array(
        strip,
        wave -> {
          ObjectNode json = samples(wave, alarmAt);
          Duration length = Duration.between(wave.start(), wave.end());
          Trace trace = Trace.before(wave, wave.end(), length);
          boolean beats =
              Set.of(Channel.Type.ECG, Channel.Type.ABP, Channel.Type.PLETH)
                      .contains(wave.channel().type())
                  && -trace.start() >= MIN_SECONDS;
          mark(
              json,
              trace,
              beats
                  ? Optional.of(Rhythm.of(trace, -trace.start(), OnnxEcgNetwork.first()))
                  : Optional.empty(),
              Resampler.seconds(length),
              Resampler.seconds(Duration.between(alarmAt, wave.end())));
          return json;
        });
  }

  private static void mark(
      ObjectNode json, Trace trace, Optional<Rhythm> rhythm, double length, double end) {
    json.set(
        "beats",
        Json.array(
            rhythm.map(Rhythm::beats).orElse(List.of()),
            beat ->
                Json.object()
                    .put("at", round(end + beat.at()))
                    .put("ventricular", beat.ventricular() >= 0.5)
                    .put("trusted", beat.trust() >= 0.5)));
    ArrayNode bad = json.putArray("bad");
    ObjectNode open = null;
    for (int step = (int) (length / STEP_SECONDS); step > 0; step--) {
      double from = -step * STEP_SECONDS;
      double to = from + STEP_SECONDS;
      boolean noisy = rhythm.filter(read -> read.noise().mean(from, to) >= 0.5).isPresent();
      String why =
          trace.missingSeconds(from, to) > STEP_SECONDS / 2 ? "missing" : noisy ? "noise" : "";
      if (why.isEmpty()) {
        open = null;
        continue;
      }
      if (open == null || !open.path("why").asText().equals(why)) {
        open = bad.addObject().put("why", why).put("from", round(end + from));
      }
      open.put("to", round(end + to));
    }
  }

  private static ObjectNode samples(Waveform wave, Instant alarmAt) {
    ObjectNode json =
        Json.object()
            .put("channel", wave.channel().name())
            .put("type", Words.of(wave.channel().type()))
            .put("start", round(Resampler.seconds(Duration.between(alarmAt, wave.start()))))
            .put("rateHz", wave.rateHz());
    ArrayNode samples = json.putArray("samples");
    for (float sample : wave.samples()) {
      samples.add(Float.isFinite(sample) ? Float.valueOf(sample) : null);
    }
    return json;
  }

  private static double round(double seconds) {
    return Math.round(seconds * 1000) / 1000.0;
  }
}
