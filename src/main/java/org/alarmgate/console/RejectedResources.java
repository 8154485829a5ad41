package org.alarmgate.console;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.config.SiteFiles;
import org.alarmgate.feed.Fault;
import org.alarmgate.fhir.intake.FhirApi;
import org.alarmgate.fhir.intake.FhirReader;
import org.alarmgate.gateway.Gateway;
import org.alarmgate.gateway.intake.RejectedMessages;
import org.alarmgate.ledger.query.Search;
import org.alarmgate.mllp.Frame;
import org.alarmgate.mllp.Peer;

/** The broken messages in {@code rejected/} under the data folder. */
final class RejectedResources {
  private static final Pattern NAME = Pattern.compile("\\d{8}T\\d{6}\\.\\d{3}Z-\\d{4}");
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss.SSSX", Locale.ROOT);

  /** No more of a message than this is kept. */
  private static final int KEPT_BYTES = 1 << 20;

  private RejectedResources() {}

  static JsonNode list(ApiCall call) {
    try (Stream<Path> files = Files.list(folder(call))) {
      return Json.array(
          files
              .map(file -> file.getFileName().toString())
              .filter(name -> name.endsWith(".txt"))
              .map(SiteFiles::stem)
              .filter(NAME.asMatchPredicate())
              .sorted(Comparator.reverseOrder())
              .limit(call.limit())
              .flatMap(name -> note(call, name).stream())
              .toList(),
          json -> json);
    } catch (IOException e) {
      throw new HttpError(503, "the rejected messages cannot be listed");
    }
  }

  static JsonNode one(ApiCall call) {
    ObjectNode json = named(call);
    byte[] bytes = bytes(call);
    // A broken alarm is stored as an alarm too.
    call.audit(
        "view-rejected",
        call.argument(0),
        "",
        new Search(call.reader()).withMessage(bytes, Instant.parse(json.path("at").asText())));
    return json.put("message", Timeline.text(bytes));
  }

  /** Takes a message in again, if it can now be read in full. Synchronized, so only once. */
  static synchronized JsonNode retry(ApiCall call) {
    Map<String, String> note = new HashMap<>();
    named(call).properties().forEach(line -> note.put(line.getKey(), line.getValue().asText()));
    byte[] bytes = bytes(call);
    if (bytes.length >= KEPT_BYTES || RejectedMessages.wasCutOff(note)) {
      throw new HttpError(
          409, "only the start of this message is here; its sender must send it again");
    }
    Optional<Fault> still = Inspection.read(call, bytes).decoded().fault();
    if (still.isPresent()) {
      throw new HttpError(409, "it still cannot be read: " + still.get());
    }
    call.audit("retry-rejected", call.argument(0), "");
    if (!take(call.gateway(), bytes)) {
      throw new HttpError(503, "the gateway did not take it; the log says why");
    }
    try {
      Files.delete(folder(call).resolve(call.argument(0) + ".txt"));
      Files.delete(folder(call).resolve(call.argument(0) + ".msg"));
    } catch (IOException e) {
      throw new HttpError(503, "it was taken, but its file could not be deleted");
    }
    return Json.object().put("taken", true);
  }

  private static boolean take(Gateway gateway, byte[] bytes) {
    if (FhirReader.looksLikeFhir(bytes)) {
      String type = TextFiles.decode(bytes).strip().startsWith("<") ? "xml" : "json";
      return gateway
              .fhir()
              .take(new FhirApi.Request("POST", "", "", "application/fhir+" + type, "", bytes))
              .join()
              .status()
          < 300;
    }
    return gateway
        .hl7()
        .take(new Frame(bytes, Frame.State.COMPLETE), Peer.NONE)
        .orTimeout(20, TimeUnit.SECONDS)
        .join()
        .filter(
            ack -> Pattern.compile("\rMSA.[AC][ER]").matcher(new String(ack, ISO_8859_1)).find())
        .isEmpty();
  }

  private static ObjectNode named(ApiCall call) {
    return Optional.of(call.argument(0))
        .filter(NAME.asMatchPredicate())
        .flatMap(name -> note(call, name))
        .orElseThrow(() -> new HttpError(404, "no such rejected message"));
  }

  /** Empty if newer messages have just pushed it out. */
  private static Optional<ObjectNode> note(ApiCall call, String name) {
    try {
      List<String> lines = Files.readAllLines(folder(call).resolve(name + ".txt"));
      ObjectNode json =
          Json.object()
              .put("name", name)
              .put(
                  "at", TIME.parse(name.substring(0, name.indexOf('-')), Instant::from).toString());
      lines.stream()
          .map(line -> line.split(": ", 2))
          .filter(parts -> parts.length == 2)
          .forEach(parts -> json.put(parts[0], parts[1]));
      return Optional.of(json);
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private static byte[] bytes(ApiCall call) {
    return TextFiles.bytes(folder(call).resolve(call.argument(0) + ".msg"), KEPT_BYTES);
  }

  private static Path folder(ApiCall call) {
    return call.options().dataDir().resolve("rejected");
  }
}
