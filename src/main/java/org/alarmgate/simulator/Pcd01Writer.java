package org.alarmgate.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.hl7.SegmentBuilder;
import org.alarmgate.hl7.encode.Pcd04Writer;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.ChannelCodes;
import org.alarmgate.signal.Units;
import org.alarmgate.wfdb.Signal;

/** Writes a stay's waveforms (Waveform Content Module) and numerics as IHE PCD-01, in UTF-8. */
final class Pcd01Writer {
  private static final Code STREAM = Code.mdc(69121, "MDC_OBS_WAVE_CTS");
  private static final Code MONITORING = new Code("182777000", "monitoring of patient", "SCT");
  private static final Code RATE = Code.mdc(68320, "MDC_ATTR_SAMPLE_RATE");
  private static final Code HERTZ = Code.mdc(264640, "MDC_DIM_HZ");
  private static final Code RESOLUTION = Code.mdc(67945, "MDC_ATTR_SA_MSMT_RES");
  private static final Code INVALID = Code.mdc(197376, "MDC_EVT_DATA_INVALID");

  private final Stay stay;
  private final OffsetDateTime start;
  private final List<Code> codes;
  private final long[] invalidMarkers;

  /** {@code start} is the time of the first sample. */
  Pcd01Writer(Stay stay, OffsetDateTime start) {
    this.stay = stay;
    this.start = start;
    this.codes = stay.signals().stream().map(signal -> code(signal.channel())).toList();
    this.invalidMarkers = stay.signals().stream().mapToLong(Pcd01Writer::invalidMarker).toArray();
  }

  /** The second of signal that ends at {@code second}, an OBR a channel; empty if there is none. */
  Optional<byte[]> waveforms(int second, String controlId) {
    StringBuilder body = new StringBuilder();
    int group = 0;
    for (int i = 0; i < stay.signals().size(); i++) {
      Signal signal = stay.signals().get(i);
      int from = indexAt(signal, second - 1);
      int to = indexAt(signal, second);
      if (from == to) {
        continue;
      }
      String place = "1.1." + (i + 1) + ".1";
      Code unit = Units.of(signal.channel().type());
      body.append(
              request(++group, controlId, STREAM)
                  .set(7, timeOf(signal, from))
                  .set(8, timeOf(signal, to)))
          .append(
              row(1, "NA", codes.get(i), place)
                  .raw(5, counts(signal, from, to, invalidMarkers[i]))
                  .set(6, unit)
                  .set(18, stay.origin().device()))
          .append(number(2, RATE, place + ".1", signal.rateHz()).set(6, HERTZ))
          .append(number(3, RESOLUTION, place + ".2", 1 / signal.gain()).set(6, unit))
          .append(row(4, "NM", INVALID, place + ".3").set(5, invalidMarkers[i]));
    }
    return group == 0 ? Optional.empty() : Optional.of(message(second, controlId, body));
  }

  Optional<byte[]> numerics(int second, String controlId) {
    List<Measurement> readings = stay.numerics().apply(second);
    if (readings.isEmpty()) {
      return Optional.empty();
    }
    StringBuilder body = new StringBuilder();
    body.append(request(1, controlId, MONITORING).set(7, start.plusSeconds(second)));
    for (int i = 1; i <= readings.size(); i++) {
      Measurement reading = readings.get(i - 1);
      String place = "1.2.1." + i;
      SegmentBuilder row =
          reading.value().isPresent()
              ? number(i, reading.code(), place, reading.value().getAsDouble())
              : row(i, "NM", reading.code(), place).set(8, "INV").set(11, "X");
      body.append(row.set(6, reading.unit()).set(18, stay.origin().device()));
    }
    return Optional.of(message(second, controlId, body));
  }

  private byte[] message(int second, String controlId, StringBuilder body) {
    SegmentBuilder header =
        Pcd04Writer.header(stay.origin().sender(), controlId, start.plusSeconds(second))
            .set(9, "ORU", "R01", "ORU_R01")
            .set(21, "IHE_PCD_001", "IHE PCD", "1.3.6.1.4.1.19376.1.6.1.1.1", "ISO");
    return (header + Pcd04Writer.patientAndBed(stay.origin()) + body).getBytes(UTF_8);
  }

  private static SegmentBuilder request(int number, String controlId, Code service) {
    return new SegmentBuilder("OBR")
        .set(1, number)
        .set(3, controlId + "." + number)
        .set(4, service);
  }

  private static SegmentBuilder row(int number, String type, Code code, String place) {
    return new SegmentBuilder("OBX")
        .set(1, number)
        .set(2, type)
        .set(3, code)
        .set(4, place)
        .set(11, "R");
  }

  private static SegmentBuilder number(int number, Code code, String place, double value) {
    return row(number, "NM", code, place).set(5, SegmentBuilder.decimal(value));
  }

  private static Code code(Channel channel) {
    return ChannelCodes.code(channel).orElse(new Code(channel.name(), channel.name(), "99ALG"));
  }

  private static int indexAt(Signal signal, int second) {
    return (int) Math.min(signal.samples().length, Math.ceil(second * signal.rateHz() - 1e-6));
  }

  private OffsetDateTime timeOf(Signal signal, int index) {
    return start.plus(Duration.ofMillis(Math.round(index * 1e3 / signal.rateHz())));
  }

  /** WCM has a scale and no offset, so the counts are sent without the record's baseline. */
  private static String counts(Signal signal, int from, int to, long invalid) {
    StringBuilder counts = new StringBuilder(6 * (to - from));
    for (int i = from; i < to; i++) {
      float sample = signal.samples()[i];
      counts.append(Float.isNaN(sample) ? invalid : Math.round(sample * signal.gain())).append('^');
    }
    return counts.substring(0, counts.length() - 1);
  }

  /** The usual -32768, unless real samples go that low. */
  private static long invalidMarker(Signal signal) {
    long marker = Short.MIN_VALUE;
    for (float sample : signal.samples()) {
      marker = Math.min(marker, Math.round(sample * signal.gain()) - 1);
    }
    return marker;
  }
}
