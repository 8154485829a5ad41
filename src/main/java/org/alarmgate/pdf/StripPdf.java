package org.alarmgate.pdf;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.PatientId;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Resampler;
import org.alarmgate.signal.Samples;
import org.alarmgate.signal.Waveform;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.pdfwriter.compress.CompressParameters;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.common.PDStream;

/**
 * One alarm on one A4 page: who, where, when, the verdict, and its signal on ECG paper. The same
 * input gives the same bytes.
 */
public final class StripPdf {
  /** All lengths are in millimetres. */
  private static final double WIDTH = 297;

  private static final double HEIGHT = 210;
  private static final double MARGIN = 13;
  private static final double PAPER_TOP = 42;
  private static final double PAPER_BOTTOM = 197;
  private static final double MM_PER_SECOND = 25;
  private static final double MM_PER_MILLIVOLT = 10;
  private static final int ROW_SECONDS = 10;

  /** The paper has this much before its signal, for the calibration pulse and the scales. */
  private static final double LEAD_IN = 20;

  private static final double PAPER_WIDTH = LEAD_IN + ROW_SECONDS * MM_PER_SECOND;

  /** With more channels there is room for one row of them, not two. */
  private static final int MAX_CHANNELS_OF_TWO_ROWS = 4;

  private static final int MAX_LINE_CHARS = 400;
  private static final DateTimeFormatter FULL =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss zzz", Locale.ENGLISH);
  private static final DateTimeFormatter CLOCK =
      DateTimeFormatter.ofPattern("HH:mm:ss", Locale.ROOT);

  /** Who the page is about. Each part may be empty. */
  public record Subject(String name, Optional<PatientId> identifier) {}

  private final Drawing page = new Drawing(HEIGHT);
  private final Fonts fonts;
  private final ZoneId zone;

  private StripPdf(Fonts fonts, ZoneId zone) {
    this.fonts = fonts;
    this.zone = zone;
  }

  public static byte[] write(Outcome outcome, List<Waveform> strip, Subject subject, ZoneId zone) {
    try (PDDocument document = new PDDocument();
        Fonts fonts = new Fonts(document)) {
      StripPdf pdf = new StripPdf(fonts, zone);
      pdf.heading(outcome, subject);
      pdf.paper(
          strip.stream()
              .filter(wave -> wave.samples().length > 0)
              .sorted(Comparator.comparing(wave -> !isEcg(wave)))
              .toList(),
          outcome.onset().toInstant());
      PDPage page =
          new PDPage(
              new PDRectangle(
                  (float) (WIDTH * Drawing.POINTS_PER_MM),
                  (float) (HEIGHT * Drawing.POINTS_PER_MM)));
      page.setResources(fonts.finish());
      page.setContents(
          new PDStream(document, new ByteArrayInputStream(pdf.page.bytes()), COSName.FLATE_DECODE));
      document.addPage(page);
      // Otherwise the file's id comes from the time.
      document.setDocumentId(outcome.alarmId().getLeastSignificantBits() + outcome.sequence());
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      document.save(out, CompressParameters.NO_COMPRESSION);
      return out.toByteArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void heading(Outcome outcome, Subject subject) throws IOException {
    Alarm alarm = outcome.alarm();
    Bed bed = alarm.origin().bed();
    String id =
        subject
            .identifier()
            .map(
                known ->
                    "ID "
                        + known.value()
                        + (known.authority().isEmpty() ? "" : " (" + known.authority() + ")"))
            .orElse("Patient not identified");
    String place =
        Stream.of(bed.facility(), bed.unit(), bed.room(), bed.bed())
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining(" · "));
    text(MARGIN, 15, 13, 125, subject.name().isEmpty() ? id : subject.name());
    text(MARGIN, 21, 10, 125, subject.name().isEmpty() ? "" : id);
    text(MARGIN, 26, 10, 125, place.isEmpty() ? "No bed" : "Bed " + place);
    text(145, 15, 13, 138, alarm.title() + " (" + alarm.priority() + " priority)");
    text(
        145,
        21,
        10,
        138,
        "Began "
            + FULL.format(outcome.onset().atZoneSameInstant(zone))
            + outcome
                .end()
                .map(end -> ", ended " + FULL.format(end.atZoneSameInstant(zone)))
                .orElse(""));
    text(145, 26, 10, 138, action(outcome));
    text(MARGIN, 34, 11, PAPER_WIDTH, outcome.assessment().summary());
    text(
        MARGIN,
        203,
        7,
        PAPER_WIDTH,
        "25 mm/s and 10 mm/mV when printed at 100% on A4. The verdict is by software (Alarmgate, model "
            + outcome.assessment().model()
            + "), and is no diagnosis. Alarm "
            + outcome.alarmId());
  }

  private static String action(Outcome outcome) {
    String held = Math.round(outcome.held().toMillis() / 1e3) + " s";
    return switch (outcome.action()) {
      case FORWARDED -> "Not held";
      case DELAYED -> "Held for " + held;
      case SUPPRESSED -> "Ended after a hold of " + held + ", and paged nobody";
    };
  }

  private void paper(List<Waveform> waves, Instant alarm) throws IOException {
    if (waves.isEmpty()) {
      text(MARGIN, PAPER_TOP + 5, 11, PAPER_WIDTH, "There is no waveform for this alarm.");
      return;
    }
    double first =
        waves.stream().mapToDouble(wave -> seconds(alarm, wave.start())).min().orElseThrow();
    double last =
        waves.stream().mapToDouble(wave -> seconds(alarm, wave.end())).max().orElseThrow();
    int rows = waves.size() <= MAX_CHANNELS_OF_TWO_ROWS && last - first > ROW_SECONDS ? 2 : 1;
    // A quarter of the page at most is after the alarm, and always enough to show its mark.
    long end =
        Math.max(1, Math.min(Math.round(Math.ceil(last)), Math.round(rows * ROW_SECONDS / 4.0)));
    double pitch = (PAPER_BOTTOM - PAPER_TOP + 5) / rows;
    for (int row = 0; row < rows; row++) {
      row(
          waves,
          alarm,
          end - (long) (rows - row) * ROW_SECONDS,
          PAPER_TOP + row * pitch,
          Math.min(pitch - 5, 40.0 * waves.size()));
    }
  }

  /** Ten seconds of every channel, beginning {@code from} seconds after the alarm. */
  private void row(List<Waveform> waves, Instant alarm, long from, double top, double depth)
      throws IOException {
    grid(top, depth);
    Instant start = alarm.plusSeconds(from);
    for (int second = 0; second < ROW_SECONDS; second++) {
      text(
          x(second) + 0.6,
          top - 0.8,
          from + second == 0 ? 8 : 6,
          MM_PER_SECOND,
          (from + second == 0 ? "Alarm " : "")
              + CLOCK.format(start.plusSeconds(second).atZone(zone)));
    }
    if (from <= 0 && from + ROW_SECONDS > 0) {
      page.pen(0x1050C0, 0.4)
          .moveTo(x((double) -from), top - 3.5)
          .lineTo(x((double) -from), top + depth)
          .stroke();
    }
    double unit = depth / waves.stream().mapToDouble(StripPdf::share).sum();
    double bandTop = top;
    for (Waveform wave : waves) {
      double band = unit * share(wave);
      page.clip(MARGIN, top, PAPER_WIDTH, depth);
      channel(wave, start, bandTop, band);
      page.unclip();
      bandTop += band;
    }
  }

  private void grid(double top, double depth) {
    for (int step : List.of(1, 5)) {
      page.pen(step == 1 ? 0xFADCDC : 0xF0A8A8, step == 1 ? 0.08 : 0.16);
      for (int x = 0; x <= PAPER_WIDTH; x += step) {
        page.moveTo(MARGIN + x, top).lineTo(MARGIN + x, top + depth);
      }
      for (int y = 0; y <= depth; y += step) {
        page.moveTo(MARGIN, top + y).lineTo(MARGIN + PAPER_WIDTH, top + y);
      }
      page.stroke();
    }
  }

  /**
   * An ECG keeps its gain, and runs into its neighbours if it must. Any other channel is fitted to
   * its band.
   */
  private void channel(Waveform wave, Instant start, double top, double depth) throws IOException {
    double[] values =
        IntStream.range(0, wave.samples().length)
            .mapToDouble(i -> wave.samples()[i])
            .filter(Double::isFinite)
            .toArray();
    double low = Samples.quantile(values, isEcg(wave) ? 0.005 : 0);
    double high = Samples.quantile(values, isEcg(wave) ? 0.995 : 1);
    boolean isPressure =
        wave.channel().type() == Channel.Type.ABP || wave.channel().type() == Channel.Type.ICP;
    if (isPressure) {
      low = 10 * Math.floor(low / 10);
      high = Math.max(low + 20, 10 * Math.ceil(high / 10));
    }
    double gain = isEcg(wave) ? MM_PER_MILLIVOLT : high > low ? (depth - 3) / (high - low) : 0;
    double middle = top + depth / 2;
    double centre = (low + high) / 2;
    text(MARGIN + 0.7, top + 3.2, 8, isPressure ? 11 : LEAD_IN - 1, wave.channel().name());
    page.pen(0, 0.2);
    if (isEcg(wave)) {
      // 1 mV for 0.2 s, on the grid.
      double foot = PAPER_TOP + Math.round(middle + MM_PER_MILLIVOLT / 2 - PAPER_TOP);
      page.moveTo(MARGIN + 7, foot)
          .lineTo(MARGIN + 10, foot)
          .lineTo(MARGIN + 10, foot - MM_PER_MILLIVOLT)
          .lineTo(MARGIN + 15, foot - MM_PER_MILLIVOLT)
          .lineTo(MARGIN + 15, foot)
          .lineTo(MARGIN + 18, foot)
          .stroke();
    } else if (isPressure) {
      text(MARGIN + 0.7, top + 6, 6, 11, "mmHg");
      text(MARGIN + 13, top + 2.3, 6, 6, Long.toString(Math.round(high)));
      text(MARGIN + 13, top + depth - 0.8, 6, 6, Long.toString(Math.round(low)));
    }
    double offset = seconds(start, wave.start());
    boolean penDown = false;
    for (int i = 0; i < wave.samples().length; i++) {
      double second = offset + i / wave.rateHz();
      double y =
          Math.max(-HEIGHT, Math.min(2 * HEIGHT, middle - gain * (wave.samples()[i] - centre)));
      boolean shows = second >= 0 && second <= ROW_SECONDS && Float.isFinite(wave.samples()[i]);
      if (shows && penDown) {
        page.lineTo(x(second), y);
      } else if (shows) {
        page.moveTo(x(second), y);
      }
      penDown = shows;
    }
    page.stroke();
  }

  /** One line, made smaller if it is wider than {@code room}. {@code size} is in points. */
  private void text(double x, double y, double size, double room, String raw) throws IOException {
    String text =
        raw.replaceAll("[\\p{Cc}\\p{Z}\\u202A-\\u202E\\u2066-\\u2069]+", " ")
            .replaceAll("\\p{Cs}", "?")
            .strip();
    if (!text.isEmpty()) {
      Fonts.Line line =
          fonts.line(
              text.codePointCount(0, text.length()) > MAX_LINE_CHARS
                  ? text.substring(0, text.offsetByCodePoints(0, MAX_LINE_CHARS)) + "…"
                  : text);
      page.text(x, y, Math.min(size, room * Drawing.POINTS_PER_MM / line.width()), line);
    }
  }

  private static double x(double second) {
    return MARGIN + LEAD_IN + second * MM_PER_SECOND;
  }

  private static double seconds(Instant from, Instant to) {
    return Resampler.seconds(Duration.between(from, to));
  }

  private static double share(Waveform wave) {
    return isEcg(wave) ? 5 : 3;
  }

  private static boolean isEcg(Waveform wave) {
    return wave.channel().type() == Channel.Type.ECG;
  }
}
