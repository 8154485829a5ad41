package org.alarmgate.conformance;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.input.ConfigNode;
import org.alarmgate.input.Value;

/** The rules of one run, from {@code rules/*.yaml} and {@code sources.yaml}. Immutable. */
public final class Rules {
  /** The newest format of the kit's data files. */
  public static final int FORMAT = 1;

  private static final Pattern FIELD =
      Pattern.compile("([A-Z][A-Z0-9]{2})-([1-9]\\d?)(?:\\.([1-9]))?");

  private record Source(String title, boolean confirmed) {}

  private final Map<String, Rule> byId = new LinkedHashMap<>();

  private Rules() {}

  /** Loads the named files of {@code kit/rules}. */
  public static Rules load(Path kit, String... sets) {
    Map<String, Source> sources = sources(kit.resolve("sources.yaml"));
    Rules rules = new Rules();
    for (String set : sets) {
      ConfigNode.Fields file =
          ConfigNode.read(kit.resolve("rules").resolve(set + ".yaml")).fields("version", "rules");
      file.requireVersion(FORMAT);
      for (ConfigNode item : file.required("rules").items()) {
        Rule rule = rule(item, sources);
        if (rules.byId.put(rule.id(), rule) != null) {
          throw item.error("the rule " + rule.id() + " is given twice");
        }
      }
    }
    return rules;
  }

  public List<Rule> all() {
    return List.copyOf(byId.values());
  }

  public Rule get(String id) {
    Rule rule = byId.get(id);
    if (rule == null) {
      throw new BadInputException("the kit's rule files have no rule " + id);
    }
    return rule;
  }

  private static Map<String, Source> sources(Path path) {
    ConfigNode.Fields file = ConfigNode.read(path).fields("version", "sources");
    file.requireVersion(FORMAT);
    Map<String, Source> sources = new HashMap<>();
    file.required("sources")
        .entries()
        .forEach(
            (key, entry) -> {
              ConfigNode.Fields source = entry.fields("title", "unconfirmed");
              sources.put(
                  key, new Source(text(source, "title"), source.optional("unconfirmed").isEmpty()));
            });
    return sources;
  }

  private static Rule rule(ConfigNode item, Map<String, Source> sources) {
    ConfigNode.Fields rule =
        item.fields(
            "id",
            "severity",
            "source",
            "unverified",
            "title",
            "problem",
            "fix",
            "in",
            "field",
            "values");
    List<String> citations = new ArrayList<>();
    boolean verified = false;
    for (ConfigNode cited : rule.required("source").items()) {
      String[] words = cited.value().text().split(" ", 2);
      Source source = sources.get(words[0]);
      if (source == null) {
        throw cited.value().expected("one of the sources in sources.yaml");
      }
      verified |= source.confirmed();
      String title =
          citations.stream().anyMatch(c -> c.startsWith(source.title())) ? "" : source.title();
      citations.add(
          words.length == 1 ? title : title.isEmpty() ? words[1] : title + ", " + words[1]);
    }
    if (citations.isEmpty()) {
      throw item.error("a rule needs a source");
    }
    verified &= rule.optional("unverified").isEmpty();
    Severity severity = rule.required("severity").value().word(Severity.class);
    if (severity == Severity.ERROR && !verified) {
      throw item.error(text(rule, "id") + " rests on an unverified fact, so it can only warn");
    }
    return new Rule(
        text(rule, "id"),
        severity,
        text(rule, "title"),
        rule.value("problem").map(Value::text).orElse("Not met: " + text(rule, "title")),
        String.join("; ", citations) + (verified ? "" : " (unverified)"),
        text(rule, "fix"),
        rule.values("values").stream().map(Value::text).toList(),
        rule.value("field").map(field -> field(field, rule.required("in"))));
  }

  private static Rule.Field field(Value field, ConfigNode kinds) {
    Matcher parts = FIELD.matcher(field.text());
    if (!parts.matches()) {
      throw field.expected("a field such as MSH-12 or MSH-12.1");
    }
    return new Rule.Field(
        kinds.items().stream()
            .map(kind -> kind.value().word(MessageKind.class))
            .collect(Collectors.toUnmodifiableSet()),
        parts.group(1),
        Integer.parseInt(parts.group(2)),
        parts.group(3) == null ? 0 : Integer.parseInt(parts.group(3)));
  }

  private static String text(ConfigNode.Fields fields, String key) {
    Value value = fields.required(key).value();
    if (value.text().isEmpty()) {
      throw value.expected("some text");
    }
    return value.text();
  }
}
