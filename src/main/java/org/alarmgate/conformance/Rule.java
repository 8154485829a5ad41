package org.alarmgate.conformance;

import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * One requirement, as a rule file states it.
 *
 * @param title what holds where the rule is met
 * @param problem what is wrong where it is not
 * @param source the public documents that it rests on
 * @param values the words that it allows, where it is about a list of words
 * @param field for a rule that needs no code: the field that must be filled, with one of the values
 *     if there are any
 */
public record Rule(
    String id,
    Severity severity,
    String title,
    String problem,
    String source,
    String fix,
    List<String> values,
    Optional<Field> field) {

  /**
   * A field of a message's first segment of that name.
   *
   * @param component from 1, or 0 for the whole field
   */
  public record Field(Set<MessageKind> in, String segment, int number, int component) {}
}
