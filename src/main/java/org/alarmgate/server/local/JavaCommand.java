package org.alarmgate.server.local;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Command lines that start another process on this one's Java runtime. */
public final class JavaCommand {
  /** By name, since the commands depend on this package. */
  private static final String MAIN = "org.alarmgate.cli.Main";

  private JavaCommand() {}

  /** {@code alarmgate ARGUMENTS}. */
  public static List<String> alarmgate(List<String> options, List<String> arguments) {
    return of(options, ownClassPath(), MAIN, arguments);
  }

  public static List<String> of(
      List<String> options, String classPath, String mainClass, List<String> arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(options);
    command.addAll(List.of("-cp", classPath, mainClass));
    command.addAll(arguments);
    return List.copyOf(command);
  }

  /** With absolute paths, since the process may run in another folder. */
  public static String ownClassPath() {
    return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
        .map(entry -> new File(entry).getAbsolutePath())
        .collect(Collectors.joining(File.pathSeparator));
  }
}
