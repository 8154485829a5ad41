package org.alarmgate.feed;

import java.net.URI;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.alarmgate.alarm.Glob;
import org.alarmgate.alarm.Words;

/**
 * How one vendor's HL7 differs from the standard's. docs/dialects.md describes each part.
 *
 * @param matches a message is of this dialect when any one of them fits
 * @param zone of times without an offset
 * @param charset of messages whose MSH-18 names none
 * @param statusUrl where the sender takes PCD-05, if not on its own connection
 */
public record Dialect(
    String name,
    List<Match> matches,
    Optional<ZoneId> zone,
    Optional<Charset> charset,
    AckStyle ack,
    Optional<URI> statusUrl,
    BedRules beds,
    Vocabulary vocabulary,
    Optional<ScreenLayout> screen) {

  public static final Dialect STANDARD =
      new Dialect(
          "standard",
          List.of(),
          Optional.empty(),
          Optional.empty(),
          AckStyle.AUTO,
          Optional.empty(),
          BedRules.NONE,
          Vocabulary.NONE,
          Optional.empty());

  /** Which reply a sender gets. */
  public enum AckStyle {
    /** As MSH-15 and MSH-16 ask. */
    AUTO,
    /** Always AA or AE. */
    ORIGINAL,
    /** Always CA or CE. */
    ENHANCED,
    NONE;

    @Override
    public String toString() {
      return Words.of(this);
    }
  }

  /** What a message shows of its maker. The code systems are looked up only if a dialect asks. */
  public record Marks(
      String sender,
      String application,
      String version,
      String address,
      Supplier<Set<String>> systems) {}

  /** Every part that is present must fit. */
  public record Match(
      Optional<Glob> sender,
      Optional<Glob> application,
      Optional<Glob> version,
      Optional<Glob> address,
      Optional<Glob> system) {
    boolean fits(Marks marks) {
      return sender.map(glob -> glob.matches(marks.sender())).orElse(true)
          && application.map(glob -> glob.matches(marks.application())).orElse(true)
          && version.map(glob -> glob.matches(marks.version())).orElse(true)
          && address.map(glob -> glob.matches(marks.address())).orElse(true)
          && system
              .map(glob -> marks.systems().get().stream().anyMatch(glob::matches))
              .orElse(true);
    }

    /** More parts first, then more letters, so that a site's own dialect beats a shipped one. */
    int precision() {
      return Stream.of(sender, application, version, address, system)
          .flatMap(Optional::stream)
          .mapToInt(glob -> 1000 + glob.pattern().replace("*", "").length())
          .sum();
    }
  }

  /** The dialect that fits most precisely; of equals, the first. */
  public static Dialect choose(List<Dialect> dialects, Marks marks) {
    Dialect best = STANDARD;
    int precision = -1;
    for (Dialect dialect : dialects) {
      for (Match match : dialect.matches) {
        if (match.fits(marks) && match.precision() > precision) {
          best = dialect;
          precision = match.precision();
        }
      }
    }
    return best;
  }
}
