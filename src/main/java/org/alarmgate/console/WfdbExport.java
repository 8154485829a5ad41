package org.alarmgate.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.Reviews;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Resampler;
import org.alarmgate.signal.Waveform;

/**
 * Reviewed alarms as WFDB records, laid out like those of the 2015 Challenge: 250 Hz, with the
 * alarm at 300 s. What came before the stored strip is marked invalid. A record holds signal, kind
 * and label, and no patient, bed, device or time.
 */
final class WfdbExport {
  private static final int RATE_HZ = 250;
  private static final Duration LENGTH = Duration.ofMinutes(5);
  private static final int FRAMES = RATE_HZ * (int) LENGTH.toSeconds();
  private static final int FULL_SCALE = 32_000;
  private static final LocalDateTime NO_TIME = LocalDateTime.of(2000, 1, 1, 0, 0);

  private WfdbExport() {}

  /** An alarm with no signal is left out. */
  static byte[] zip(Ledger ledger, List<Reviews.Review> reviews) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Reviews.Review review : reviews) {
        Instant alarmAt = ledger.first(review.alarmId()).time().toInstant();
        // The name of any other channel is the sender's free text.
        List<Waveform> waves =
            ledger.archive().strip(review.alarmId()).stream()
                .filter(wave -> wave.channel().type() != Channel.Type.OTHER)
                .map(wave -> Resampler.before(wave, alarmAt, LENGTH, RATE_HZ))
                .toList();
        if (!waves.isEmpty()) {
          write(zip, review, waves);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static void write(ZipOutputStream zip, Reviews.Review review, List<Waveform> waves)
      throws IOException {
    ByteBuffer data =
        ByteBuffer.allocate(Short.BYTES * FRAMES * waves.size()).order(ByteOrder.LITTLE_ENDIAN);
    StringBuilder header =
        new StringBuilder(
            review.record() + " " + waves.size() + " " + RATE_HZ + " " + FRAMES + "\n");
    for (int signal = 0; signal < waves.size(); signal++) {
      Waveform wave = waves.get(signal);
      BigDecimal gain = gain(wave.samples());
      double factor = gain.doubleValue();
      int checksum = 0;
      for (int frame = 0; frame < FRAMES; frame++) {
        float sample = wave.samples()[frame];
        short count =
            Float.isFinite(sample) ? (short) Math.round(sample * factor) : Short.MIN_VALUE;
        data.putShort(Short.BYTES * (frame * waves.size() + signal), count);
        checksum += count;
      }
      header.append(
          "%s.dat 16 %s/%s 16 0 %s %s 0 %s\n"
              .formatted(
                  review.record(),
                  gain.toPlainString(),
                  unit(wave.channel()),
                  data.getShort(Short.BYTES * signal),
                  (short) checksum,
                  name(wave.channel())));
    }
    header
        .append("#")
        .append(review.kind())
        .append(review.mark() == Reviews.Mark.TRUE ? "\n#True alarm\n" : "\n#False alarm\n");
    put(zip, review.record() + ".hea", header.toString().getBytes(UTF_8));
    put(zip, review.record() + ".dat", data.array());
  }

  /** As many counts to the unit as 16 bits allow. */
  private static BigDecimal gain(float[] samples) {
    double largest =
        IntStream.range(0, samples.length)
            .mapToDouble(i -> Math.abs(samples[i]))
            .filter(value -> Double.isFinite(value) && value > 0)
            .max()
            .orElse(1);
    return BigDecimal.valueOf(Math.min(1e12, FULL_SCALE / largest))
        .round(new MathContext(3, RoundingMode.DOWN));
  }

  private static String unit(Channel channel) {
    return switch (channel.type()) {
      case ECG -> "mV";
      case ABP, ICP -> "mmHg";
      case PLETH, RESP, OTHER -> "NU";
    };
  }

  private static String name(Channel channel) {
    return channel.name().matches("I{1,3}|aV[RLF]|(V|MCL)[1-6]?|ART")
        ? channel.name()
        : channel.type().name();
  }

  private static void put(ZipOutputStream zip, String name, byte[] content) throws IOException {
    ZipEntry entry = new ZipEntry(name);
    entry.setTimeLocal(NO_TIME);
    zip.putNextEntry(entry);
    zip.write(content);
    zip.closeEntry();
  }
}
