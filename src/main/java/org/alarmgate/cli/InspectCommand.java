package org.alarmgate.cli;

import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.concurrent.Callable;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.config.Setting;
import org.alarmgate.config.Value;
import org.alarmgate.feed.Decoded;
import org.alarmgate.feed.Item;
import org.alarmgate.gateway.ItemJson;
import org.alarmgate.hl7.Hl7Reader;
import org.alarmgate.hl7.MessageFile;
import org.alarmgate.signal.WaveBlock;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code alarmgate inspect}. */
@Command(
    name = "inspect",
    description = "Prints what the gateway reads in HL7 files, a JSON line for each item.")
final class InspectCommand implements Callable<Integer> {
  private static final int MAX_FILE_BYTES = 256 << 20;

  @Spec private CommandSpec spec;
  @Mixin private Configuration configuration;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Messages, with or without MLLP framing.")
  private List<Path> files;

  private int exit = Main.OK;

  @Override
  public Integer call() {
    Value zone = configuration.settings().get(Setting.TIME_ZONE);
    Hl7Reader reader = new Hl7Reader(zone.text().isEmpty() ? ZoneId.systemDefault() : zone.zone());
    for (Path file : files) {
      try {
        inspect(file, reader);
      } catch (BadInputException e) {
        complain(e.getMessage());
      }
    }
    return exit;
  }

  private void inspect(Path file, Hl7Reader reader) {
    List<byte[]> messages = MessageFile.split(TextFiles.bytes(file, MAX_FILE_BYTES));
    if (messages.isEmpty()) {
      throw new BadInputException(file + ": is empty");
    }
    for (int i = 0; i < messages.size(); i++) {
      Decoded decoded = reader.read(messages.get(i)).decoded();
      for (Item item : decoded.items()) {
        print(item, file, i + 1);
        if (item instanceof Item.AlarmReport report) {
          for (WaveBlock block : report.attached()) {
            print(new Item.Wave(item.origin(), block), file, i + 1);
          }
        }
      }
      if (decoded.fault().isPresent()) {
        complain(file + ": message " + (i + 1) + ": " + decoded.fault().get());
      }
    }
  }

  private void print(Item item, Path file, int message) {
    spec.commandLine()
        .getOut()
        .println(ItemJson.of(item).put("file", file.toString()).put("message", message));
  }

  private void complain(@Nullable String problem) {
    spec.commandLine().getErr().println("alarmgate: " + problem);
    exit = Main.BAD_INPUT;
  }
}
