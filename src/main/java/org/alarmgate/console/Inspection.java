package org.alarmgate.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.feed.Decoded;
import org.alarmgate.feed.Item;
import org.alarmgate.fhir.intake.FhirReader;
import org.alarmgate.gateway.GatewayOptions;
import org.alarmgate.gateway.delivery.ItemJson;
import org.alarmgate.hl7.Message;
import org.alarmgate.hl7.MessageFile;
import org.alarmgate.hl7.decode.Hl7Reader;
import org.alarmgate.ledger.Destination;
import org.alarmgate.policy.Mode;
import org.alarmgate.policy.Situation;

/** How pasted messages would be read and routed. Nothing is stored or sent. */
final class Inspection {
  private static final int MAX_MESSAGES = 50;

  /** A message as it was read, and by which dialect. */
  record Read(Decoded decoded, String dialect) {}

  private Inspection() {}

  static JsonNode of(ApiCall call) {
    byte[] body = call.request().body();
    List<byte[]> messages =
        FhirReader.looksLikeFhir(body) ? List.of(body) : MessageFile.split(body);
    if (messages.isEmpty() || messages.size() > MAX_MESSAGES) {
      throw new BadInputException(
          "expected 1 to "
              + MAX_MESSAGES
              + " HL7 messages, or one FHIR resource; found "
              + messages.size());
    }
    boolean isText =
        call.request().header("Content-Type").matches("(?i)text/plain; ?charset=utf-8");
    return Json.array(
        messages,
        message -> {
          Read read = read(call, isText ? asSent(message) : message);
          ObjectNode json = Json.object().put("dialect", read.dialect());
          read.decoded().fault().ifPresent(fault -> json.put("fault", fault.toString()));
          return json.set(
              "items",
              Json.array(
                  read.decoded().items().stream().flatMap(Inspection::unfolded).toList(),
                  item -> ItemJson.of(item).set("route", Json.texts(route(call, item)))));
        });
  }

  static Read read(ApiCall call, byte[] message) {
    ZoneId zone = call.options().clock().getZone();
    if (FhirReader.looksLikeFhir(message)) {
      return new Read(new FhirReader(zone).read(message), "fhir");
    }
    Hl7Reader.Result result =
        new Hl7Reader(
                call.options().clock(),
                call.options().site().dialects(),
                call.options().site().bedNames())
            .read(message);
    return new Read(result.decoded(), result.dialect().name());
  }

  /**
   * Pasted text comes as UTF-8, and a monitor would have sent it in the character set of MSH-18.
   */
  private static byte[] asSent(byte[] pasted) {
    String text = new String(pasted, UTF_8);
    return text.getBytes(Message.charsetOf(text));
  }

  private static Stream<Item> unfolded(Item item) {
    Stream<Item> inner = Stream.empty();
    if (item instanceof Item.AlarmReport report) {
      inner = report.attached().stream().map(block -> new Item.Wave(item.origin(), block));
    } else if (item instanceof Item.Screen screen) {
      inner =
          screen.alarms().stream()
              .map(
                  alarm ->
                      new Item.AlarmReport(alarm, Optional.empty(), List.of(), Optional.empty()));
    }
    return Stream.concat(Stream.of(item), inner);
  }

  private static List<String> route(ApiCall call, Item item) {

    if (item instanceof Item.AlarmReport report) {
      return Stream.concat(
              Stream.of(outboxes(call.operations().destinationsOf(report.alarm()))),
              holds(call.options(), report))
          .toList();
    }
    if (item instanceof Item.UnreadableAlarm unreadable) {
      return List.of(
          outboxes(call.operations().destinationsOf(unreadable)) + ", at once and as it came");
    }
    return List.of(
        item instanceof Item.Wave || item instanceof Item.Numeric
            ? "Kept in the bed's history"
            : "Not sent on");
  }

  private static String outboxes(List<Destination> destinations) {
    return "To the outboxes of "
        + destinations.stream()
            .map(to -> to.name() + (to.isFallback() ? " (if " + to.fallbackFor() + " fails)" : ""))
            .collect(Collectors.joining(", "));
  }

  /**
   * The verdict depends on the bed's signal at the time, so each one that it could get is shown.
   */
  private static Stream<String> holds(GatewayOptions options, Item.AlarmReport report) {
    Alarm alarm = report.alarm();
    if (report.unscoredReason().isPresent()) {
      return Stream.of("At once, unscored: " + report.unscoredReason().get());
    }
    if (alarm.phase().closes()) {
      return Stream.of("Ends its alarm, and follows that alarm's earlier messages");
    }
    LocalDateTime now = LocalDateTime.now(options.clock());
    Mode mode = options.site().policy().modeOf(alarm, now, options.mode());
    Stream<Verdict> verdicts =
        alarm.kind().isArrhythmia() || alarm.kind().isLimit()
            ? Arrays.stream(Verdict.values())
            : Stream.of(Verdict.UNSCORED);
    return Stream.concat(
        verdicts.map(
            verdict ->
                "If "
                    + verdict
                    + ": "
                    + PolicyText.describe(
                        options.site().policy(), new Situation(alarm, verdict, 1, now))),
        mode == Mode.DELAY ? Stream.empty() : Stream.of("In " + mode + " mode nothing is held"));
  }
}
