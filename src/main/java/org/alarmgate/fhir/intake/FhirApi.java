package org.alarmgate.fhir.intake;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.alarmgate.feed.Decoded;
import org.alarmgate.feed.Fault;
import org.alarmgate.feed.Item;
import org.alarmgate.fhir.Document;
import org.alarmgate.fhir.ResourceTypes;

/**
 * The REST side of the intake, free of any HTTP server. An alarm is taken whatever is wrong with
 * its URL, headers or neighbours, and is then answered with a success so that it is not sent again.
 * Thread-safe.
 */
public final class FhirApi {
  /**
   * An HTTP request. Whatever it lacks is empty.
   *
   * @param path what follows {@code /fhir}
   */
  @SuppressWarnings("ArrayRecordComponent") // Bodies are large, and neither side changes them.
  public record Request(
      String method, String path, String query, String contentType, String accept, byte[] body) {}

  /** An HTTP response. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Reply(int status, String contentType, Map<String, String> headers, byte[] body) {}

  private record Answer(int status, Map<String, String> headers, ObjectNode resource) {
    Answer(int status, ObjectNode resource) {
      this(status, Map.of(), resource);
    }
  }

  private static final Pattern PATH = Pattern.compile("/*([^/]*)(?:/([^/]+))?/*");
  private static final Pattern ID = Pattern.compile("[A-Za-z0-9.-]{1,64}");
  private static final Pattern FORMAT = Pattern.compile("(?:^|[?&])_format=([^&]*)");
  private static final Pattern QUALITY = Pattern.compile(";\\s*q=([01](?:\\.\\d{0,3})?)");
  private static final String FORWARDED = ". The alarm was stored and goes on";

  private final FhirReader reader;
  private final ObjectNode capabilities;

  public FhirApi(FhirReader reader, Clock clock) {
    this.reader = reader;
    this.capabilities = Responses.capabilities(clock.instant());
    // Loads the parser and the writer now, so that the first alarm does not.
    reader.read(Responses.json(capabilities));
  }

  /**
   * Answers one request.
   *
   * @param gateway stores the items and keeps a broken body; gives a fault only if storing failed
   */
  public CompletableFuture<Reply> handle(
      Request request, Function<Decoded, CompletableFuture<Optional<Fault>>> gateway) {
    return answer(request, gateway).thenApply(answer -> reply(request, answer));
  }

  private static Reply reply(Request request, Answer answer) {
    boolean xml = wantsXml(request);
    return new Reply(
        answer.status(),
        "application/fhir+" + (xml ? "xml" : "json") + "; charset=utf-8",
        answer.headers(),
        xml ? Responses.xml(answer.resource()) : Responses.json(answer.resource()));
  }

  private CompletableFuture<Answer> answer(
      Request request, Function<Decoded, CompletableFuture<Optional<Fault>>> gateway) {
    Matcher path = PATH.matcher(request.path());
    String type = path.matches() ? path.group(1) : "/";
    String id = path.matches() ? Objects.requireNonNullElse(path.group(2), "") : "";
    String method = request.method().toUpperCase(Locale.ROOT);
    if (type.equals("metadata") && id.isEmpty()) {
      return completedFuture(
          Set.of("GET", "HEAD").contains(method)
              ? new Answer(200, capabilities)
              : notAllowed("GET, HEAD"));
    }
    boolean known =
        type.isEmpty() || ResourceTypes.isKnown(type) || type.equals("$process-message");
    boolean update = method.equals("PUT");
    if (!update && !method.equals("POST")) {
      return completedFuture(known ? notAllowed(id.isEmpty() ? "POST" : "PUT") : notFound());
    }
    // Checking a resource is not sending it.
    if (type.equals("$validate") || id.equals("$validate")) {
      return completedFuture(notFound());
    }
    ReadResult reading = reader.read(request.body(), type, ID.matcher(id).matches() ? id : "");
    if (!known && !reading.hasAlarm()) {
      return completedFuture(notFound());
    }
    Decoded read = reading.decoded();
    Optional<Fault> wrongUrl = wrongUrl(request, type, id, reading);
    Optional<Fault> fault = wrongUrl.or(read::fault);
    boolean batch = reading.bundleType().equals("batch") && wrongUrl.isEmpty();
    boolean refused = fault.isPresent() && !reading.hasAlarm() && !batch;
    boolean whole = wrongUrl.isPresent() || reading.bundleType().equals("transaction");
    return gateway
        .apply(new Decoded(refused && whole ? List.of() : read.items(), fault))
        .thenApply(
            failed -> {
              if (failed.isPresent()) {
                return new Answer(
                    503, Map.of("Retry-After", "1"), Responses.outcome("error", failed.get(), ""));
              }
              if (refused) {
                return refusal(request, fault.orElseThrow());
              }
              if (batch || reading.bundleType().equals("transaction")) {
                List<ObjectNode> responses =
                    reading.entries().stream().map(FhirApi::response).toList();
                return new Answer(
                    200, Responses.bundle(reading.bundleType() + "-response", responses));
              }
              return taken(reading, update, fault);
            });
  }

  private static Optional<Fault> wrongUrl(
      Request request, String type, String id, ReadResult reading) {
    String problem = "";
    if (reading.type().isEmpty() || type.equals("$process-message")) {
      return Optional.empty();
    } else if (!type.isEmpty() && !type.equals(reading.type())) {
      problem = "the resource is not of the type in the URL";
    } else if (!id.isEmpty() && !ID.matcher(id).matches()) {
      problem = "the id in the URL must be 1 to 64 letters, digits, hyphens and dots";
    } else if (request.method().equalsIgnoreCase("PUT")
        && id.isEmpty()
        && request.query().isEmpty()) {
      problem = "PUT needs a URL of the form Type/id";
    }
    return problem.isEmpty()
        ? Optional.empty()
        : Optional.of(Fault.of(Fault.Type.STRUCTURE, problem));
  }

  private static Answer refusal(Request request, Fault fault) {
    if (request.body().length > Document.MAX_BYTES) {
      return new Answer(413, Responses.outcome("error", "too-long", fault.toString()));
    }
    String declared = request.contentType().toLowerCase(Locale.ROOT);
    boolean foreign =
        request.body().length > 0
            && !declared.isEmpty()
            && !declared.contains("json")
            && !declared.contains("xml")
            && !FhirReader.looksLikeFhir(request.body());
    return foreign
        ? new Answer(
            415,
            Responses.outcome(
                "error", "not-supported", "expected application/fhir+json or application/fhir+xml"))
        : new Answer(400, Responses.outcome("error", fault, ""));
  }

  private static Answer taken(ReadResult reading, boolean update, Optional<Fault> fault) {
    ObjectNode outcome =
        fault
            .map(found -> Responses.outcome("warning", found, FORWARDED))
            .orElseGet(() -> summary(reading.decoded().items()));
    if (update || reading.type().equals("Bundle") || !ResourceTypes.isKnown(reading.type())) {
      return new Answer(200, outcome);
    }
    return new Answer(
        201, Map.of("Location", "/fhir/" + location(reading.entries().get(0))), outcome);
  }

  private static ObjectNode summary(List<Item> items) {
    if (items.stream().allMatch(Item.Unrecognised.class::isInstance)) {
      return Responses.outcome(
          "warning",
          "not-supported",
          "there is no alarm, waveform or numeric here; nothing is kept");
    }
    return Responses.outcome(
        "information",
        "informational",
        String.format(
            Locale.ROOT,
            "taken: alarms %d, waveforms %d, numerics %d",
            items.stream().filter(ReadResult::isAlarm).count(),
            items.stream().filter(Item.Wave.class::isInstance).count(),
            items.stream().filter(Item.Numeric.class::isInstance).count()));
  }

  private static ObjectNode response(ReadResult.Entry entry) {
    ObjectNode response = JsonNodeFactory.instance.objectNode();
    if (entry.fault().isPresent() && !entry.hasAlarm()) {
      response.put("status", "400 Bad Request");
      return response.set("outcome", Responses.outcome("error", entry.fault().get(), ""));
    }
    response.put("status", entry.isUpdate() ? "200 OK" : "201 Created");
    if (ResourceTypes.isKnown(entry.type())) {
      response.put("location", location(entry));
    }
    entry
        .fault()
        .ifPresent(f -> response.set("outcome", Responses.outcome("warning", f, FORWARDED)));
    return response;
  }

  /** The sender's own id is kept, so that its later PUT to this place continues the same alarm. */
  private static String location(ReadResult.Entry entry) {
    boolean named = ID.matcher(entry.id()).matches();
    return entry.type() + "/" + (named ? entry.id() : AlarmReader.UNNAMED + UUID.randomUUID());
  }

  private static Answer notAllowed(String allowed) {
    return new Answer(
        405,
        Map.of("Allow", allowed),
        Responses.outcome("error", "not-supported", "this URL takes only " + allowed));
  }

  private static Answer notFound() {
    return new Answer(
        404,
        Responses.outcome(
            "error", "not-found", "expected the base, metadata, Type or Type/id as the URL"));
  }

  /** By {@code _format}, else by Accept, else as the request was written. */
  private static boolean wantsXml(Request request) {
    Matcher format = FORMAT.matcher(request.query());
    if (format.find()) {
      return format.group(1).contains("xml");
    }
    double xml = quality(request.accept(), "xml");
    double json = quality(request.accept(), "json");
    return xml > json || (xml >= json && request.contentType().contains("xml"));
  }

  private static double quality(String accept, String format) {
    double best = 0;
    for (String range : accept.toLowerCase(Locale.ROOT).split(",", -1)) {
      if (range.contains(format)) {
        Matcher quality = QUALITY.matcher(range);
        best = Math.max(best, quality.find() ? Double.parseDouble(quality.group(1)) : 1);
      }
    }
    return best;
  }
}
