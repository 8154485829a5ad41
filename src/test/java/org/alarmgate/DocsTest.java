package org.alarmgate;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.alarmgate.config.Setting;
import org.junit.jupiter.api.Test;

/** Keeps the manual true to the code. */
class DocsTest {
  @Test
  void everySettingIsDocumentedWithItsDefault() throws IOException {
    String page = Files.readString(Path.of("docs/configuration.md"));
    for (Setting setting : Setting.values()) {
      assertThat(page)
          .contains(
              "| `"
                  + setting.key()
                  + "` | "
                  + (setting.fallback().isEmpty() ? "" : "`" + setting.fallback() + "` |"));
    }
  }

  @Test
  void everySafetyRuleHasARowAndTestsThatNameIt() throws IOException {
    String page = Files.readString(Path.of("docs/safety.md"));
    String tests = String.join("\n", read(Path.of("src/test/java"), ".java").values());
    Matcher row = Pattern.compile("(?m)^\\| S(\\d+) \\|.*\\|([^|]+)\\|$").matcher(page);
    int rows = 0;
    for (; row.find(); rows++) {
      assertThat(tests).containsPattern("void (s\\d+_)*s" + row.group(1) + "_");
      assertThat(
              Pattern.compile("`(\\w+)`")
                  .matcher(row.group(2))
                  .results()
                  .map(name -> "class " + name.group(1)))
          .isNotEmpty()
          .allMatch(tests::contains);
    }
    assertThat(rows).isGreaterThanOrEqualTo(10);
  }

  @Test
  void everyClassThatTheArchitectureNamesExists() throws IOException {
    List<String> files =
        read(Path.of("src"), ".java").keySet().stream()
            .map(file -> file.getFileName().toString())
            .toList();
    assertThat(
            Pattern.compile("`([A-Z][a-z]\\w+)[`.]")
                .matcher(Files.readString(Path.of("docs/architecture.md")))
                .results()
                .map(name -> name.group(1) + ".java"))
        .hasSizeGreaterThan(20)
        .allMatch(files::contains);
  }

  @Test
  void everyLinkLeadsToAFileAndEveryPageIsInTheReadme() throws IOException {
    Map<Path, String> pages = read(Path.of("docs"), ".md");
    String readme = Files.readString(Path.of("README.md"));
    pages.keySet().forEach(page -> assertThat(readme).contains("(" + page + ")"));
    pages.put(Path.of("./README.md"), readme);
    pages.forEach(
        (page, text) ->
            Pattern.compile("\\]\\((?!https?:|#)([^)#]+)")
                .matcher(text)
                .results()
                .forEach(
                    link ->
                        assertThat(page.resolveSibling(link.group(1))).as("in " + page).exists()));
  }

  private static Map<Path, String> read(Path folder, String suffix) throws IOException {
    Map<Path, String> texts = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(f -> f.toString().endsWith(suffix)).toList()) {
        texts.put(file, Files.readString(file));
      }
    }
    return texts;
  }
}
