package org.alarmgate.gateway;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.alarm.Words;
import org.alarmgate.config.RosterFile;
import org.alarmgate.config.RosterJson;
import org.alarmgate.config.SiteFiles;
import org.alarmgate.config.Value;
import org.alarmgate.ledger.Archive;
import org.alarmgate.ledger.Changes;
import org.alarmgate.ledger.Ledger;
import org.alarmgate.ledger.LedgerException;
import org.alarmgate.ledger.Parking;
import org.alarmgate.ledger.Ticket;

/** The JSON API under {@code /api}, free of any HTTP server. See docs/api.md. Thread-safe. */
public final class Api {
  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;
  private static final Pattern LIMIT = Pattern.compile("(?:^|&)limit=([^&]*)");

  /** An HTTP status and its body. */
  public record Answer(int status, JsonNode body) {}

  private interface Handler {
    JsonNode handle(int limit, byte[] body) throws IOException;
  }

  private final Map<String, Handler> handlers = new LinkedHashMap<>();
  private final Ledger ledger;
  private final Site site;
  private final Operations operations;

  public Api(Operations operations) {
    this.operations = operations;
    this.ledger = operations.ledger();
    this.site = operations.options().site();
    handlers.put("GET /alarms", (limit, body) -> array(ledger.archive().recent(limit), Api::alarm));
    handlers.put(
        "GET /destinations", (limit, body) -> array(operations.outlets(), Api::destination));
    handlers.put("GET /unmapped", (limit, body) -> array(operations.unmapped(), Api::unmapped));
    handlers.put("GET /changes", (limit, body) -> array(ledger.changes().list(limit), Api::change));
    handlers.put("GET /parked", (limit, body) -> array(ledger.parking().list(limit), Api::parked));
    handlers.put(
        "POST /parked/retry",
        (limit, body) -> JSON.objectNode().put("retried", operations.retryParked()));
    handlers.put("GET /assignments", (limit, body) -> RosterJson.write(site.roster()));
    handlers.put("PUT /assignments", (limit, body) -> assign(body));
  }

  /** Answers one request. {@code path} is what follows {@code /api}. */
  public Answer handle(String method, String path, String query, byte[] body) {
    String place = path.replaceFirst("/$", "");
    if (place.isEmpty() && method.equals("GET")) {
      return new Answer(
          200,
          array(List.copyOf(handlers.keySet()), key -> JSON.textNode(key.replace(" ", " /api"))));
    }
    Handler handler = handlers.get(method + " " + place);
    if (handler == null) {
      boolean known = handlers.keySet().stream().anyMatch(key -> key.endsWith(" " + place));
      return error(
          known ? 405 : 404,
          (known ? "wrong method" : "no such resource") + "; GET /api lists them all");
    }
    try {
      Matcher limit = LIMIT.matcher(query);
      return new Answer(
          200,
          handler.handle(
              limit.find() ? new Value("limit", limit.group(1)).integer(1, 1000) : 100, body));
    } catch (BadInputException e) {
      return error(400, Failures.describe(e));
    } catch (IOException e) {
      return error(503, "cannot write " + SiteFiles.ASSIGNMENTS + " (" + e + ")");
    } catch (LedgerException e) {
      return error(503, Failures.describe(e));
    }
  }

  private JsonNode assign(byte[] body) throws IOException {
    if (body.length > RosterFile.MAX_BYTES) {
      throw new BadInputException(
          "assignments: larger than the limit of " + RosterFile.MAX_BYTES + " bytes");
    }
    String text = TextFiles.decode(body).strip();
    operations.assign(text.startsWith("[") || text.startsWith("{") ? RosterJson.toCsv(body) : body);
    return RosterJson.write(site.roster());
  }

  private static JsonNode alarm(Archive.Entry entry) {
    ObjectNode json = ItemJson.outcome(entry.outcome());
    entry.shadow().ifPresent(shadow -> ItemJson.assessment(json.putObject("shadow"), shadow));
    return json.set(
        "pages",
        array(
            entry.pages(),
            news ->
                JSON.objectNode()
                    .put("page", news.pageId())
                    .put("recipient", news.recipient())
                    .put("status", Words.of(news.status()))
                    .put("at", news.at().toString())));
  }

  private static JsonNode destination(Operations.Outlet outlet) {
    ObjectNode json =
        JSON.objectNode()
            .put("name", outlet.destination().name())
            .put("role", outlet.destination().role().toString());
    Optional<String> problem = outlet.problem();
    json.put("state", problem.isPresent() ? "down" : outlet.tried() ? "up" : "untried")
        .put("waiting", outlet.waiting());
    problem.ifPresent(why -> json.put("problem", why));
    outlet.oldest().ifPresent(at -> json.put("oldest", at.toString()));
    return json;
  }

  private static JsonNode unmapped(UnmappedCodes.Seen seen) {
    UnmappedCodes.Term term = seen.term();
    return JSON.objectNode()
        .put("what", term.what())
        .put("code", term.code())
        .put("sender", term.sender())
        .put("dialect", term.dialect())
        .put("count", seen.count())
        .put("last", seen.last().toString());
  }

  private static JsonNode change(Changes.Change change) {
    ObjectNode json =
        JSON.objectNode()
            .put("at", change.at().toString())
            .put("subject", change.subject())
            .put("accepted", change.refusal().isEmpty());
    return (change.refusal().isEmpty() ? json : json.put("error", change.refusal()))
        .put("content", change.content());
  }

  private static JsonNode parked(Parking.Parked parked) {
    Ticket ticket = parked.ticket();
    return JSON.objectNode()
        .put("message", ticket.id())
        .put("destination", ticket.destination())
        .put("alarmId", ticket.alarmId().toString())
        .put("sequence", parked.sequence())
        .put("at", parked.at().toString())
        .put("error", parked.error())
        .put("answer", parked.answer());
  }

  private static <T> ArrayNode array(List<T> items, Function<T, JsonNode> json) {
    return JSON.arrayNode().addAll(items.stream().map(json).toList());
  }

  private static Answer error(int status, String problem) {
    return new Answer(status, JSON.objectNode().put("error", problem));
  }
}
