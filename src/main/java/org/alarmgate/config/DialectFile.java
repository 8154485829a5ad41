package org.alarmgate.config;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Glob;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Priority;
import org.alarmgate.alarm.Words;
import org.alarmgate.feed.BedRules;
import org.alarmgate.feed.Dialect;
import org.alarmgate.feed.ScreenLayout;
import org.alarmgate.feed.Vocabulary;
import org.alarmgate.input.ConfigNode;
import org.alarmgate.input.Value;
import org.alarmgate.signal.Channel;

/** Reads a file of {@code dialects/}, format 1. */
public final class DialectFile {
  private DialectFile() {}

  public static Dialect read(String name, ConfigNode yaml) {
    ConfigNode.Fields top =
        yaml.fields(
            "version",
            "match",
            "time-zone",
            "charset",
            "ack",
            "status-url",
            "bed",
            "events",
            "texts",
            "channels",
            "numerics",
            "hex-codes",
            "no-value",
            "screen");
    top.requireVersion(1);
    List<Dialect.Match> matches =
        top.required("match").items().stream().map(DialectFile::match).toList();
    if (matches.isEmpty()) {
      throw top.required("match")
          .error("expected the senders that speak this dialect, such as 'sender: ACME*'");
    }
    return new Dialect(
        name,
        matches,
        top.value("time-zone").map(Value::zone),
        top.value("charset").map(DialectFile::charset),
        top.value("ack")
            .map(value -> value.word(Dialect.AckStyle.class))
            .orElse(Dialect.AckStyle.AUTO),
        top.value("status-url").map(value -> value.url("mllp://host:port", "mllp", "mllps")),
        top.optional("bed").map(DialectFile::beds).orElse(BedRules.NONE),
        vocabulary(top),
        top.optional("screen").map(DialectFile::screen));
  }

  private static Dialect.Match match(ConfigNode yaml) {
    ConfigNode.Fields fields = yaml.fields("sender", "hl7", "address", "system");
    Function<String, Optional<Glob>> glob =
        key -> fields.value(key).map(value -> new Glob(value.text()));
    return new Dialect.Match(
        glob.apply("sender"), glob.apply("hl7"), glob.apply("address"), glob.apply("system"));
  }

  private static BedRules beds(ConfigNode yaml) {
    ConfigNode.Fields fields = yaml.fields("pattern", "unit", "addresses");
    Optional<Value> pattern = fields.value("pattern");
    if (pattern.isPresent()
        && !pattern.get().text().contains("(?<bed>")
        && !pattern.get().text().contains("(?<room>")) {
      throw pattern.get().expected("a pattern with the group (?<bed>...) or (?<room>...)");
    }
    return new BedRules(
        pattern.map(DialectFile::pattern),
        text(fields, "unit"),
        table(fields, "addresses", entry -> entry.value().bed()));
  }

  private static Vocabulary vocabulary(ConfigNode.Fields top) {
    List<Vocabulary.TextRule> texts =
        top.optional("texts").stream()
            .flatMap(list -> list.items().stream())
            .map(item -> item.fields("pattern", "is"))
            .map(
                rule ->
                    new Vocabulary.TextRule(
                        pattern(rule.required("pattern").value()),
                        meaning(rule.required("is").value())))
            .toList();
    return new Vocabulary(
        table(top, "events", entry -> meaning(entry.value())),
        texts,
        table(top, "channels", entry -> channel(entry.value())),
        table(top, "numerics", entry -> entry.value().integer(1, 999_999_999)),
        text(top, "hex-codes"),
        top.values("no-value").stream()
            .map(DialectFile::number)
            .collect(Collectors.toUnmodifiableSet()));
  }

  private static ScreenLayout screen(ConfigNode yaml) {
    ConfigNode.Fields fields = yaml.fields("type", "system", "value", "levels", "ignore", "lists");
    var unused = fields.required("levels");
    return new ScreenLayout(
        fields.required("type").value().text(),
        new Glob(fields.value("system").map(Value::text).orElse("*")),
        fields.value("value").map(value -> isSecond(value, "text", "coded")).orElse(false),
        table(fields, "levels", entry -> level(entry.value())),
        fields.values("ignore").stream().map(Value::text).collect(Collectors.toUnmodifiableSet()),
        table(fields, "lists", entry -> isSecond(entry.value(), "physiological", "technical")));
  }

  /** A kind, or the number of a standard event, which brings its kind with it. */
  private static Vocabulary.Meaning meaning(Value value) {
    if (!value.text().matches("\\d+")) {
      return new Vocabulary.Meaning(value.word(Kind.class), Optional.empty());
    }
    Code event = new Code(value.text(), "", "MDC");
    return new Vocabulary.Meaning(
        Mdc.kind(event)
            .orElseThrow(
                () -> value.expected("a kind, or an MDC event number that Alarmgate knows")),
        Mdc.standard(event));
  }

  /** A type and, for ECG, a lead: {@code ecg II}. */
  private static Channel channel(Value value) {
    String[] words = value.text().split("\\s+", 2);
    Channel.Type type =
        Words.parse(Channel.Type.class, words[0])
            .orElseThrow(() -> value.expected("ecg and its lead, abp, pleth, resp, icp or other"));
    return new Channel(type, words.length > 1 ? words[1] : type.name());
  }

  /** A priority, and the word technical if the level means that. */
  private static ScreenLayout.Level level(Value value) {
    String priority = value.text().replaceFirst("(?i)[, ]+technical$", "");
    return new ScreenLayout.Level(
        new Value(value.place(), priority).word(Priority.class), !priority.equals(value.text()));
  }

  private static Pattern pattern(Value value) {
    try {
      return Pattern.compile(value.text(), Pattern.CASE_INSENSITIVE);
    } catch (PatternSyntaxException e) {
      throw value.expected(
          "a regular expression ("
              + e.getDescription()
              + " near character "
              + (e.getIndex() + 1)
              + ")");
    }
  }

  private static Charset charset(Value value) {
    try {
      Charset charset = Charset.forName(value.text());
      if (charset.canEncode()
          && Arrays.equals("MSH|".getBytes(charset), "MSH|".getBytes(US_ASCII))) {
        return charset;
      }
    } catch (IllegalArgumentException unknown) {
      // Reported below, with the others that MLLP cannot carry.
    }
    throw value.expected(
        "a character set that extends ASCII, such as UTF-8, ISO-8859-1 or GB18030");
  }

  private static double number(Value value) {
    if (!value.text().matches("-?\\d{1,12}(\\.\\d{1,12})?")) {
      throw value.expected("a number");
    }
    return Double.parseDouble(value.text());
  }

  private static boolean isSecond(Value value, String first, String second) {
    if (!value.text().equalsIgnoreCase(first) && !value.text().equalsIgnoreCase(second)) {
      throw value.expected(first + " or " + second);
    }
    return value.text().equalsIgnoreCase(second);
  }

  private static String text(ConfigNode.Fields fields, String key) {
    return fields.value(key).map(Value::text).orElse("");
  }

  private static <T> Map<String, T> table(
      ConfigNode.Fields fields, String key, Function<ConfigNode, T> reader) {
    Map<String, T> table = new HashMap<>();
    fields
        .optional(key)
        .ifPresent(
            yaml ->
                yaml.entries()
                    .forEach(
                        (name, entry) ->
                            table.put(name.toLowerCase(Locale.ROOT), reader.apply(entry))));
    return Map.copyOf(table);
  }
}
