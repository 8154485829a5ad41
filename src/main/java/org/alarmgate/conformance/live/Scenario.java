package org.alarmgate.conformance.live;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Words;
import org.alarmgate.conformance.Place;
import org.alarmgate.conformance.Rules;
import org.alarmgate.input.ConfigNode;
import org.alarmgate.input.Value;

/**
 * One scenario of a file in {@code scenarios/}.
 *
 * @param <V> the verbs of its command
 * @param rule what it tests; empty where the steps themselves say
 */
record Scenario<V extends Enum<V>>(
    String rule, String say, Set<Protocol> over, Set<Trait> traits, List<Step<V>> steps) {

  /** How a receiver is reached. */
  enum Protocol {
    MLLP,
    WCTP,
    FHIR,
    TAP,
    ESPA
  }

  /** What sets a scenario's messages apart, or what it needs. */
  enum Trait {
    ANNOTATION,
    EVIDENCE,
    NON_ASCII,
    CHOICES,
    TWICE,
    SPLIT,
    BURST,
    HOLD,
    SILENCE
  }

  /** One thing to do, and where the file says so. */
  record Step<V>(V verb, Optional<AlarmStep> given, String location) {
    AlarmStep cue() {
      return given.orElseThrow(
          () -> new BadInputException(location + ": this step needs an alarm"));
    }
  }

  boolean has(Trait trait) {
    return traits.contains(trait);
  }

  Place place() {
    return Place.of("scenario '" + say + "'");
  }

  /** Reads {@code scenarios/NAME.yaml}. */
  static <V extends Enum<V>> List<Scenario<V>> load(
      Path kit, String name, Class<V> verbs, Rules rules) {
    Map<String, ConfigNode> alarms = part(kit, "alarms", "alarms").entries();
    List<Scenario<V>> scenarios = new ArrayList<>();
    for (ConfigNode item : part(kit, name, "scenarios").items()) {
      ConfigNode.Fields fields = item.fields("rule", "say", "over", "with", "steps");
      Set<Protocol> over = words(fields, "over", Protocol.class);
      scenarios.add(
          new Scenario<>(
              fields.value("rule").map(rule -> rules.get(rule.text()).id()).orElse(""),
              fields.required("say").value().text(),
              over.isEmpty() ? Set.of(Protocol.values()) : over,
              words(fields, "with", Trait.class),
              fields.required("steps").items().stream()
                  .map(step -> step(step, verbs, alarms))
                  .toList()));
    }
    return scenarios;
  }

  private static ConfigNode part(Path kit, String name, String key) {
    ConfigNode.Fields file =
        ConfigNode.read(kit.resolve("scenarios").resolve(name + ".yaml")).fields("version", key);
    file.requireVersion(Rules.FORMAT);
    return file.required(key);
  }

  private static <V extends Enum<V>> Step<V> step(
      ConfigNode item, Class<V> verbs, Map<String, ConfigNode> alarms) {
    ConfigNode.Fields step = item.fields("do", "alarm", "phase", "priority");
    return new Step<>(
        word(step.required("do").value(), verbs),
        step.value("alarm").map(name -> cue(name, step, alarms)),
        item.location());
  }

  private static AlarmStep cue(Value name, ConfigNode.Fields step, Map<String, ConfigNode> alarms) {
    ConfigNode entry = alarms.get(name.text());
    if (entry == null) {
      throw name.expected("one of the alarms of alarms.yaml");
    }
    ConfigNode.Fields alarm = entry.fields("event", "text", "type");
    return new AlarmStep(
        name.text(),
        alarm.required("event").value().text(),
        alarm.required("text").value().text(),
        alarm.required("type").value().text(),
        step.value("phase").map(Value::text).orElse("start"),
        step.value("priority").map(Value::text).orElse("PH"));
  }

  private static <E extends Enum<E>> Set<E> words(
      ConfigNode.Fields fields, String key, Class<E> type) {
    return fields.values(key).stream()
        .map(value -> word(value, type))
        .collect(Collectors.toUnmodifiableSet());
  }

  private static <E extends Enum<E>> E word(Value value, Class<E> type) {
    return Words.parse(type, value.text())
        .orElseThrow(() -> value.expected("one of " + String.join(", ", Words.all(type))));
  }
}
