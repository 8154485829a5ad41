package org.alarmgate.cli.gateway;

import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.capture.CaptureFormat;
import org.alarmgate.capture.CapturedMessage;
import org.alarmgate.cli.common.Configuration;
import org.alarmgate.cli.common.Exit;
import org.alarmgate.config.SiteFiles;
import org.alarmgate.feed.Decoded;
import org.alarmgate.feed.Item;
import org.alarmgate.feed.Screens;
import org.alarmgate.fhir.intake.FhirReader;
import org.alarmgate.gateway.delivery.ItemJson;
import org.alarmgate.gateway.site.SiteConfiguration;
import org.alarmgate.hl7.MessageFile;
import org.alarmgate.hl7.decode.Hl7Reader;
import org.alarmgate.server.playback.CapturedFeed;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code alarmgate inspect}. */
@Command(
    name = "inspect",
    description = "Prints what the gateway reads in HL7 or FHIR files, a JSON line for each item.")
public final class InspectCommand implements Callable<Integer> {
  private static final int MAX_FILE_BYTES = 256 << 20;

  @Spec private CommandSpec spec;
  @Mixin private Configuration configuration;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description =
          "HL7 messages, with or without MLLP framing, FHIR as JSON or XML, or a capture.")
  private List<Path> files;

  private int exit = Exit.OK;
  private int derived;

  /** One for all files, so that an alarm which disappears from a later screen shows as its end. */
  private final Screens screens = new Screens(() -> "screen-" + ++derived);

  @Override
  public Integer call() {
    ZoneId zone = configuration.settings().zone();
    Hl7Reader reader =
        new Hl7Reader(
            Clock.fixed(Instant.EPOCH, zone),
            SiteConfiguration.dialects(Optional.of(configuration.folder())),
            new SiteFiles(configuration.folder()).bedNames());
    for (Path file : files) {
      try {
        inspect(file, reader, zone);
      } catch (BadInputException e) {
        complain(e.getMessage());
      }
    }
    return exit;
  }

  private void inspect(Path file, Hl7Reader reader, ZoneId zone) {
    byte[] bytes = TextFiles.bytes(file, MAX_FILE_BYTES);
    if (CaptureFormat.isCapture(bytes)) {
      try (CapturedFeed feed = new CapturedFeed(List.of(file), zone)) {
        int number = 1;
        for (Optional<CapturedFeed.Entry> next = feed.next();
            next.isPresent();
            next = feed.next(), number++) {
          CapturedMessage message = next.get().message();
          if (next.get().isFhir()) {
            print(new FhirReader(zone).read(message.bytes()), file, number, "fhir");
          } else {
            print(reader.read(message.bytes(), message.address()), file, number);
          }
        }
      }
      return;
    }
    if (FhirReader.looksLikeFhir(bytes)) {
      print(new FhirReader(zone).read(bytes), file, 1, "fhir");
      return;
    }
    List<byte[]> messages = MessageFile.split(bytes);
    if (messages.isEmpty()) {
      throw new BadInputException(file + ": is empty");
    }
    for (int i = 0; i < messages.size(); i++) {
      print(reader.read(messages.get(i)), file, i + 1);
    }
  }

  private void print(Hl7Reader.Result result, Path file, int message) {
    print(result.decoded(), file, message, result.dialect().name());
  }

  private void print(Decoded decoded, Path file, int message, String dialect) {
    for (Item read : decoded.items()) {
      for (Item item : unfolded(read)) {
        spec.commandLine()
            .getOut()
            .println(
                ItemJson.of(item)
                    .put("dialect", dialect)
                    .put("file", file.toString())
                    .put("message", message));
      }
    }
    decoded.fault().ifPresent(fault -> complain(file + ": message " + message + ": " + fault));
  }

  /** An item, and after it the waveforms or alarms that it brings. */
  private List<Item> unfolded(Item item) {
    List<Item> items = new ArrayList<>(List.of(item));
    if (item instanceof Item.AlarmReport report) {
      report.attached().forEach(block -> items.add(new Item.Wave(item.origin(), block)));
    } else if (item instanceof Item.Screen screen) {
      for (Alarm change : screens.changes(screen)) {
        screens.note(change);
        items.add(new Item.AlarmReport(change, Optional.empty(), List.of(), Optional.empty()));
      }
    }
    return items;
  }

  private void complain(@Nullable String problem) {
    spec.commandLine().getErr().println("alarmgate: " + problem);
    exit = Exit.BAD_INPUT;
  }
}
