package org.alarmgate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.testing.Shared;
import org.alarmgate.testing.Slow;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands of docs/tutorial.md in one shell, and finds in their output what it shows. */
@Slow
class TutorialTest {
  @Test
  void everyCommandPrintsWhatThePageShows(@TempDir Path folder) throws Exception {
    Shared.require(
        Stream.of("bash", "curl")
            .allMatch(
                name ->
                    Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
                        .anyMatch(path -> new File(path, name).canExecute())),
        "needs bash and curl on the PATH");
    String page =
        Files.readString(Path.of("docs/tutorial.md"))
            .replace("8080", Integer.toString(Wire.freePort()));
    Path home = Path.of("").toAbsolutePath();
    Files.createSymbolicLink(folder.resolve("examples"), home.resolve("examples"));
    // The real script would build the project again.
    Path command =
        Files.writeString(
            Files.createDirectory(folder.resolve("bin")).resolve("alarmgate"),
            "#!/bin/sh\nexec \"$JAVA\" -XX:TieredStopAtLevel=1 -Dalarmgate.home=\"$PROJECT\" org.alarmgate.cli.Main \"$@\"\n");
    assertThat(command.toFile().setExecutable(true)).isTrue();
    Path output = folder.resolve("output");
    ProcessBuilder builder =
        new ProcessBuilder(
                "bash",
                "-e",
                "-o",
                "pipefail",
                "-c",
                "trap 'kill $(jobs -p) 2>/dev/null || true' EXIT\n"
                    + String.join("", blocks(page, "sh")))
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "JAVA",
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "PROJECT",
                home.toString(),
                "CLASSPATH",
                Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                    .map(entry -> home.resolve(entry).toString())
                    .collect(Collectors.joining(File.pathSeparator))));

    int exit = builder.start().waitFor();

    String printed = Files.readString(output);
    assertThat(exit).as(printed).isZero();
    assertThat(blocks(page, "text"))
        .hasSizeGreaterThan(4)
        .allSatisfy(
            shown ->
                assertThat(printed)
                    .containsPattern(
                        Arrays.stream(shown.strip().split("\\.\\.\\.", -1))
                            .map(Pattern::quote)
                            .collect(Collectors.joining(".*"))));
  }

  private static List<String> blocks(String page, String language) {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(page)
        .results()
        .map(block -> block.group(1))
        .toList();
  }
}
