package org.alarmgate.hl7;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Lateness;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.capture.CaptureFormat;
import org.alarmgate.config.BedNamesFile;
import org.alarmgate.config.DialectFile;
import org.alarmgate.config.PolicyFile;
import org.alarmgate.config.RosterFile;
import org.alarmgate.config.SiteFiles;
import org.alarmgate.feed.Decoded;
import org.alarmgate.feed.Histories;
import org.alarmgate.feed.Item;
import org.alarmgate.fhir.intake.FhirReader;
import org.alarmgate.gateway.delivery.ItemJson;
import org.alarmgate.hl7.decode.Hl7Reader;
import org.alarmgate.hl7.encode.Acks;
import org.alarmgate.hl7.encode.Annotator;
import org.alarmgate.hl7.encode.Pcd04Writer;
import org.alarmgate.input.ConfigNode;
import org.alarmgate.limits.Readings;
import org.alarmgate.limits.Urgency;
import org.alarmgate.mllp.FrameDecoder;
import org.alarmgate.paging.PageText;
import org.alarmgate.paging.TextTemplate;
import org.alarmgate.server.playback.MessageTimes;
import org.alarmgate.wctp.Replies;
import org.alarmgate.wfdb.LabelTables;
import org.alarmgate.wfdb.WfdbParsers;
import org.apache.camel.component.hl7.HL7;

/**
 * Jazzer's target: gives any bytes to each parser that we wrote, and what it reads to what comes
 * next.
 */
public final class Parsers {
  private static final OffsetDateTime NOW = OffsetDateTime.parse("2026-03-01T08:00Z");
  private static final Hl7Reader HL7 =
      new Hl7Reader(ZoneOffset.UTC, new SiteFiles(Path.of("routes")).dialects());
  private static final FhirReader FHIR = new FhirReader(ZoneOffset.UTC);
  private static final Acks ACKS = new Acks(Clock.fixed(NOW.toInstant(), ZoneOffset.UTC));

  private Parsers() {}

  /**
   * Throws only for a bug: a wrong file is a {@link BadInputException}, and a wrong message a
   * fault.
   */
  public static void fuzzerTestOneInput(byte[] bytes) {
    EmbeddedChannel channel = new EmbeddedChannel(new FrameDecoder(2048));
    channel.writeInbound(Unpooled.wrappedBuffer(bytes));
    channel.finish();
    MessageFile.split(bytes).forEach(Parsers::hl7);
    hl7(bytes);
    var unusedMoved = MessageTimes.moved(bytes, 3600, ZoneOffset.UTC);
    file(() -> capture(bytes));
    file(() -> WfdbParsers.read(bytes));
    if (FhirReader.looksLikeFhir(bytes)) {
      use(FHIR.read(bytes), bytes);
      var unused = Replies.answer(bytes, (page, status) -> true);
    } else if (!new String(bytes, ISO_8859_1).contains("MSH")) {
      file(() -> RosterFile.read("fuzz", bytes));
      file(() -> BedNamesFile.read("fuzz", bytes));
      file(() -> LabelTables.read("fuzz", bytes));
      file(() -> TextTemplate.parse(TextFiles.decode(bytes)));
      file(() -> PolicyFile.read(ConfigNode.parse("fuzz", TextFiles.decode(bytes))));
      file(() -> DialectFile.read("fuzz", ConfigNode.parse("fuzz", TextFiles.decode(bytes))));
    }
  }

  private static int capture(byte[] bytes) {
    try {
      CaptureFormat.Reader reader =
          new CaptureFormat.Reader(new ByteArrayInputStream(bytes), "fuzz");
      int count = 0;
      while (reader.next().isPresent()) {
        count++;
      }
      return count;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void hl7(byte[] bytes) {
    Hl7Reader.Result result = HL7.read(bytes);
    var unused =
        result
            .message()
            .flatMap(
                message ->
                    result.decoded().fault().isPresent()
                        ? ACKS.refuse(message, result.decoded().fault().get())
                        : ACKS.accept(message));
    use(result.decoded(), bytes);
  }

  private static void use(Decoded decoded, byte[] message) {
    Histories histories = new Histories();
    for (Item item : decoded.items()) {
      var unused = ItemJson.of(item);
      if (item instanceof Item.Wave wave) {
        histories.add(wave, 0);
        var unusedSignal =
            histories
                .view(item.origin(), 0)
                .waveforms(wave.block().start(), wave.block().start().plusSeconds(10));
      } else if (item instanceof Item.Numeric numeric) {
        histories.add(numeric, 0);
      } else if (item instanceof Item.Screen screen) {
        screen.alarms().forEach(alarm -> send(alarm, message));
      } else if (item instanceof Item.AlarmReport report) {
        send(report.alarm(), message);
      }
    }
  }

  private static void send(Alarm alarm, byte[] message) {
    Outcome outcome =
        new Outcome(
            new UUID(0, 0),
            1,
            alarm,
            NOW,
            Optional.empty(),
            Assessment.unscored("fuzz", ""),
            Action.FORWARDED,
            Duration.ZERO,
            NOW.toInstant());
    var unused =
        List.of(
            Annotator.annotate(message, outcome, Lateness.NONE),
            Pcd04Writer.write(alarm, "1", alarm.time().orElse(NOW)),
            PageText.DEFAULT.call(outcome, Lateness.NONE),
            Urgency.of(alarm, Readings.NONE));
  }

  private static void file(Supplier<?> reader) {
    try {
      var unused = reader.get();
    } catch (BadInputException refused) {
      requireNonNull(refused.getMessage());
    }
  }
}
