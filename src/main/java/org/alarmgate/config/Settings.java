package org.alarmgate.config;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.TextFiles;
import org.alarmgate.input.ConfigNode;
import org.alarmgate.input.Spelling;
import org.alarmgate.input.Value;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The gateway's settings: defaults, then the file, then the environment, then {@code --set}. */
public final class Settings {
  public static final String FILE = "settings.yaml";

  /** Keys under this prefix are the site's own, for use in its routes. */
  private static final String SITE = "site.";

  private static final String FROM_FILE = "file:";

  private static final Logger LOG = LoggerFactory.getLogger(Settings.class);
  private static final List<String> KEYS =
      Arrays.stream(Setting.values()).map(Setting::key).toList();

  private final Map<String, Value> values = new HashMap<>();

  private Settings() {}

  /**
   * Reads and checks every setting. A relative path starts from where it was written: a default
   * from {@code home}, the file's from its folder, any other from the working directory.
   */
  public static Settings load(
      Path home, Path folder, Map<String, String> environment, Map<String, String> overrides) {
    Settings settings = new Settings();
    Path here = Path.of("");
    for (Setting setting : Setting.values()) {
      settings.put("default", setting.key(), setting.fallback(), home);
    }
    if (Files.exists(folder.resolve(FILE))) {
      settings.putAll("", ConfigNode.read(folder.resolve(FILE)), folder, new HashSet<>());
    }
    new TreeMap<>(environment)
        .forEach((variable, text) -> settings.putVariable(variable, text, here));
    overrides.forEach((key, text) -> settings.put("--set", key, text, here));
    return settings;
  }

  /** The defaults and these values, for an application that has no file of settings. */
  public static Settings of(String source, Map<String, String> values) {
    Settings settings = new Settings();
    for (Setting setting : Setting.values()) {
      settings.put("default", setting.key(), setting.fallback(), Path.of(""));
    }
    values.forEach((key, text) -> settings.put(source, key, text, Path.of("")));
    return settings;
  }

  public Value get(Setting setting) {
    return requireNonNull(values.get(setting.key()));
  }

  /** The site's, or else this machine's. */
  public ZoneId zone() {
    return has(Setting.TIME_ZONE) ? get(Setting.TIME_ZONE).zone() : ZoneId.systemDefault();
  }

  public boolean has(Setting setting) {
    return !get(setting).text().isEmpty();
  }

  /** Every key and value, for the placeholders of the routes. */
  public Properties asProperties() {
    Properties properties = new Properties();
    values.forEach((key, value) -> properties.setProperty(key, value.text()));
    return properties;
  }

  /** A key may be written whole ({@code mllp.port}) or nested. */
  private void putAll(String prefix, ConfigNode yaml, Path base, Set<String> seen) {
    yaml.entries()
        .forEach(
            (name, entry) -> {
              String key = prefix + name;
              if (entry.isMapping() && key.length() < 200) {
                putAll(key + ".", entry, base, seen);
              } else if (seen.add(key.toLowerCase(Locale.ROOT))) {
                boolean addresses =
                    entry.isList()
                        && (key.equalsIgnoreCase(Setting.MLLP_ALLOW.key())
                            || key.equalsIgnoreCase(Setting.CONNECT_URL.key())
                            || key.equalsIgnoreCase(Setting.KAFKA_BROKERS.key()));
                put(
                    entry.location(),
                    key,
                    addresses
                        ? entry.items().stream()
                            .map(item -> item.value().text())
                            .collect(Collectors.joining(","))
                        : entry.value().text(),
                    base);
              } else {
                throw entry.error("the key " + Spelling.quoted(key) + " is given twice");
              }
            });
  }

  private void putVariable(String variable, String text, Path base) {
    if (!variable.startsWith("ALARMGATE_") || variable.startsWith("ALARMGATE_TEST_")) {
      return;
    }
    String key =
        variable.substring("ALARMGATE_".length()).toLowerCase(Locale.ROOT).replace('_', '.');
    Optional<Setting> setting =
        Arrays.stream(Setting.values()).filter(s -> s.variable().equals(variable)).findFirst();
    if (setting.isPresent() || key.startsWith(SITE)) {
      put(variable, setting.map(Setting::key).orElse(key), text, base);
    } else {
      // Not an error: Kubernetes, for one, adds variables named after the service.
      String nearest = Spelling.nearest(key, KEYS);
      LOG.warn(
          "Ignoring the variable {}; did you mean {}?", variable, Setting.of(nearest).variable());
    }
  }

  private void put(String source, String typedKey, String text, Path base) {
    String key = typedKey.strip().toLowerCase(Locale.ROOT);
    Value value = new Value(source + ": " + key, text);
    if (key.startsWith(SITE)) {
      values.put(typedKey.strip(), value);
      return;
    }
    if (!KEYS.contains(key)) {
      throw new BadInputException(source + ": " + Spelling.unknown("setting", typedKey, KEYS));
    }
    Setting setting = Setting.of(key);
    setting.check(value);
    try {
      if (setting.isSecret() && value.text().startsWith(FROM_FILE)) {
        values.put(key, secret(value, base.resolve(value.text().substring(FROM_FILE.length()))));
        return;
      }
      values.put(
          key,
          setting.isPath() && !value.text().isEmpty()
              ? new Value(
                  value.place(), base.resolve(value.text()).toAbsolutePath().normalize().toString())
              : value);
    } catch (InvalidPathException e) {
      throw value.expected("a path");
    }
  }

  /** An empty file must not quietly turn a token off. */
  private static Value secret(Value setting, Path file) {
    Value secret = new Value(setting.place(), TextFiles.read(file, 64 << 10));
    if (secret.text().isEmpty()) {
      throw setting.error(file + " is empty");
    }
    return secret;
  }
}
