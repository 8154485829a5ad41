package org.alarmgate.feed;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Priority;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.ChannelCodes;

/**
 * A dialect's own codes and texts. Every key is in lower case.
 *
 * @param numerics MDC numbers, by the dialect's code or by a parameter's name in an alarm's text
 * @param hexSystem a code system that writes MDC numbers as hexadecimal partition and term
 * @param noValue numbers that stand for no reading
 * @param priorities by the dialect's word for each
 * @param keepAlives the codes, names and texts of alarms that only test the link
 * @param scales by a wave's code or name, or {@code ecg} and so on for all of a type
 * @param invalid counts that stand for no sample
 */
public record Vocabulary(
    Map<String, Meaning> events,
    List<TextRule> texts,
    Map<String, Channel> channels,
    Map<String, Integer> numerics,
    String hexSystem,
    Set<Double> noValue,
    Map<String, Priority> priorities,
    Set<String> keepAlives,
    Map<String, WaveScale> scales,
    Set<Double> invalid) {

  public static final Vocabulary NONE =
      new Vocabulary(
          Map.of(), List.of(), Map.of(), Map.of(), "", Set.of(), Map.of(), Set.of(), Map.of(),
          Set.of());

  /** Terms from f000 up are the vendor's own. */
  private static final Pattern HEX =
      Pattern.compile("(\\p{XDigit}{4})-([0-9a-eA-E]\\p{XDigit}{3})");

  /** What an alarm is, and its standard code if it has one. */
  public record Meaning(Kind kind, Optional<Code> event) {}

  /** The pattern may have the groups parameter, value and limit. */
  public record TextRule(Pattern pattern, Meaning meaning) {}

  /** What an alarm's text says. */
  public record Reading(Meaning meaning, Measurement source) {}

  /** By the dialect's own table. */
  public Optional<Meaning> event(Code code) {
    return Optional.ofNullable(events.get(lower(code.id())))
        .or(() -> Optional.ofNullable(events.get(lower(code.name()))));
  }

  public boolean isKeepAlive(Code event, String text) {
    return Mdc.isKeepAlive(event)
        || Stream.of(event.id(), event.name(), text)
            .anyMatch(word -> keepAlives.contains(lower(word)));
  }

  public Optional<WaveScale> scale(Code code, Channel channel) {
    return scales.isEmpty()
        ? Optional.empty()
        : Stream.of(code.id(), code.name(), channel.type().name())
            .map(key -> scales.get(lower(key)))
            .filter(Objects::nonNull)
            .findFirst();
  }

  /** With all of {@code base} that this does not itself give. Its own texts are tried first. */
  public Vocabulary over(Vocabulary base) {
    return new Vocabulary(
        over(events, base.events),
        Stream.concat(texts.stream(), base.texts.stream()).toList(),
        over(channels, base.channels),
        over(numerics, base.numerics),
        hexSystem.isEmpty() ? base.hexSystem : hexSystem,
        union(noValue, base.noValue),
        over(priorities, base.priorities),
        union(keepAlives, base.keepAlives),
        over(scales, base.scales),
        union(invalid, base.invalid));
  }

  private static <T> Map<String, T> over(Map<String, T> own, Map<String, T> base) {
    Map<String, T> all = new HashMap<>(base);
    all.putAll(own);
    return Map.copyOf(all);
  }

  private static <T> Set<T> union(Set<T> own, Set<T> base) {
    return Stream.concat(own.stream(), base.stream()).collect(Collectors.toUnmodifiableSet());
  }

  /** By the first rule that matches the whole text. */
  public Optional<Reading> text(String text) {
    for (TextRule rule : texts) {
      Optional<Groups> found = Groups.match(rule.pattern(), text);
      if (found.isPresent()) {
        return Optional.of(new Reading(rule.meaning(), source(found.get(), rule.meaning().kind())));
      }
    }
    return Optional.empty();
  }

  /** A wave's channel. {@code places} tell apart the waves that share a code. */
  public Channel channel(Code code, List<String> places, String site) {
    if (channels.isEmpty()) {
      return ChannelCodes.channel(standard(code), site);
    }
    return Stream.concat(
            places.stream().map(place -> code.id() + "@" + place),
            Stream.of(code.id(), code.name()))
        .map(key -> channels.get(lower(key)))
        .filter(Objects::nonNull)
        .findFirst()
        .orElseGet(() -> ChannelCodes.channel(standard(code), site));
  }

  public Measurement numeric(Measurement read) {
    OptionalDouble value =
        read.value().isPresent() && noValue.contains(read.value().getAsDouble())
            ? OptionalDouble.empty()
            : read.value();
    Integer number = numerics.get(lower(read.code().id()));
    Code code = number == null ? standard(read.code()) : Code.mdc(number, read.code().name());
    return new Measurement(code, value, standard(read.unit()), read.low(), read.high());
  }

  private Code standard(Code code) {
    if (hexSystem.isEmpty() || !code.system().equalsIgnoreCase(hexSystem)) {
      return code;
    }
    Matcher hex = HEX.matcher(code.id());
    return hex.matches()
        ? Code.mdc(Integer.parseUnsignedInt(hex.group(1) + hex.group(2), 16), code.name())
        : code;
  }

  private Measurement source(Groups found, Kind kind) {
    String parameter = found.get("parameter");
    if (parameter.isEmpty()) {
      return Measurement.NONE;
    }
    Integer number = numerics.get(lower(parameter));
    Code code =
        number == null ? new Code(parameter, parameter, "99ALG") : Code.mdc(number, parameter);
    boolean lower = kind == Kind.LIMIT_LOW || kind == Kind.EXTREME_BRADYCARDIA;
    OptionalDouble none = OptionalDouble.empty();
    OptionalDouble limit = found.number("limit");
    return new Measurement(
        code, found.number("value"), Code.NONE, lower ? limit : none, lower ? none : limit);
  }

  private static String lower(String key) {
    return key.toLowerCase(Locale.ROOT);
  }
}
