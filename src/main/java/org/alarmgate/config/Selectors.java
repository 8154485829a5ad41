package org.alarmgate.config;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.alarmgate.alarm.Glob;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Priority;
import org.alarmgate.input.Value;
import org.alarmgate.policy.Selector;

/** Reads the keys {@code unit}, {@code bed}, {@code kind} and {@code priority}. */
public final class Selectors {
  private Selectors() {}

  /** {@code values} gives those of a key, or none. */
  public static Selector read(Function<String, List<Value>> values) {
    return new Selector(
        globs(values.apply("unit")),
        globs(values.apply("bed")),
        words(values.apply("kind"), Kind.class),
        words(values.apply("priority"), Priority.class));
  }

  static <E extends Enum<E>> Set<E> words(List<Value> values, Class<E> type) {
    return values.stream().map(value -> value.word(type)).collect(Collectors.toUnmodifiableSet());
  }

  private static List<Glob> globs(List<Value> values) {
    return values.stream().map(value -> new Glob(value.name())).toList();
  }
}
