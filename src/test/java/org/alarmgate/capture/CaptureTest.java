package org.alarmgate.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.alarmgate.support.Threads;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CaptureTest {
  @TempDir Path folder;

  @Property(seed = "1", tries = 200)
  void anyBytesReadBackAndACutFileLosesOnlyItsLastMessage(
      @ForAll @Size(max = 60) byte[] bytes, @ForAll int cut) throws IOException {
    byte[] record = CaptureFormat.write(new CapturedMessage(Hl7.T0, "::1", "a route\n", bytes));
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.write(CaptureFormat.FIRST_LINE);
    file.write(record);
    file.write(record, 0, Math.floorMod(cut, record.length));

    assertThat(read(file.toByteArray()))
        .singleElement()
        .usingRecursiveComparison()
        .isEqualTo(new CapturedMessage(Hl7.T0, "::1", "a_route_", bytes));
  }

  @Test
  void formatOneStillReads() throws IOException {
    assertThat(read(Files.readAllBytes(Path.of("src/test/resources/fuzz/format-1.capture"))))
        .extracting(
            CapturedMessage::address, CapturedMessage::route, message -> message.bytes().length)
        .containsExactly(tuple("192.0.2.1", "monitors", 44), tuple("", "", 2));
  }

  @Test
  void keepsTheNewestWithinItsSizeThroughARestartForItsOwnerAlone() throws IOException {
    Path files = folder.resolve("capture");
    for (int run = 0; run < 2; run++) {
      try (CaptureWriter writer =
          new CaptureWriter(
              files,
              10_000,
              () -> {
                throw new AssertionError();
              },
              Threads.PLAIN)) {
        for (int i = 0; i < 100; i++) {
          writer.add(
              new CapturedMessage(Hl7.T0.plusSeconds(100L * run + i), "", "", new byte[100]));
        }
      }
    }

    List<Path> kept;
    try (Stream<Path> all = Files.list(files)) {
      kept = all.sorted().toList();
    }
    List<CapturedMessage> messages = new ArrayList<>();
    for (Path file : kept) {
      messages.addAll(read(Files.readAllBytes(file)));
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
          .isEqualTo("rw-------");
    }
    assertThat(kept.stream().mapToLong(file -> file.toFile().length()).sum())
        .isBetween(8000L, 10_000L);
    assertThat(messages)
        .extracting(message -> Duration.between(Hl7.T0, message.at()).toSeconds())
        .containsExactlyElementsOf(LongStream.range(200 - messages.size(), 200).boxed().toList());
  }

  private static List<CapturedMessage> read(byte[] file) throws IOException {
    CaptureFormat.Reader reader = new CaptureFormat.Reader(new ByteArrayInputStream(file), "file");
    List<CapturedMessage> messages = new ArrayList<>();
    for (Optional<CapturedMessage> next = reader.next(); next.isPresent(); next = reader.next()) {
      messages.add(next.get());
    }
    return messages;
  }
}
