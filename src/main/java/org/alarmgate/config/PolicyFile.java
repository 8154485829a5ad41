package org.alarmgate.config;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.input.ConfigNode;
import org.alarmgate.input.Value;
import org.alarmgate.paging.Shift;
import org.alarmgate.policy.Condition;
import org.alarmgate.policy.Mode;
import org.alarmgate.policy.ModeRule;
import org.alarmgate.policy.Policy;
import org.alarmgate.policy.Rule;

/** Reads {@code policy.yaml}, format 1. */
public final class PolicyFile {
  private static final Set<Verdict> HOLDABLE = Set.of(Verdict.LIKELY_FALSE, Verdict.UNCERTAIN);

  private PolicyFile() {}

  public static Policy read(Path file) {
    return read(ConfigNode.read(file));
  }

  public static Policy read(ConfigNode yaml) {
    ConfigNode.Fields top = yaml.fields("version", "modes", "rules");
    top.requireVersion(1);
    return new Policy(
        top.optional("modes").stream()
            .flatMap(list -> list.items().stream())
            .map(PolicyFile::mode)
            .toList(),
        top.required("rules").items().stream().map(PolicyFile::rule).toList());
  }

  private static Rule rule(ConfigNode yaml) {
    ConfigNode.Fields fields =
        yaml.fields(
            "name",
            "kind",
            "priority",
            "phase",
            "verdict",
            "unit",
            "bed",
            "repeat",
            "time",
            "from",
            "to",
            "days",
            "hold");
    Value limit = fields.required("hold").value();
    Duration hold =
        limit.text().equalsIgnoreCase("never")
            ? Duration.ZERO
            : limit.duration(Duration.ZERO, Rule.MAX_HOLD);
    Set<Verdict> verdicts = Selectors.words(fields.values("verdict"), Verdict.class);

    Condition when =
        new Condition(
            Selectors.read(fields::values),
            hours(fields),
            Selectors.words(fields.values("phase"), Phase.class),
            verdicts,
            fields.value("repeat").map(value -> value.integer(1, 50)).orElse(1));
    Rule rule = new Rule(fields.required("name").value().text(), when, hold);
    if (!hold.isZero()
        && !rule.isSustain()
        && (verdicts.isEmpty() || !HOLDABLE.containsAll(verdicts))) {
      throw fields
          .optional("verdict")
          .orElse(yaml)
          .error(
              "a rule that holds needs 'verdict' set to likely-false, uncertain or both; only one for limit-high and limit-low may leave it out");
    }
    return rule;
  }

  private static ModeRule mode(ConfigNode yaml) {
    ConfigNode.Fields fields =
        yaml.fields(
            "name", "unit", "bed", "kind", "priority", "time", "from", "to", "days", "mode");
    return new ModeRule(
        Selectors.read(fields::values),
        hours(fields),
        fields.required("mode").value().word(Mode.class));
  }

  /** Written as a shift is in the assignments. */
  private static Shift hours(ConfigNode.Fields fields) {
    Function<String, Value> given =
        key -> fields.value(key).orElse(new Value(fields.owner().location() + ": " + key, ""));
    if (fields.optional("time").isPresent()
        && (fields.optional("from").isPresent() || fields.optional("to").isPresent())) {
      throw fields.required("time").error("expected either this, or 'from' and 'to'");
    }
    List<Value> days = fields.values("days");
    return Shifts.read(
        given.apply("from"),
        given.apply("to"),
        given.apply("time"),
        new Value(
            days.isEmpty() ? "" : days.get(0).place(),
            days.stream().map(Value::text).collect(Collectors.joining(","))));
  }
}
