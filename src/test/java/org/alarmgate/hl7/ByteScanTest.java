package org.alarmgate.hl7;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.ShortRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;

/** The fast readers against plain ones. */
class ByteScanTest {
  @Property(tries = 300, seed = "1")
  void anyCountsAreRead(
      @ForAll @Size(min = 1, max = 50) List<@ShortRange(min = -32_767) Short> counts) {
    assertThat(scan(counts.stream().map(String::valueOf).collect(Collectors.joining("^"))))
        .isEqualTo(counts);
  }

  @Property(tries = 5000, seed = "2")
  void anythingElseIsLeftAlone(
      @ForAll @Chars({'0', '3', '9', '-', '^', '.', '/', ':', '\u00ff'}) @StringLength(max = 9)
          String text) {
    List<String> words = List.of(text.split("\\^", -1));
    boolean plain =
        words.stream()
            .allMatch(
                word -> word.matches("-?\\d{1,5}") && Math.abs(Integer.parseInt(word)) < 32_768);

    assertThat(scan(text))
        .isEqualTo(plain ? words.stream().map(Short::valueOf).toList() : List.of());
  }

  @Property(tries = 3000, seed = "3")
  void timeIsReadExactlyWhenItHasTheForm(
      @ForAll @Chars({'0', '1', '.', '+', '-', ':', 'Z'}) @StringLength(max = 9) String tail) {
    assertThat(Times.parse("202603010800" + tail, ZoneOffset.UTC).isPresent())
        .isEqualTo(tail.matches("(\\d\\d(\\.?\\d{1,9})?)?([+-]\\d\\d:?\\d\\d|Z)?"));
  }

  private static List<Short> scan(String text) {
    short[] counts =
        ByteScan.counts(
            ("|" + text + "||||||R\rOBX").getBytes(ISO_8859_1), 1, 1 + text.length(), '^');
    return IntStream.range(0, counts.length).mapToObj(i -> counts[i]).toList();
  }
}
