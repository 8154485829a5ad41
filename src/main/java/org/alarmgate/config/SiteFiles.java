package org.alarmgate.config;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.feed.BedNames;
import org.alarmgate.feed.Dialect;
import org.alarmgate.input.ConfigNode;
import org.alarmgate.paging.Roster;
import org.alarmgate.policy.Policy;

/** The files of a configuration folder that can change while the gateway runs. */
public record SiteFiles(Path folder) {
  public static final String POLICY = "policy.yaml";
  public static final String DIALECTS = "dialects";
  public static final String ASSIGNMENTS = "assignments.csv";
  public static final String BEDS = "beds.csv";

  public BedNames bedNames() {
    Path file = folder.resolve(BEDS);
    return Files.exists(file)
        ? BedNamesFile.read(file.toString(), TextFiles.bytes(file, RosterFile.MAX_BYTES))
        : BedNames.NONE;
  }

  public Policy policy() {
    return PolicyFile.read(folder.resolve(POLICY));
  }

  public boolean hasDialects() {
    return Files.isDirectory(folder.resolve(DIALECTS));
  }

  public List<Dialect> dialects() {
    return dialects(List::of);
  }

  /**
   * In the order of their names, but those that extend another first, so that they win where both
   * match. {@code shipped} may be extended too.
   */
  public List<Dialect> dialects(Supplier<List<Dialect>> shipped) {
    Map<String, ConfigNode> extending = new LinkedHashMap<>();
    List<Dialect> whole = new ArrayList<>();
    for (Path file : dialectFiles()) {
      String name = stem(file.getFileName().toString());
      ConfigNode yaml = ConfigNode.read(file);
      if (DialectFile.extendsAnother(yaml)) {
        extending.put(name, yaml);
      } else {
        whole.add(DialectFile.read(name, yaml));
      }
    }
    return Stream.concat(
            extending.entrySet().stream()
                .map(
                    each ->
                        DialectFile.read(
                            each.getKey(),
                            each.getValue(),
                            Stream.concat(whole.stream(), shipped.get().stream()).toList())),
            whole.stream())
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
