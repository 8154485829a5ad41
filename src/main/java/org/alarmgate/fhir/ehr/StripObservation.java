package org.alarmgate.fhir.ehr;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.alarmgate.alarm.Code;
import org.alarmgate.fhir.Canonical;
import org.alarmgate.fhir.Values;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.ChannelCodes;
import org.alarmgate.signal.Waveform;
import org.hl7.fhir.r4.model.CodeableConcept;
import org.hl7.fhir.r4.model.Observation;
import org.hl7.fhir.r4.model.Observation.ObservationStatus;
import org.hl7.fhir.r4.model.SampledData;

/**
 * One channel of an alarm's strip as an Observation of the profile {@code strip}. Channels differ
 * in start and rate, so they cannot be components of one.
 */
final class StripObservation {
  /** At up to 8 characters a sample, this many fit FHIR's limit of 1 MB for a string. */
  private static final int MAX_SAMPLES = 125_000;

  /** The span of a channel is written in 10,000 to 100,000 steps: finer than monitors resolve. */
  private static final int DIGITS = 4;

  private StripObservation() {}

  static boolean isWritable(Waveform waveform) {
    return waveform.samples().length > 0
        && waveform.rateHz() >= 1e-3
        && Double.isFinite(waveform.rateHz())
        && Values.isWritable(waveform.start().atOffset(ZoneOffset.UTC));
  }

  /** Of a waveform that is too long for FHIR, the end is kept: the alarm is there. */
  static Observation of(Waveform whole, ZoneOffset offset) {
    int first = Math.max(0, whole.samples().length - MAX_SAMPLES);
    float[] samples = Arrays.copyOfRange(whole.samples(), first, whole.samples().length);
    Observation observation = new Observation();
    observation.getMeta().addProfile(Canonical.structure("strip"));
    return observation
        .setStatus(ObservationStatus.FINAL)
        .addCategory(Values.term("category", "strip"))
        .setCode(code(whole.channel()))
        .setEffective(
            Values.period(
                whole.timeOf(first).atOffset(offset), Optional.of(whole.end().atOffset(offset))))
        .setValue(sampledData(samples, whole.rateHz(), unit(whole.channel())));
  }

  private static CodeableConcept code(Channel channel) {
    String name = Values.text(channel.name());
    Code code = ChannelCodes.code(channel).orElse(Code.NONE);
    return new CodeableConcept(Values.coding(code))
        .setText(name.isEmpty() ? "Unnamed waveform" : name);
  }

  private static String unit(Channel channel) {
    return switch (channel.type()) {
      case ECG -> "mV";
      case ABP, ICP -> "mm[Hg]";
      case PLETH, RESP, OTHER -> "1";
    };
  }

  /** Whole numbers under a power of ten that suits the signal, whatever its scale and offset. */
  private static SampledData sampledData(float[] samples, double rateHz, String unit) {
    DoubleSummaryStatistics range =
        IntStream.range(0, samples.length)
            .mapToDouble(i -> samples[i])
            .filter(Double::isFinite)
            .summaryStatistics();
    double min = range.getCount() == 0 ? 0 : range.getMin();
    double span = range.getMax() > min ? range.getMax() - min : Math.abs(min);
    int exponent = span == 0 ? 0 : (int) Math.floor(Math.log10(span)) - DIGITS;
    BigDecimal factor = BigDecimal.ONE.scaleByPowerOfTen(exponent);
    BigDecimal origin =
        Math.abs(min) <= 8 * span
            ? BigDecimal.ZERO
            : BigDecimal.valueOf(min).setScale(-exponent, RoundingMode.FLOOR);

    double zero = origin.doubleValue();
    double step = factor.doubleValue();
    StringJoiner data = new StringJoiner(" ");
    for (float sample : samples) {
      data.add(Float.isFinite(sample) ? Long.toString(Math.round((sample - zero) / step)) : "E");
    }
    return new SampledData()
        .setOrigin(Values.ucum(origin, unit))
        .setPeriodElement(
            Values.decimal(BigDecimal.valueOf(1000 / rateHz).round(new MathContext(10))))
        .setFactorElement(Values.decimal(factor))
        .setDimensions(1)
        .setData(data.toString());
  }
}
