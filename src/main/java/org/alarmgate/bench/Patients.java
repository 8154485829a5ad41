package org.alarmgate.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Resampler;
import org.alarmgate.signal.Waveform;
import org.alarmgate.simulator.Scenario;
import org.alarmgate.simulator.Stay;
import org.alarmgate.wfdb.RecordFile;
import org.alarmgate.wfdb.Recording;

/**
 * Five minutes each of two ECG leads at 500 Hz, arterial pressure at 128 and pleth at 60, as HL7
 * text.
 */
public final class Patients {
  static final int SECONDS = 300;
  private static final int COUNT = 16;

  /** A channel as a monitor sends it: {@code step} is a count's worth of {@code unit}. */
  record Wave(Channel channel, int rateHz, double step, String unit) {}

  static final List<Wave> WAVES =
      List.of(
          new Wave(
              new Channel(Channel.Type.ECG, "II"), 500, 0.001221, "266418^MDC_DIM_MILLI_VOLT^MDC"),
          new Wave(
              new Channel(Channel.Type.ECG, "V"), 500, 0.001221, "266418^MDC_DIM_MILLI_VOLT^MDC"),
          new Wave(new Channel(Channel.Type.ABP, "ABP"), 128, 0.1, "266016^MDC_DIM_MMHG^MDC"),
          new Wave(
              new Channel(Channel.Type.PLETH, "PLETH"), 60, 0.001, "262656^MDC_DIM_DIMLESS^MDC"));

  /** Its samples as text, by wave and second. */
  @SuppressWarnings("ArrayRecordComponent")
  record Subject(Kind kind, List<Waveform> waveforms, byte[][][] text) {}

  private final List<Subject> patients = new ArrayList<>();
  private final String source;

  /** From the first records that have all four channels; simulated if none is given. */
  public Patients(List<RecordFile> records) {
    for (Iterator<RecordFile> each = records.iterator();
        each.hasNext() && patients.size() < COUNT; ) {
      Recording recording = each.next().read();
      add(
          recording.kind().orElse(Kind.VENTRICULAR_TACHYCARDIA),
          recording.waveforms(Instant.EPOCH));
    }
    if (!records.isEmpty() && patients.isEmpty()) {
      throw new BadInputException(
          "no record has five minutes of two ECG leads, arterial pressure and pleth");
    }
    source = records.isEmpty() ? "simulated patients" : patients.size() + " recorded patients";
    for (Scenario scenario : Scenario.values()) {
      if (records.isEmpty() && scenario.kind().isArrhythmia()) {
        Stay stay =
            Stay.simulated(
                new Origin("", "", Bed.NONE, Patient.UNKNOWN),
                scenario,
                SECONDS,
                scenario.name().hashCode());
        add(
            scenario.kind(),
            new Recording("", Optional.empty(), Optional.empty(), stay.signals())
                .waveforms(Instant.EPOCH));
      }
    }
  }

  Subject of(int bed) {
    return patients.get(bed % patients.size());
  }

  @Override
  public String toString() {
    return source;
  }

  private void add(Kind kind, List<Waveform> recorded) {
    List<Waveform> left = new ArrayList<>(recorded);
    List<Waveform> waveforms = new ArrayList<>();
    byte[][][] text = new byte[WAVES.size()][SECONDS][];
    for (int w = 0; w < WAVES.size(); w++) {
      Wave wave = WAVES.get(w);
      Optional<Waveform> found =
          left.stream()
              .filter(
                  one ->
                      one.channel().type() == wave.channel().type()
                          && one.samples().length >= SECONDS * one.rateHz())
              .findFirst();
      if (found.isEmpty()) {
        return;
      }
      left.remove(found.get());
      float[] samples =
          Arrays.copyOf(
              Resampler.resample(found.get().samples(), found.get().rateHz(), wave.rateHz()),
              SECONDS * wave.rateHz());
      waveforms.add(new Waveform(wave.channel(), Instant.EPOCH, wave.rateHz(), samples));
      for (int second = 0; second < SECONDS; second++) {
        text[w][second] =
            IntStream.range(second * wave.rateHz(), (second + 1) * wave.rateHz())
                .mapToObj(
                    i ->
                        Float.isNaN(samples[i])
                            ? "32767"
                            : Long.toString(
                                Math.max(
                                    -32_767,
                                    Math.min(32_767, Math.round(samples[i] / wave.step())))))
                .collect(Collectors.joining("^"))
                .getBytes(US_ASCII);
      }
    }
    patients.add(new Subject(kind, waveforms, text));
  }
}
