package org.alarmgate.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.feed.Item;
import org.alarmgate.hl7.decode.Hl7Reader;
import org.alarmgate.input.ConfigNode;
import org.alarmgate.policy.Mode;
import org.alarmgate.policy.Policy;
import org.alarmgate.policy.Rule;
import org.alarmgate.policy.Situation;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PolicyFileTest {
  private static final String HEAD = "version: 1\nrules:\n  - name: r\n";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "verdict: likely-false;hold: 61s | p.yaml:5: hold: expected a time from 0s to 60s; found '61s'",
        "verdict: likely-false;hold: 2m | p.yaml:5: hold: expected a time from 0s to 60s",
        "verdict: likely-false;hold: 10 | p.yaml:5: hold: expected a time with its unit",
        "hold: 10s | a rule that holds needs 'verdict'",
        "verdict: unscored;hold: 10s | p.yaml:4: verdict: a rule that holds needs 'verdict' set to likely-false, uncertain or both",
        "knd: asystole;hold: never | p.yaml:4: unknown key 'knd'; did you mean 'kind'?",
        "kind: asystoly;hold: never | found 'asystoly' (did you mean 'asystole'?)",
        "kind: [];hold: never | p.yaml:4: kind: expected a value or a list",
        "kind: other | the key 'hold' is missing",
        "hold: never;hold: 1s | the key 'hold' is given twice",
        "hold: [never | not valid YAML"
      })
  void s4_wrongRuleIsRefusedWithItsLineAndKey(String lines, String error) {
    assertThatThrownBy(() -> policy(lines))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(error);
  }

  @Test
  void newerFormatIsRefused() {
    assertThatThrownBy(() -> PolicyFile.read(ConfigNode.parse("p.yaml", "version: 2\nrules: []")))
        .hasMessageContaining("needs a newer Alarmgate");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "unit: icu* | true",
        "unit: CCU | false",
        "unit: '*-n*h' | true",
        "bed: 07 | true",
        "bed: 7 | false",
        "bed: ICU-North^12^07 | true",
        "priority: [low, medium] | false",
        "Priority: HIGH | true",
        "phase: start | true",
        "repeat: 2 | false",
        "kind: Ventricular Tachycardia | true"
      })
  void ruleMatchesByKindPriorityUnitAndBed(String condition, boolean matches) {
    Policy policy = policy(condition + ";verdict: likely-false;hold: 1.5s");
    assertThat(
            policy
                .holding(new Situation(alarm(), Verdict.LIKELY_FALSE, 1, LocalDateTime.MIN))
                .map(Rule::hold))
        .isEqualTo(matches ? Optional.of(Duration.ofMillis(1500)) : Optional.empty());
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void fileSavedOnWindowsReadsLikeTheShippedOne(String charset, @TempDir Path folder)
      throws IOException {
    Path shipped = Path.of("routes/policy.yaml");
    Path saved =
        Files.writeString(
            folder.resolve("policy.yaml"),
            "\uFEFF" + Files.readString(shipped).replace("\n", " \r\n\r\n"),
            Charset.forName(charset));
    assertThat(PolicyFile.read(saved)).isEqualTo(PolicyFile.read(shipped));
  }

  @Property(tries = 500, seed = "6")
  void s4_damagedPolicyIsRefusedClearlyOrStaysWithinTheLimit(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    StringBuilder text =
        new StringBuilder(
            Files.readString(Path.of("routes/policy.yaml")).replaceAll("(?m)^ *#.*\n", ""));
    int at = random.nextInt(text.length());
    text.replace(
        at,
        at + random.nextInt(3),
        List.of("", "9", ":", "[", "*", "&", "\t", "\n", "!", "{", "'").get(random.nextInt(11)));
    try {
      assertThat(PolicyFile.read(ConfigNode.parse("p.yaml", text.toString())).rules())
          .allMatch(rule -> rule.hold().toSeconds() <= 60);
    } catch (BadInputException e) {
      assertThat(e).hasMessageStartingWith("p.yaml");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "2026-03-07T18:59, false",
    "2026-03-07T19:00, true",
    "2026-03-09T06:59, true",
    "2026-03-09T19:00, false"
  })
  void nightBelongsToTheDayOnWhichItBegins(LocalDateTime time, boolean holds) {
    Policy policy = policy("verdict: likely-false;days: [sat, sun];time: 19:00-07:00;hold: 5s");

    assertThat(policy.holding(new Situation(alarm(), Verdict.LIKELY_FALSE, 1, time)).isPresent())
        .isEqualTo(holds);
  }

  @ParameterizedTest
  @CsvSource({"icu*, SHADOW", "CCU, DELAY"})
  void firstModeThatMatchesOverridesTheSetting(String unit, Mode mode) {
    Policy policy =
        PolicyFile.read(
            ConfigNode.parse(
                "p.yaml",
                "version: 1\nmodes: [{unit: '"
                    + unit
                    + "', mode: shadow}, {kind: asystole, mode: annotate}]\nrules: []"));

    assertThat(policy.modeOf(alarm(), LocalDateTime.MIN, Mode.DELAY)).isEqualTo(mode);
  }

  private static Policy policy(String lines) {
    return PolicyFile.read(
        ConfigNode.parse("p.yaml", HEAD + ("    " + lines).replace(";", "\n    ")));
  }

  private static Alarm alarm() {
    byte[] message =
        Hl7.bytes(new Hl7("M", "P", "ICU-North^12^07^Main").alarm(Hl7.VT, "A", "start", 0));
    return ((Item.AlarmReport) new Hl7Reader(ZoneOffset.UTC).read(message).decoded().items().get(0))
        .alarm();
  }
}
