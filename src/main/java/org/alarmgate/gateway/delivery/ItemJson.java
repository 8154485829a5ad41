package org.alarmgate.gateway.delivery;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.stream.IntStream;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.Words;
import org.alarmgate.feed.Item;
import org.alarmgate.signal.WaveBlock;

/** The JSON that {@code inspect} prints and that JSON destinations get. Its keys are public. */
public final class ItemJson {
  private ItemJson() {}

  public static ObjectNode of(Item item) {
    if (item instanceof Item.AlarmReport report) {
      ObjectNode json = alarm(report.alarm());
      report.unscoredReason().ifPresent(doubt -> json.put("doubt", doubt));
      return json;
    }
    if (item instanceof Item.Wave wave) {
      return wave(wave);
    }
    if (item instanceof Item.Numeric numeric) {
      ObjectNode json = measurement(start("numeric", item.origin()), numeric.measurement());
      numeric.time().ifPresent(time -> json.put("time", iso(time)));
      return json;
    }
    if (item instanceof Item.KeepAlive keepAlive) {
      return start("keep-alive", item.origin()).put("stopping", keepAlive.stopping());
    }
    if (item instanceof Item.Screen screen) {
      return start("screen", item.origin()).put("alarms", screen.alarms().size());
    }
    if (item instanceof Item.Movement movement) {
      return start(movement.leaves() ? "discharge" : "admission", item.origin())
          .put("from", movement.from().toString());
    }
    if (item instanceof Item.Unmapped unmapped) {
      return start("unmapped", item.origin())
          .put("what", unmapped.what())
          .put("code", unmapped.code());
    }
    if (item instanceof Item.Unrecognised other) {
      return start("unrecognised", item.origin()).put("type", other.type());
    }
    return start("unreadable-alarm", item.origin());
  }

  public static ObjectNode outcome(Outcome outcome) {

    ObjectNode json = alarm(outcome.alarm());
    json.put("alarmId", outcome.alarmId().toString()).put("sequence", outcome.sequence());
    json.put("onset", iso(outcome.onset()));
    outcome.end().ifPresent(end -> json.put("end", iso(end)));
    assessment(json, outcome.assessment());
    outcome.motion().ifPresent(motion -> json.put("motion", motion.toString()));
    return json.put("action", outcome.action().toString()).put("heldMs", outcome.held().toMillis());
  }

  public static void assessment(ObjectNode json, Assessment assessment) {
    json.put("verdict", assessment.verdict().toString());
    assessment.probability().ifPresent(probability -> json.put("probability", probability));
    json.put("reason", assessment.reason()).put("model", assessment.model());
  }

  public static ObjectNode alarm(Alarm alarm) {
    ObjectNode json = start("alarm", alarm.origin());
    json.put("kind", alarm.kind().toString()).put("phase", alarm.phase().toString());
    json.put("priority", alarm.priority().toString()).put("state", alarm.state().toString());
    json.put("id", alarm.id().value()).put("text", alarm.text());
    if (alarm.training()) {
      json.put("training", true);
    }
    code(json.putObject("event"), alarm.event());
    if (!alarm.source().code().isEmpty()) {
      measurement(json.putObject("source"), alarm.source());
    }
    alarm.time().ifPresent(time -> json.put("time", iso(time)));
    return json;
  }

  private static ObjectNode wave(Item.Wave wave) {
    WaveBlock block = wave.block();
    ObjectNode json = start("waveform", wave.origin());
    json.put("type", Words.of(block.channel().type())).put("channel", block.channel().name());
    json.put("start", block.start().toString())
        .put("rateHz", block.rateHz())
        .put("samples", block.length());
    var valid =
        IntStream.range(0, block.length())
            .mapToDouble(block::sample)
            .filter(Double::isFinite)
            .summaryStatistics();
    json.put("invalid", block.length() - valid.getCount());
    return valid.getCount() == 0
        ? json
        : json.put("min", (float) valid.getMin()).put("max", (float) valid.getMax());
  }

  private static ObjectNode start(String item, Origin origin) {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("item", item);
    return json.put("bed", origin.bed().toString())
        .put("patient", origin.patient().id())
        .put("sender", origin.sender());
  }

  private static ObjectNode measurement(ObjectNode json, Measurement measurement) {
    code(json, measurement.code());
    measurement.value().ifPresent(value -> json.put("value", value));
    Code unit = measurement.unit();
    if (!unit.isEmpty()) {
      json.put("unit", unit.name().isEmpty() ? unit.id() : unit.name());
    }
    measurement.low().ifPresent(low -> json.put("low", low));
    measurement.high().ifPresent(high -> json.put("high", high));
    return json;
  }

  private static void code(ObjectNode json, Code code) {
    json.put("code", code.id()).put("name", code.name()).put("system", code.system());
  }

  private static String iso(OffsetDateTime time) {
    return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time);
  }
}
