package org.alarmgate;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is shipped: the two jars, and the archive as a user unpacks and starts it. */
class ArchiveIT {
  private static final String BUILD = System.getProperty("build.name");

  @TempDir static Path folder;
  private static Path home;

  @BeforeAll
  static void unpack() throws Exception {
    Path target = Files.createDirectory(folder.resolve("a folder with spaces"));
    run("tar", "-xzf", BUILD + ".tar.gz", "-C", target.toString());
    home = target.resolve(Path.of(BUILD).getFileName());
  }

  @Test
  void eachPackageIsInOneOfTheTwoJars() throws IOException {
    assertThat(packages(Path.of(BUILD + ".jar")))
        .contains("camel", "console", "gateway")
        .doesNotContainAnyElementsOf(ArchitectureTest.APPLICATION);
    assertThat(packages(home.resolve("lib/alarmgate-app.jar")))
        .hasSameElementsAs(ArchitectureTest.APPLICATION);
  }

  @Test
  void classPathOfTheApplicationNamesEveryOtherJarAndNoUnusedTool() throws IOException {
    try (JarFile app = new JarFile(home.resolve("lib/alarmgate-app.jar").toFile());
        Stream<Path> lib = Files.list(home.resolve("lib"))) {
      assertThat(app.getManifest().getMainAttributes().getValue("Class-Path").split(" +"))
          .noneMatch(jar -> jar.contains("plantuml") || jar.contains("jgit"))
          .hasSameElementsAs(
              lib.map(file -> file.getFileName().toString())
                  .filter(name -> name.endsWith(".jar") && !name.equals("alarmgate-app.jar"))
                  .toList());
    }
  }

  @Test
  void javaJarScoresAlarmsFromAnyWorkingFolder() throws Exception {
    String java = ProcessHandle.current().info().command().orElseThrow();

    assertThat(
            run(
                java,
                "-jar",
                home.resolve("lib/alarmgate-app.jar").toString(),
                "demo",
                "--duration",
                "10s"))
        .contains("verdict  likely-true");
  }

  @Test
  void scriptChecksTheShippedRoutes() throws Exception {
    assertThat(run(home.resolve("bin/alarmgate").toString(), "check")).contains("routes:      ok");
  }

  @Test
  void libraryJarHasTheClassesOfBoofCvThatMeasureMotion() throws Exception {
    byte[] picture = new byte[320 * 240];
    new Random(1).nextBytes(picture);
    String frame = "FRAME\n" + new String(picture, ISO_8859_1);
    Path video =
        Files.writeString(
            folder.resolve("still.y4m"),
            "YUV4MPEG2 W320 H240 F10:1 Cmono\n" + frame.repeat(30),
            ISO_8859_1);

    assertThat(
            run(
                home.resolve("bin/alarmgate").toString(),
                "motion",
                video.toString(),
                "--bed",
                "100,40,120,160"))
        .contains(",red");
    try (JarFile jar = new JarFile(BUILD + ".jar")) {
      assertThat(jar.stream().map(entry -> entry.getName()))
          .contains("org/alarmgate/motion/boofcv/alg/tracker/klt/KltTracker.class");
    }
  }

  private static List<String> packages(Path jar) throws IOException {
    try (JarFile file = new JarFile(jar.toFile())) {
      return file.stream()
          .map(entry -> entry.getName())
          .filter(name -> name.endsWith(".class"))
          .map(name -> name.split("/", -1)[2])
          .distinct()
          .toList();
    }
  }

  private static String run(String... command) throws Exception {
    Path output = Files.createTempFile(folder, "output", ".txt");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      assertThat(process.waitFor(3, TimeUnit.MINUTES)).isTrue();
      assertThat(process.exitValue()).as(Files.readString(output)).isZero();
      return Files.readString(output);
    } finally {
      process.destroyForcibly();
    }
  }
}
