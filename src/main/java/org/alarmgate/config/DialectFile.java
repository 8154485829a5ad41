package org.alarmgate.config;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Glob;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Priority;
import org.alarmgate.alarm.Words;
import org.alarmgate.feed.BedRules;
import org.alarmgate.feed.Dialect;
import org.alarmgate.feed.FieldPath;
import org.alarmgate.feed.ScreenLayout;
import org.alarmgate.feed.Vocabulary;
import org.alarmgate.feed.WaveScale;
import org.alarmgate.input.ConfigNode;
import org.alarmgate.input.Value;
import org.alarmgate.signal.Channel;

/** Reads a file of {@code dialects/}, format 1. */
public final class DialectFile {
  private DialectFile() {}

  public static Dialect read(String name, ConfigNode yaml) {
    return read(name, yaml, List.of());
  }

  /** Whether it builds on another dialect. */
  public static boolean extendsAnother(ConfigNode yaml) {
    return yaml.isMapping() && yaml.entries().containsKey("extends");
  }

  /** {@code bases} are the dialects that it may extend. */
  public static Dialect read(String name, ConfigNode yaml, List<Dialect> bases) {
    ConfigNode.Fields top =
        yaml.fields(
            "version",
            "extends",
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
            "priorities",
            "keep-alives",
            "scales",
            "invalid-samples",
            "screen");
    top.requireVersion(1);
    Dialect base =
        top.value("extends")
            .map(
                value ->
                    bases.stream()
                        .filter(each -> each.name().equalsIgnoreCase(value.text()))
                        .findFirst()
                        .orElseGet(() -> value.choice(bases, Dialect::name)))
            .orElse(Dialect.STANDARD);
    List<Dialect.Match> matches =
        top.optional("match").isEmpty() && !base.matches().isEmpty()
            ? base.matches()
            : top.required("match").items().stream().map(DialectFile::match).toList();
    if (matches.isEmpty()) {
      throw top.required("match")
          .error("expected the senders that speak this dialect, such as 'sender: ACME*'");
    }
    return new Dialect(
        name,
        matches,
        top.value("time-zone").map(Value::zone).or(base::zone),
        top.value("charset").map(DialectFile::charset).or(base::charset),
        top.value("ack").map(value -> value.word(Dialect.AckStyle.class)).orElse(base.ack()),
        top.value("status-url")
            .map(value -> value.url("mllp://host:port", "mllp", "mllps"))
            .or(base::statusUrl),
        top.optional("bed").map(own -> beds(own, base.beds())).orElse(base.beds()),
        vocabulary(top).over(base.vocabulary()),
        top.optional("screen").map(DialectFile::screen).or(base::screen));
  }

  private static Dialect.Match match(ConfigNode yaml) {
    ConfigNode.Fields fields = yaml.fields("sender", "application", "hl7", "address", "system");
    Function<String, Optional<Glob>> glob =
        key -> fields.value(key).map(value -> new Glob(value.text()));
    return new Dialect.Match(
        glob.apply("sender"),
        glob.apply("application"),
        glob.apply("hl7"),
        glob.apply("address"),
        glob.apply("system"));
  }

  private static BedRules beds(ConfigNode yaml, BedRules base) {
    ConfigNode.Fields fields = yaml.fields("fields", "pattern", "unit", "addresses");
    Optional<Value> pattern = fields.value("pattern");
    if (pattern.isPresent()
        && !pattern.get().text().contains("(?<bed>")
        && !pattern.get().text().contains("(?<room>")) {
      throw pattern.get().expected("a pattern with the group (?<bed>...) or (?<room>...)");
    }
    Map<String, FieldPath> paths = new HashMap<>();
    fields
        .optional("fields")
        .ifPresent(
            all ->
                all.fields("unit", "room", "bed")
                    .byKey()
                    .forEach((part, path) -> paths.put(part, path(path.value()))));
    Map<String, Bed> addresses = new HashMap<>(base.byAddress());
    addresses.putAll(table(fields, "addresses", entry -> entry.value().bed()));
    return new BedRules(
        paths.isEmpty() ? base.fields() : Map.copyOf(paths),
        pattern.map(DialectFile::pattern).or(base::pattern),
        fields.value("unit").map(Value::text).orElse(base.unit()),
        Map.copyOf(addresses));
  }

  private static FieldPath path(Value value) {
    return FieldPath.parse(value.text())
        .orElseThrow(() -> value.expected("a field such as PV1-3, PV1-3.3 or PV1-3.3.2"));
  }

  /** From fields to the patterns that they must all fit. */
  private static Map<FieldPath, Glob> conditions(ConfigNode.Fields fields, String key) {
    Map<FieldPath, Glob> all = new HashMap<>();
    fields
        .optional(key)
        .ifPresent(
            yaml ->
                yaml.entries()
                    .forEach(
                        (field, pattern) ->
                            all.put(
                                path(new Value(pattern.location(), field)),
                                new Glob(pattern.value().text()))));
    return Map.copyOf(all);
  }

  private static WaveScale scale(ConfigNode yaml) {
    ConfigNode.Fields fields = yaml.fields("step", "zero");
    Value step = fields.required("step").value();
    if (number(step) == 0) {
      throw step.expected("the mV or mmHg of one count");
    }
    return new WaveScale(number(step), fields.value("zero").map(DialectFile::number).orElse(0.0));
  }

  private static Set<Double> numbers(ConfigNode.Fields fields, String key) {
    return fields.values(key).stream()
        .map(DialectFile::number)
        .collect(Collectors.toUnmodifiableSet());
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
        numbers(top, "no-value"),
        table(top, "priorities", entry -> entry.value().word(Priority.class)),
        top.values("keep-alives").stream()
            .map(value -> value.matching(".+", "a code, a name or a text").toLowerCase(Locale.ROOT))
            .collect(Collectors.toUnmodifiableSet()),
        table(top, "scales", DialectFile::scale),
        numbers(top, "invalid-samples"));
  }

  private static ScreenLayout screen(ConfigNode yaml) {
    ConfigNode.Fields fields =
        yaml.fields(
            "type",
            "system",
            "value",
            "levels",
            "ignore",
            "lists",
            "messages",
            "rows",
            "technical",
            "ends");
    var unused = fields.required("levels");
    return new ScreenLayout(
        fields.required("type").value().text(),
        new Glob(fields.value("system").map(Value::text).orElse("*")),
        fields.value("value").map(value -> isSecond(value, "text", "coded")).orElse(false),
        table(fields, "levels", entry -> level(entry.value())),
        fields.values("ignore").stream().map(Value::text).collect(Collectors.toUnmodifiableSet()),
        table(fields, "lists", entry -> isSecond(entry.value(), "physiological", "technical")),
        conditions(fields, "messages"),
        conditions(fields, "rows"),
        conditions(fields, "technical"),
        fields.value("ends").map(Value::flag).orElse(true));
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
