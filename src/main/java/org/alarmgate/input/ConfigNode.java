package org.alarmgate.input;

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
 * A part of a YAML or JSON file that knows its file, line and key. Every scalar is text: bed 07
 * stays 07.
 */
public final class ConfigNode {
  static final int MAX_BYTES = 1 << 20;
  private static final int MAX_DEPTH = 40;

  private final String file;
  private final String key;
  private final @Nullable Node node;

  private ConfigNode(String file, String key, @Nullable Node node) {
    this.file = file;
    this.key = key;
    this.node = node;
  }

  public static ConfigNode read(Path file) {
    return parse(file.toString(), text(file));
  }

  /** The text of a YAML file in any usual encoding. */
  public static String text(Path file) {
    return TextFiles.read(file, MAX_BYTES)
        .replace('\u00a0', ' ')
        .replace("\u001a", "")
        .replaceAll("(?m)(?<![ \\t])[ \\t]++$", "");
  }

  public static ConfigNode parse(String name, String text) {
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
      return new ConfigNode(name, "", new Compose(settings).composeString(text).orElse(null));
    } catch (MarkedYamlEngineException e) {
      throw new BadInputException(
          name + line(e.getProblemMark()) + ": not valid YAML: " + e.getProblem(), e);
    } catch (YamlEngineException e) {
      throw new BadInputException(name + ": not valid YAML: " + e.getMessage(), e);
    }
  }

  public static ConfigNode readJson(Path file) {
    return parseJson(file.toString(), TextFiles.read(file, MAX_BYTES));
  }

  public static ConfigNode parseJson(String name, String text) {
    return new ConfigNode(name, "", JsonNodes.parse(name, text));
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
  public Map<String, ConfigNode> entries() {
    if (isEmpty()) {
      return Map.of();
    }
    if (!(node instanceof MappingNode mapping)) {
      throw error("expected 'key: value' lines");
    }
    Map<String, ConfigNode> entries = new LinkedHashMap<>();
    for (NodeTuple tuple : mapping.getValue()) {
      Value name = new ConfigNode(file, key, tuple.getKeyNode()).value();
      if (entries.put(name.text(), new ConfigNode(file, name.text(), tuple.getValueNode()))
          != null) {
        throw name.error("the key " + Spelling.quoted(name.text()) + " is given twice");
      }
    }
    return entries;
  }

  /** A mapping whose keys, in any case, must be among {@code known}. */
  public Fields fields(String... known) {
    Map<String, ConfigNode> fields = new HashMap<>();
    entries()
        .forEach(
            (name, value) -> {
              String lower = name.toLowerCase(Locale.ROOT);
              ConfigNode here = new ConfigNode(file, "", value.node);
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
  public List<ConfigNode> items() {
    if (node instanceof SequenceNode sequence) {
      return sequence.getValue().stream().map(item -> new ConfigNode(file, key, item)).toList();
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
  public record Fields(ConfigNode owner, Map<String, ConfigNode> byKey) {
    public Optional<ConfigNode> optional(String name) {
      return Optional.ofNullable(byKey.get(name));
    }

    public Optional<Value> value(String name) {
      return optional(name).map(ConfigNode::value);
    }

    public ConfigNode required(String name) {
      return optional(name).orElseThrow(() -> owner.error("the key '" + name + "' is missing"));
    }

    /** One or more values. */
    public List<Value> requiredValues(String name) {
      ConfigNode list = required(name);
      if (list.items().isEmpty()) {
        throw list.error("expected a list of one or more values");
      }
      return values(name);
    }

    /** One value or a list; none when the key is absent. An empty list would match everything. */
    public List<Value> values(String name) {
      ConfigNode list = byKey.get(name);
      if (list != null && list.items().isEmpty()) {
        throw list.error(
            "expected a value or a list of values; leave the key out to match anything");
      }
      return list == null ? List.of() : list.items().stream().map(ConfigNode::value).toList();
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
