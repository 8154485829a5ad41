package org.alarmgate.gateway.intake;

import java.time.Clock;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Origin;
import org.alarmgate.feed.BedNames;
import org.alarmgate.feed.Dialect;
import org.alarmgate.feed.Item;
import org.alarmgate.gateway.runtime.Meters;
import org.alarmgate.hl7.decode.Hl7Reader;

/**
 * What senders have used since the start that no dialect or table explains as they are now.
 * Thread-safe.
 */
public final class UnmappedCodes {
  /** Of each sort, so that a flood of private numerics cannot crowd out an alarm. */
  private static final int MAX_LISTED = 1000;

  private static final int MAX_LENGTH = 200;

  /** Of the messages that are kept to be read again after an edit. */
  private static final long MAX_SAMPLE_BYTES = 8 << 20;

  /**
   * A line of the list.
   *
   * @param what {@code alarm}, {@code channel}, {@code numeric}, {@code bed} or {@code message}
   */
  public record Term(String what, String code, String sender, String dialect) {}

  /** How often, and when last. */
  public record Usage(Term term, long count, Instant last) {}

  /** {@code remains} tells whether it is still unmapped, from a message of {@code bytes}. */
  private record Line(Usage usage, BooleanSupplier remains, int bytes) {}

  private final Map<String, Map<Term, Line>> bySort = new ConcurrentSkipListMap<>();
  private final AtomicLong sampleBytes = new AtomicLong();
  private final Clock clock;
  private final Meters meters;
  private final Supplier<List<Dialect>> dialects;
  private final Function<Bed, List<String>> unmatched;
  private List<Dialect> checkedAgainst;

  /** {@code unmatched} says which of the site's tables lack a bed. */
  public UnmappedCodes(
      Clock clock,
      Meters meters,
      Supplier<List<Dialect>> dialects,
      Function<Bed, List<String>> unmatched) {
    this.dialects = dialects;
    this.unmatched = unmatched;
    this.clock = clock;
    this.meters = meters;
    this.checkedAgainst = dialects.get();
  }

  void checkBed(Origin origin, String dialect) {
    Bed bed = origin.bed();
    for (String line : unmatched.apply(bed)) {
      count(
          new Term("bed", cut(line), cut(origin.sender()), dialect),
          0,
          () -> unmatched.apply(bed).contains(line));
    }
  }

  /**
   * Takes an item that is unmapped or unrecognised. One whose message is not kept is dropped at an
   * edit.
   */
  void count(Item item, MessageSource source) {
    term(item, source)
        .ifPresent(
            term -> {
              if (!source.isHl7()) {
                count(term, 0, () -> true);
              } else if (sampleBytes.get() + source.message().length > MAX_SAMPLE_BYTES) {
                count(term, 0, () -> false);
              } else {
                count(term, source.message().length, () -> isIn(source, term));
              }
            });
  }

  /** Alarms first, and within a sort the commonest. */
  public synchronized List<Usage> list() {
    List<Dialect> now = dialects.get();
    boolean edited = !now.equals(checkedAgainst);
    checkedAgainst = now;
    bySort.forEach(
        (what, seen) -> {
          for (Line line :
              edited || what.equals("bed") ? List.copyOf(seen.values()) : List.<Line>of()) {
            if (!line.remains().getAsBoolean()) {
              seen.remove(line.usage().term());
              sampleBytes.addAndGet(-line.bytes());
            }
          }
        });
    return bySort.values().stream()
        .flatMap(
            seen ->
                seen.values().stream()
                    .map(Line::usage)
                    .sorted(Comparator.comparingLong(Usage::count).reversed()))
        .toList();
  }

  private void count(Term term, int bytes, BooleanSupplier remains) {
    meters.count(
        "unmapped", "Codes and message types that no dialect explains", "what", term.what());
    Map<Term, Line> seen = bySort.computeIfAbsent(term.what(), key -> new ConcurrentHashMap<>());
    if (seen.size() < MAX_LISTED || seen.containsKey(term)) {
      seen.compute(
          term,
          (key, old) -> {
            if (old != null) {
              return new Line(
                  new Usage(term, old.usage().count() + 1, clock.instant()),
                  old.remains(),
                  old.bytes());
            }
            sampleBytes.addAndGet(bytes);
            return new Line(new Usage(term, 1, clock.instant()), remains, bytes);
          });
    }
  }

  private boolean isIn(MessageSource source, Term term) {
    return new Hl7Reader(clock, dialects.get(), BedNames.NONE)
        .read(source.message(), source.address()).decoded().items().stream()
            .flatMap(item -> term(item, source).stream())
            .anyMatch(term::equals);
  }

  private static Optional<Term> term(Item item, MessageSource source) {
    String sender = cut(item.origin().sender());
    if (item instanceof Item.Unmapped code) {
      return Optional.of(new Term(code.what(), cut(code.code()), sender, source.dialect()));
    }
    return item instanceof Item.Unrecognised other
        ? Optional.of(new Term("message", cut(other.type()), sender, source.dialect()))
        : Optional.empty();
  }

  private static String cut(String text) {
    return text.substring(0, Math.min(text.length(), MAX_LENGTH));
  }
}
