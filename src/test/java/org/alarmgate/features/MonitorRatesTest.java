package org.alarmgate.features;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.alarmgate.alarm.Kind;
import org.alarmgate.model.OnnxEcgNetwork;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Evidence;
import org.alarmgate.signal.Waveform;
import org.alarmgate.testing.Shared;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The rates that reasons quote, against those that a real monitor showed at the same time. */
class MonitorRatesTest {
  private static final Map<String, Channel.Type> TYPES =
      Map.of(
          "II",
          Channel.Type.ECG,
          "PLETH",
          Channel.Type.PLETH,
          "ABP",
          Channel.Type.ABP,
          "ART",
          Channel.Type.ABP);

  @ParameterizedTest
  @EnumSource(
      value = Channel.Type.class,
      names = {"ECG", "ABP", "PLETH"})
  void aWitnessQuotesTheMonitorsRate(Channel.Type type) throws IOException {
    List<Double> errors = new ArrayList<>();
    for (String stay : List.of("04", "06", "07", "09", "22", "23")) {
      Waveform waveform = waveform(rows(stay, "Signals"), type);
      List<List<String>> numerics = rows(stay, "Numerics");
      for (int second = 30; second <= 480; second += 30) {
        Evidence evidence = Evidence.at(Instant.EPOCH.plusSeconds(second), List.of(waveform));
        double shown = Double.parseDouble(numerics.get(second).get(1));
        VerdictGuard.of(
                SignalAnalysis.of(Kind.ASYSTOLE, evidence, OnnxEcgNetwork.first()), evidence)
            .witness()
            .map(words -> Integer.parseInt(words.substring(words.lastIndexOf(' ') + 1)))
            .ifPresent(quoted -> errors.add(Math.abs(quoted - shown)));
      }
    }

    assertThat(errors).hasSizeGreaterThan(80);
    assertThat(errors.stream().filter(error -> error <= 5).count() / (double) errors.size())
        .as("%s", errors)
        .isGreaterThan(0.95);
  }

  private static Waveform waveform(List<List<String>> rows, Channel.Type type) {
    String name =
        rows.get(0).stream().filter(head -> TYPES.get(head) == type).findFirst().orElseThrow();
    int column = rows.get(0).indexOf(name);
    float[] samples = new float[rows.size() - 1];
    for (int i = 0; i < samples.length; i++) {
      samples[i] = Float.parseFloat(rows.get(i + 1).get(column));
    }
    return new Waveform(new Channel(type, name), Instant.EPOCH, 125, samples);
  }

  private static List<List<String>> rows(String stay, String part) throws IOException {
    Pattern comma = Pattern.compile(", ?");
    return Files.readAllLines(Shared.data("bidmc").resolve("bidmc_" + stay + "_" + part + ".csv"))
        .stream()
        .map(line -> comma.splitAsStream(line).toList())
        .toList();
  }
}
