package org.alarmgate.config;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.alarmgate.alarm.Glob;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.input.ConfigNode;
import org.alarmgate.input.Value;
import org.alarmgate.policy.Condition;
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
    ConfigNode.Fields top = yaml.fields("version", "rules");
    top.requireVersion(1);
    return new Policy(top.required("rules").items().stream().map(PolicyFile::rule).toList());
  }

  private static Rule rule(ConfigNode yaml) {
    ConfigNode.Fields fields =
        yaml.fields(
            "name", "kind", "priority", "phase", "verdict", "unit", "bed", "repeat", "hold");
    Value limit = fields.required("hold").value();
    Duration hold =
        limit.text().equalsIgnoreCase("never")
            ? Duration.ZERO
            : limit.duration(Duration.ZERO, Rule.MAX_HOLD);
    Set<Verdict> verdicts = words(fields, "verdict", Verdict.class);

    Condition when =
        new Condition(
            words(fields, "kind", Kind.class),
            words(fields, "priority", Priority.class),
            words(fields, "phase", Phase.class),
            verdicts,
            globs(fields, "unit"),
            globs(fields, "bed"),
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

  private static <E extends Enum<E>> Set<E> words(
      ConfigNode.Fields fields, String key, Class<E> type) {
    return fields.values(key).stream()
        .map(value -> value.word(type))
        .collect(Collectors.toUnmodifiableSet());
  }

  private static List<Glob> globs(ConfigNode.Fields fields, String key) {
    return fields.values(key).stream().map(value -> new Glob(value.name())).toList();
  }
}
