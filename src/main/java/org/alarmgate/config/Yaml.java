package org.alarmgate.config;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.TextFiles;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.nodes.Tag;

/**
 * A part of a YAML file that knows its file, line and key. Every scalar is text: bed 07 stays 07.
 */
public final class Yaml {
  static final int MAX_BYTES = 1 << 20;
  private static final int MAX_DEPTH = 40;

  private final String file;
  private final String key;
  private final @Nullable Node node;

  private Yaml(String file, String key, @Nullable Node node) {
    this.file = file;
    this.key = key;
    this.node = node;
  }

  public static Yaml read(Path file) {
    return parse(file.toString(), text(file));
  }

  /** The text of a YAML file in any usual encoding. */
  public static String text(Path file) {
    return TextFiles.read(file, MAX_BYTES)
        .replace('\u00a0', ' ')
        .replace("\u001a", "")
        .replaceAll("(?m)(?<![ \\t])[ \\t]++$", "");
  }

  public static Yaml parse(String name, String text) {
    LoadSettings settings = LoadSettings.builder().setLabel(name).build();
    try {
      int depth = 0;
      for (Event event : new Parse(settings).parseString(text)) {
        depth +=
            event instanceof CollectionStartEvent
                ? 1
                : event instanceof CollectionEndEvent ? -1 : 0;
        if (depth > MAX_DEPTH) {
          throw new BadInputException(
              name + line(event.getStartMark()) + ": nested more than " + MAX_DEPTH + " deep");
        }
      }
      return new Yaml(name, "", new Compose(settings).composeString(text).orElse(null));
    } catch (MarkedYamlEngineException e) {
      throw new BadInputException(
          name + line(e.getProblemMark()) + ": not valid YAML: " + e.getProblem(), e);
    } catch (YamlEngineException e) {
      throw new BadInputException(name + ": not valid YAML: " + e.getMessage(), e);
    }
  }

  public boolean isMapping() {
    return node instanceof MappingNode;
  }

  public boolean isList() {
    return node instanceof SequenceNode;
  }

  public boolean isEmpty() {
    return node == null
        || node.getTag().equals(Tag.NULL)
        || (node instanceof ScalarNode scalar && scalar.getValue().isBlank());
  }

  /** A mapping's entries in the file's order, under their keys as written. */
  public Map<String, Yaml> entries() {
    if (isEmpty()) {
      return Map.of();
    }
    if (!(node instanceof MappingNode mapping)) {
      throw error("expected 'key: value' lines");
    }
    Map<String, Yaml> entries = new LinkedHashMap<>();
    for (NodeTuple tuple : mapping.getValue()) {
      Value name = new Yaml(file, key, tuple.getKeyNode()).value();
      if (entries.put(name.text(), new Yaml(file, name.text(), tuple.getValueNode())) != null) {
        throw name.error("the key " + Spelling.quoted(name.text()) + " is given twice");
      }
    }
    return entries;
  }

  /** A mapping whose keys, in any case, must be among {@code known}. */
  public Fields fields(String... known) {
    Map<String, Yaml> fields = new HashMap<>();
    entries()
        .forEach(
            (name, value) -> {
              String lower = name.toLowerCase(Locale.ROOT);
              Yaml here = new Yaml(file, "", value.node);
              if (!List.of(known).contains(lower)) {
                throw here.error(
                    Spelling.unknown("key", name, List.of(known))
                        + " (known: "
                        + String.join(", ", known)
                        + ")");
              }
              if (fields.put(lower, value) != null) {
                throw here.error("the key '" + lower + "' is given twice");
              }
            });
    return new Fields(this, fields);
  }

  /** The items of a list. Anything else is a list of one. */
  public List<Yaml> items() {
    if (node instanceof SequenceNode sequence) {
      return sequence.getValue().stream().map(item -> new Yaml(file, key, item)).toList();
    }
    return isEmpty() ? List.of() : List.of(this);
  }

  public Value value() {
    if (isEmpty()) {
      return new Value(place(), "");
    }
    if (!(node instanceof ScalarNode scalar)) {
      throw error("expected a single value");
    }
    return new Value(place(), scalar.getValue());
  }

  public BadInputException error(String problem) {
    return new BadInputException(place() + ": " + problem);
  }

  /** {@code file:line}. */
  public String location() {
    return file + (node == null ? "" : line(node.getStartMark()));
  }

  private String place() {
    return location() + (key.isEmpty() ? "" : ": " + key);
  }

  private static String line(Optional<Mark> mark) {
    return mark.map(m -> ":" + (m.getLine() + 1)).orElse("");
  }

  /** The entries of a mapping whose keys have been checked. */
  public record Fields(Yaml owner, Map<String, Yaml> byKey) {
    public Optional<Yaml> optional(String name) {
      return Optional.ofNullable(byKey.get(name));
    }

    public Optional<Value> value(String name) {
      return optional(name).map(Yaml::value);
    }

    public Yaml required(String name) {
      return optional(name).orElseThrow(() -> owner.error("the key '" + name + "' is missing"));
    }

    /** One value or a list; none when the key is absent. An empty list would match everything. */
    public List<Value> values(String name) {
      Yaml list = byKey.get(name);
      if (list != null && list.items().isEmpty()) {
        throw list.error(
            "expected a value or a list of values; leave the key out to match anything");
      }
      return list == null ? List.of() : list.items().stream().map(Yaml::value).toList();
    }

    /** Refuses a file of a format that this release does not know. */
    public void requireVersion(int newest) {
      Value version = required("version").value();
      if (version.integer(1, Integer.MAX_VALUE) > newest) {
        throw version.error(
            "format "
                + version.text()
                + " needs a newer Alarmgate; this one reads up to "
                + newest);
      }
    }
  }
}
