package org.alarmgate.conformance.check;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import javax.xml.stream.XMLStreamException;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.conformance.MessageKind;
import org.alarmgate.conformance.Place;
import org.alarmgate.conformance.Printable;
import org.alarmgate.conformance.RuleCounts;
import org.jspecify.annotations.Nullable;

/** Checks captured files in the order given, holding one message at a time. */
public final class FileChecker {
  private static final int HEAD_BYTES = 4096;
  private static final int PROGRESS_EVERY = 10_000;
  private static final byte[] DECLARATION = "<?xml ".getBytes(US_ASCII);

  private final Path kit;
  private final RuleCounts counts;
  private final Feed feed;
  private final Consumer<String> progress;
  private final Hl7Checker hl7;
  private @Nullable WctpChecker wctp;
  private @Nullable FhirChecker fhir;
  private long total;

  /** The {@code kit} is the folder of data files. Lines of {@code progress} are for a person. */
  public FileChecker(Path kit, RuleCounts counts, Feed feed, Consumer<String> progress) {
    this.kit = kit;
    this.counts = counts;
    this.feed = feed;
    this.progress = progress;
    this.hl7 = new Hl7Checker(kit, counts);
  }

  /** Checks files, and the files in folders. One that cannot be read is noted and passed over. */
  public void check(List<Path> paths) {
    paths.forEach(this::check);
    hl7.finish();
  }

  private void check(Path path) {
    try {
      if (Files.isDirectory(path)) {
        List<Path> files = Captures.in(path);
        counts.check(
            "input.empty",
            !files.isEmpty(),
            Place.of(path.toString()),
            "a file",
            "an empty folder");
        files.forEach(this::check);
        return;
      }
      try (InputStream in = Captures.open(path)) {
        long before = total;
        read(in, path.toString());
        counts.check(
            "input.empty", total > before, Place.of(path.toString()), "a message", "an empty file");
      }
    } catch (NoSuchFileException e) {
      counts.unreadable(path + ": no such file");
    } catch (AccessDeniedException e) {
      counts.unreadable(path + ": permission denied");
    } catch (IOException | UncheckedIOException e) {
      counts.unreadable(path + ": " + e.getMessage());
    }
  }

  private void read(InputStream in, String name) throws IOException {
    in.mark(HEAD_BYTES);
    String head = new String(in.readNBytes(HEAD_BYTES), ISO_8859_1).strip();
    in.reset();
    if (head.startsWith("<")) {
      xml(in, name);
    } else if (head.startsWith("{") || head.matches("(?s)\\[\\s*[{\\]].*")) {
      json(in, name);
    } else {
      hl7(in, name);
    }
  }

  private void hl7(InputStream in, String name) throws IOException {
    Splitter splitter = new Splitter(in, false);
    // What comes before the first message is only stray if a message does follow.
    Optional<Splitter.Piece> preamble = Optional.empty();
    long count = 0;
    for (var next = splitter.next(); next.isPresent(); next = splitter.next()) {
      Splitter.Piece piece = next.get();
      boolean binary =
          count == 0
              && new String(piece.bytes(), ISO_8859_1).chars().limit(256).anyMatch(c -> c < '\t');
      if (!binary && Hl7Checker.isMessage(piece) && (count > 0 || isText(piece))) {
        preamble.ifPresent(stray -> hl7.stray(stray, Place.of(name).at("before message 1", "")));
        preamble = Optional.empty();
        if (hl7.check(piece, counted(name, ++count)).isPresent()) {
          feed.hl7(piece.bytes());
        }
      } else if (count == 0) {
        preamble = Optional.of(piece);
      } else {
        hl7.stray(piece, Place.of(name).at("after message " + count, ""));
      }
    }
    if (preamble.isPresent()) {
      throw new IOException("is not HL7, WCTP or FHIR");
    }
  }

  /** Any binary file has bytes that look like a frame. */
  private static boolean isText(Splitter.Piece piece) {
    String head = new String(piece.bytes(), 0, Math.min(256, piece.bytes().length), ISO_8859_1);
    return head.startsWith("MSH") || head.matches("(?s)[^\\x00-\\x08\\x0E-\\x1F]*\\|.*\\|.*\\|.*");
  }

  /** A capture may hold many documents, each with its XML declaration. */
  private void xml(InputStream in, String name) throws IOException {
    ByteArrayOutputStream document = new ByteArrayOutputStream();
    long count = 0;
    int matched = 0;
    for (int b = in.read(); b >= 0; b = in.read()) {
      if (document.size() > 0 || b > ' ') {
        document.write(b);
      }
      matched = b == DECLARATION[matched] ? matched + 1 : b == '<' ? 1 : 0;
      if (matched == DECLARATION.length) {
        if (document.size() > matched) {
          xml(
              Arrays.copyOf(document.toByteArray(), document.size() - matched),
              counted(name, ++count));
          document.reset();
          document.writeBytes(DECLARATION);
        }
        matched = 0;
      }
      if (document.size() > Splitter.MAX_BYTES) {
        counts.check(
            "input.size",
            false,
            counted(name, count + 1),
            "at most 16 MiB",
            "more; the rest of the file was not read");
        return;
      }
    }
    xml(document.toByteArray(), counted(name, count + 1));
  }

  private void xml(byte[] bytes, Place place) throws IOException {
    String text = TextFiles.decode(bytes).strip();
    if (text.contains("<wctp-")) {
      if (wctp == null) {
        wctp = new WctpChecker(kit, counts);
      }
      wctp.check(bytes, place);
      return;
    }
    if (!text.contains("http://hl7.org/fhir")) {
      throw new IOException("is XML, but neither WCTP nor FHIR");
    }
    counts.saw(MessageKind.FHIR);
    try {
      Node root = Node.ofXml(text);
      // FHIR forbids one, and so nothing that it names can reach the validator's parser.
      if (counts.check(
          "fhir.syntax", !text.contains("<!DOCTYPE"), place, "no DOCTYPE", "a DOCTYPE")) {
        fhir(root, text, place);
      }
    } catch (XMLStreamException e) {
      counts.check(
          "fhir.syntax",
          false,
          SyntaxFault.place(place, e),
          "well-formed XML",
          SyntaxFault.describe(e, counts));
    }
  }

  /** One resource, an array of them, or one to a line. */
  private void json(InputStream in, String name) throws IOException {
    JsonFactory factory =
        JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(100).build())
            .build();
    ObjectMapper mapper =
        JsonMapper.builder(factory)
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();
    long count = 0;
    try (JsonParser parser = mapper.createParser(in)) {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        if (token != JsonToken.START_ARRAY && token != JsonToken.END_ARRAY) {
          JsonNode json = mapper.readTree(parser);
          Place place = counted(name, ++count);
          counts.saw(MessageKind.FHIR);
          if (counts.check(
              "fhir.syntax",
              json.path("resourceType").isTextual(),
              place.at("", "resourceType"),
              "a resource's type",
              "")) {
            fhir(Node.ofJson("", json), json.toString(), place);
          }
        }
      }
    } catch (JsonProcessingException e) {
      counts.saw(MessageKind.FHIR);
      counts.check(
          "fhir.syntax",
          false,
          SyntaxFault.place(counted(name, count + 1), e),
          "well-formed JSON",
          SyntaxFault.describe(e, counts));
    }
  }

  private void fhir(Node root, String text, Place place) {
    if (!counts.check(
        "input.size", text.length() <= Splitter.MAX_BYTES, place, "at most 16 MiB", "more")) {
      return;
    }
    if (fhir == null) {
      fhir = new FhirChecker(kit, counts, progress);
    }
    fhir.check(root, text, place);
    feed.fhir(text);
  }

  private Place counted(String name, long number) {
    if (++total % PROGRESS_EVERY == 0) {
      progress.accept(
          String.format(Locale.ROOT, "checked %,d messages (%s)", total, Printable.of(name)));
    }
    return Place.of(name, number);
  }
}
