package org.alarmgate.config;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.feed.Dialect;
import org.alarmgate.input.ConfigNode;
import org.alarmgate.paging.Roster;
import org.alarmgate.policy.Policy;

/** The files of a configuration folder that can change while the gateway runs. */
public record SiteFiles(Path folder) {
  public static final String POLICY = "policy.yaml";
  public static final String DIALECTS = "dialects";
  public static final String ASSIGNMENTS = "assignments.csv";

  public Policy policy() {
    return PolicyFile.read(folder.resolve(POLICY));
  }

  public boolean hasDialects() {
    return Files.isDirectory(folder.resolve(DIALECTS));
  }

  /** In the order of their names. */
  public List<Dialect> dialects() {
    return dialectFiles().stream()
        .map(file -> DialectFile.read(stem(file.getFileName().toString()), ConfigNode.read(file)))
        .toList();
  }

  public Roster roster() {
    Path file = folder.resolve(ASSIGNMENTS);
    return Files.exists(file)
        ? RosterFile.read(file.toString(), TextFiles.bytes(file, RosterFile.MAX_BYTES))
        : Roster.EMPTY;
  }

  public List<Path> dialectFiles() {
    return hasDialects() ? yamlIn(folder.resolve(DIALECTS)) : List.of();
  }

  /** A folder's YAML files by name, without an editor's hidden ones. */
  public static List<Path> yamlIn(Path directory) {
    try (Stream<Path> files = Files.list(directory)) {
      return files
          .filter(file -> file.getFileName().toString().matches("(?i)[^.#~].*\\.ya?ml"))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new BadInputException(directory + ": cannot be listed (" + e + ")", e);
    }
  }

  public static String stem(String fileName) {
    return fileName.substring(0, fileName.lastIndexOf('.'));
  }
}
