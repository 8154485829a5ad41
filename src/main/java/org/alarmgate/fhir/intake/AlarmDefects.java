package org.alarmgate.fhir.intake;

import java.util.Optional;
import java.util.function.Consumer;
import org.alarmgate.feed.Fault;
import org.alarmgate.fhir.MalformedException;

/** What was odd about one alarm. An odd part makes it doubtful, and never loses it (S2). */
final class AlarmDefects {
  /** Reads one part of an alarm. */
  @FunctionalInterface
  interface Part<T> {
    T read() throws MalformedException;
  }

  private final Consumer<Fault> faults;
  private Optional<String> first = Optional.empty();

  AlarmDefects(Consumer<Fault> faults) {
    this.faults = faults;
  }

  /** A doubt for which the sender broke no rule. */
  void add(String reason) {
    first = first.or(() -> Optional.of(reason));
  }

  void add(String reason, MalformedException cause) {
    add(reason);
    faults.accept(cause.fault());
  }

  /** The part, or {@code otherwise} and a doubt. */
  <T> T read(String what, Part<T> part, T otherwise) {
    try {
      return part.read();
    } catch (MalformedException e) {
      add("the alarm's " + what + " cannot be read", e);
      return otherwise;
    }
  }

  Optional<String> first() {
    return first;
  }
}
