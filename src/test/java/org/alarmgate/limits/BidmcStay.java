package org.alarmgate.limits;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.alarmgate.model.OnnxEcgNetwork;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Waveform;
import org.alarmgate.testing.Shared;

/** Eight minutes of a real ICU stay: its curves at 125 Hz, and the monitor's numerics at 1 Hz. */
record BidmcStay(String name, List<Waveform> waveforms, Readings readings) {
  static final int SECONDS = 480;

  static List<BidmcStay> all() {
    return Stream.of("04", "06", "07", "09", "22", "23").map(BidmcStay::read).toList();
  }

  static BidmcStay read(String name) {
    Map<String, double[]> curves = columns(name, "Signals");
    List<Waveform> waveforms = new ArrayList<>();
    curves.forEach(
        (label, values) -> {
          Channel.Type type =
              switch (label) {
                case "I", "II", "V", "AVR" -> Channel.Type.ECG;
                case "ABP", "ART" -> Channel.Type.ABP;
                case "PLETH" -> Channel.Type.PLETH;
                default -> Channel.Type.OTHER;
              };
          float[] samples = new float[values.length];
          for (int i = 0; i < samples.length; i++) {
            samples[i] = (float) values[i];
          }
          waveforms.add(new Waveform(new Channel(type, label), Instant.EPOCH, 125, samples));
        });
    Map<String, double[]> numerics = columns(name, "Numerics");
    Map<Integer, NavigableMap<Instant, Double>> byCode = new HashMap<>();
    double[] times = requireNonNull(numerics.get("Time [s]"));
    Map.of("HR", Alarms.HEART_RATE, "PULSE", Alarms.PULSE, "SpO2", Alarms.SPO2)
        .forEach(
            (label, code) -> {
              double[] values = requireNonNull(numerics.get(label));
              NavigableMap<Instant, Double> series = new TreeMap<>();
              IntStream.range(0, times.length)
                  .filter(i -> !Double.isNaN(values[i]))
                  .forEach(i -> series.put(Alarms.second(times[i]), values[i]));
              byCode.put(code, series);
            });
    return new BidmcStay(name, waveforms, new Readings(byCode));
  }

  /** The monitor's own number; NaN where it has none. */
  double reading(int code, int second) {
    return readings.first(List.of(code)).getOrDefault(Alarms.second(second), Double.NaN);
  }

  Waveform waveform(Channel.Type type) {
    return new BedChannels(waveforms, Instant.EPOCH, OnnxEcgNetwork.first()).waveforms(type).get(0);
  }

  private static Map<String, double[]> columns(String name, String part) {
    Path file = Shared.data("bidmc").resolve("bidmc_" + name + "_" + part + ".csv");
    try (Stream<String> lines = Files.lines(file)) {
      List<String[]> rows = lines.map(line -> line.split(",")).toList();
      Map<String, double[]> columns = new TreeMap<>();
      for (int i = 0; i < rows.get(0).length; i++) {
        int column = i;
        columns.put(
            rows.get(0)[i].strip(),
            rows.stream().skip(1).mapToDouble(row -> Double.parseDouble(row[column])).toArray());
      }
      return columns;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
