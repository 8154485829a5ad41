package org.alarmgate.conformance.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.conformance.Place;
import org.alarmgate.conformance.RuleCounts;
import org.alarmgate.conformance.check.Node;
import org.alarmgate.conformance.check.WctpChecker;
import org.alarmgate.conformance.live.Scenario.Trait;

/** A paging system that takes PCD-06, and may post PCD-07 back. */
final class WctpDestination implements Destination {
  private static final int MAX_POST_BYTES = 1 << 20;
  private static final String PLAIN = "wctp-dtd-v1r1";
  private static final String CHOICES = "wctp-dtd-v1r3";

  private final Session session;
  private final RuleCounts counts;
  private final ReceiverTrial.Account account;
  private final HttpPoster poster;
  private final WctpChecker checker;
  private final Set<String> pageIds = new HashSet<>();
  private final BlockingQueue<byte[]> posted = new ArrayBlockingQueue<>(1000);
  private final Optional<HttpServer> server;
  private long answers;

  WctpDestination(
      Session session,
      URI url,
      ReceiverTrial.Account account,
      Optional<InetSocketAddress> statuses) {
    this.session = session;
    this.counts = session.counts();
    this.account = account;
    this.poster =
        new HttpPoster(url, session.timeout(), Map.of("Content-Type", "text/xml; charset=UTF-8"));
    this.checker = new WctpChecker(session.kit(), counts);
    this.server = statuses.map(this::serve);
  }

  @Override
  public byte[] encode(OutboundAlarm dispatch) {
    AlarmStep cue = dispatch.cue();
    String id = dispatch.alarmId() + "-" + dispatch.sequence();
    pageIds.add(id);
    String text =
        escape(
            (cue.closes() ? "Cancelled: " : "")
                + "Bed "
                + dispatch.simulatedMonitor().bed()
                + ": "
                + cue.text()
                + (dispatch.traits().contains(Trait.ANNOTATION)
                    ? ". " + dispatch.outcome().assessment().summary()
                    : ""));
    boolean choices = dispatch.traits().contains(Trait.CHOICES) && !cue.closes();
    String payload =
        choices
            ? "<wctp-MCR><wctp-MessageText>"
                + text
                + "</wctp-MessageText>"
                + choice("Accept")
                + choice("Reject")
                + "</wctp-MCR>"
            : "<wctp-Alphanumeric>" + text + "</wctp-Alphanumeric>";
    String priority = Map.of("PH", "HIGH", "PL", "LOW").getOrDefault(cue.priority(), "NORMAL");
    String time =
        DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss", Locale.ROOT)
            .format(dispatch.at().atOffset(ZoneOffset.UTC));
    return document(
        choices ? CHOICES : PLAIN,
        "<wctp-SubmitRequest><wctp-SubmitHeader"
            + attribute("submitTimestamp", time)
            + "><wctp-Originator"
            + attribute("senderID", account.senderId())
            + attribute("securityCode", account.secret())
            + "/><wctp-MessageControl"
            + attribute("messageID", id)
            + attribute("transactionID", dispatch.alarmId())
            + attribute("deliveryPriority", priority)
            + " notifyWhenDelivered=\"true\" notifyWhenRead=\"true\"/><wctp-Recipient"
            + attribute("recipientID", account.recipient())
            + "/></wctp-SubmitHeader><wctp-Payload>"
            + payload
            + "</wctp-Payload></wctp-SubmitRequest>");
  }

  @Override
  public String expected() {
    return "wctp-Success within " + Deadline.words(session.timeout());
  }

  @Override
  public List<Optional<String>> send(List<byte[]> messages, Behaviour behaviour)
      throws InterruptedException {
    List<Optional<String>> problems = new ArrayList<>();
    for (HttpPoster.Answer answer : poster.post(messages, behaviour == Behaviour.IN_PIECES)) {
      Optional<Node> reply = read(answer);
      boolean accepted =
          answer.status() / 100 == 2
              && reply.flatMap(root -> root.find("wctp-Success")).isPresent();
      problems.add(accepted ? Optional.empty() : Optional.of(describe(answer, reply)));
    }
    return problems;
  }

  @Override
  public void conclude() throws InterruptedException {
    byte[] query =
        document(CHOICES, "<wctp-VersionQuery" + attribute("inquirer", account.senderId()) + "/>");
    HttpPoster.Answer answer = poster.post(List.of(query), false).get(0);
    Optional<Node> reply = read(answer);
    boolean answered =
        reply.flatMap(root -> root.find("wctp-VersionResponse")).isPresent()
            || failure(reply).equals(Optional.of("300"));
    counts.check(
        "drive.version",
        answered,
        Place.of("the version query"),
        "wctp-VersionResponse, or failure 300",
        describe(answer, reply));
    if (server.isPresent()) {
      statuses();
    } else {
      counts.note("Statuses and replies were not tested. With --port the kit listens for them.");
    }
  }

  private void statuses() throws InterruptedException {
    session.say().accept("Read or accept one of the pages.");
    List<byte[]> posts = new ArrayList<>();
    Optional.ofNullable(posted.poll(session.timeout().toNanos(), TimeUnit.NANOSECONDS))
        .ifPresent(posts::add);
    posted.drainTo(posts);
    boolean any = false;
    for (int i = 0; i < posts.size(); i++) {
      Place place = Place.of("posts to the kit", i + 1L);
      Optional<Node> header =
          checker.check(posts.get(i), place).flatMap(root -> root.find("wctp-ResponseHeader"));
      if (header.isPresent()) {
        any = true;
        String id = header.get().attribute("responseToMessageID");
        counts.check(
            "drive.status-id",
            pageIds.contains(id),
            place.at("", "wctp-ResponseHeader/@responseToMessageID"),
            "the messageID of a page",
            id);
      }
    }
    counts.check(
        "drive.status",
        any,
        Place.of("posts to the kit"),
        "a status or reply within " + Deadline.words(session.timeout()),
        "none");
  }

  private Optional<Node> read(HttpPoster.Answer answer) {
    return answer.status() == 0 || !answer.body().contains("<wctp-")
        ? Optional.empty()
        : checker.check(answer.body().getBytes(UTF_8), Place.of("HTTP answers", ++answers));
  }

  private static Optional<String> failure(Optional<Node> reply) {
    return reply
        .flatMap(root -> root.find("wctp-Failure"))
        .map(failure -> failure.attribute("errorCode"));
  }

  private static String describe(HttpPoster.Answer answer, Optional<Node> reply) {
    return failure(reply)
        .map(
            code ->
                "failure "
                    + code
                    + (code.matches("40[1-4]")
                        ? ": check the sender id, the security code and the recipient"
                        : ""))
        .orElse(answer.status() == 0 ? answer.body() : "HTTP " + answer.status() + " without it");
  }

  private HttpServer serve(InetSocketAddress address) {
    try {
      HttpServer http = HttpServer.create(address, 0);
      http.createContext("/", this::confirm);
      http.start();
      session
          .say()
          .accept(
              "Listening for statuses on http://"
                  + address.getHostString()
                  + ":"
                  + http.getAddress().getPort()
                  + "/wctp");
      return http;
    } catch (IOException e) {
      throw new BadInputException(
          "cannot listen on "
              + address.getHostString()
              + ":"
              + address.getPort()
              + " ("
              + e.getMessage()
              + ")",
          e);
    }
  }

  private void confirm(HttpExchange exchange) throws IOException {
    try (exchange) {
      boolean kept =
          !exchange.getRequestMethod().equals("POST")
              || posted.offer(exchange.getRequestBody().readNBytes(MAX_POST_BYTES));
      String result =
          kept ? "<wctp-Success successCode=\"200\"/>" : "<wctp-Failure errorCode=\"606\"/>";
      byte[] answer = document(CHOICES, "<wctp-Confirmation>" + result + "</wctp-Confirmation>");
      exchange.getResponseHeaders().set("Content-Type", "text/xml; charset=UTF-8");
      exchange.sendResponseHeaders(200, answer.length);
      exchange.getResponseBody().write(answer);
    }
  }

  private static byte[] document(String version, String operation) {
    return ("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!DOCTYPE wctp-Operation SYSTEM \"http://dtd.wctp.org/"
            + version
            + ".dtd\">\n<wctp-Operation"
            + attribute("wctpVersion", version)
            + ">"
            + operation
            + "</wctp-Operation>\n")
        .getBytes(UTF_8);
  }

  private static String choice(String word) {
    return "<wctp-ChoicePair><wctp-SendChoice>"
        + word
        + "</wctp-SendChoice><wctp-ReplyChoice>"
        + word
        + "</wctp-ReplyChoice></wctp-ChoicePair>";
  }

  private static String attribute(String name, String value) {
    return value.isEmpty() ? "" : " " + name + "=\"" + escape(value) + "\"";
  }

  private static String escape(String text) {
    return text.replaceAll("\\p{Cntrl}", " ")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  @Override
  public void close() {
    server.ifPresent(http -> http.stop(0));
  }
}
