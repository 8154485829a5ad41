package org.alarmgate.cli.conformance;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.cli.common.Exit;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code alarmgate conformance package}. */
@Command(
    name = "package",
    description = "Writes the FHIR profiles, CapabilityStatement and examples as a FHIR package.")
final class ConformancePackageCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "Such as alarmgate.tgz.")
  private Path file;

  /** The layout is that of https://hl7.org/fhir/packages.html. */
  @Override
  public Integer call() {
    Path folder = ConformanceCommand.kit().resolve("fhir");
    try (Stream<Path> all = Files.walk(folder);
        TarArchiveOutputStream tar =
            new TarArchiveOutputStream(new GZIPOutputStream(Files.newOutputStream(file)))) {
      for (Path each : all.filter(path -> path.toString().endsWith(".json")).sorted().toList()) {
        byte[] content = Files.readAllBytes(each);
        TarArchiveEntry entry =
            new TarArchiveEntry("package/" + folder.relativize(each).toString().replace('\\', '/'));
        entry.setSize(content.length);
        entry.setModTime(0);
        tar.putArchiveEntry(entry);
        tar.write(content);
        tar.closeArchiveEntry();
      }
    } catch (IOException e) {
      throw new BadInputException(
          file + ": cannot be written (" + e.getClass().getSimpleName() + ")", e);
    }
    spec.commandLine().getOut().println("Wrote " + file);
    return Exit.OK;
  }
}
