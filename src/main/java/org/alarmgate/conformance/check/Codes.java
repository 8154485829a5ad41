package org.alarmgate.conformance.check;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.alarmgate.conformance.Rules;
import org.alarmgate.input.ConfigNode;
import org.alarmgate.input.Value;

/** The terms and units of {@code codes.yaml}. Immutable. */
final class Codes {
  /** A term of the table, and the group that the file has it in. */
  record Entry(int number, List<String> names, String group) {
    boolean isCalled(String name) {
      return names.stream().anyMatch(name::equalsIgnoreCase);
    }

    @Override
    public String toString() {
      return number + "^" + names.get(0) + "^MDC";
    }
  }

  private final Map<Integer, Entry> byNumber = new HashMap<>();
  private final Map<String, Entry> byName = new HashMap<>();
  private final Map<String, String> quantityOfUnit = new HashMap<>();

  Codes(Path path) {
    ConfigNode.Fields file = ConfigNode.read(path).fields("version", "units", "terms");
    file.requireVersion(Rules.FORMAT);
    file.required("units")
        .entries()
        .forEach(
            (quantity, units) -> words(units).forEach(unit -> quantityOfUnit.put(unit, quantity)));
    file.required("terms")
        .entries()
        .forEach(
            (group, terms) ->
                terms.entries().forEach((number, names) -> add(group, number, names)));
  }

  Optional<Entry> numbered(Term term) {
    return Optional.ofNullable(byNumber.get(term.number()));
  }

  Optional<Entry> named(String name) {
    return Optional.ofNullable(byName.get(name.toUpperCase(Locale.ROOT)));
  }

  /** What a term measures, such as {@code pressure}, where the table says. */
  Optional<String> quantityOf(Term term) {
    return numbered(term).map(Entry::group).filter(quantityOfUnit::containsValue);
  }

  /** What a unit measures, where the table says. */
  Optional<String> measuredBy(Term unit) {
    String id = unit.id().contains("{") ? unit.id().replaceAll("\\{[^{}]*}", "") : unit.id();
    return Optional.ofNullable(quantityOfUnit.get(id.startsWith("1/") ? id.substring(1) : id));
  }

  private void add(String group, String number, ConfigNode names) {
    if (names.items().isEmpty()) {
      throw names.error("expected the term's name");
    }
    Entry entry =
        new Entry(new Value(names.location(), number).integer(1, 999_999_999), words(names), group);
    byNumber.put(entry.number(), entry);
    entry.names().forEach(name -> byName.put(name.toUpperCase(Locale.ROOT), entry));
  }

  private static List<String> words(ConfigNode list) {
    return list.items().stream().map(item -> item.value().text()).toList();
  }
}
