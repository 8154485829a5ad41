package org.alarmgate.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.policy.Mode;
import org.alarmgate.testing.Hl7;

/** Random wards, with crashes and a model that changes its mind, fails and hangs. */
class HoldPropertyTest {
  private static final List<String> EVENTS =
      List.of(Hl7.VT, Hl7.VT, Hl7.VT, Hl7.VT, Hl7.VT, Hl7.BRADYCARDIA, Hl7.ASYSTOLE);
  private static final List<String> PHASES =
      List.of(
          "start",
          "start",
          "start",
          "continue",
          "escalate",
          "end",
          "end",
          "end",
          "reset",
          "start_only");

  private record Accepted(String controlId, long nanos) {}

  @Property(tries = 40, seed = "20260301", shrinking = net.jqwik.api.ShrinkingMode.OFF)
  void s1_s4_s6_s7_everyMessagePagesInOrderAndInTimeOrEndedAsLikelyFalse(@ForAll long seed)
      throws IOException {
    Path folder =
        Files.createTempDirectory(Files.createDirectories(Path.of("target/test-ledgers")), "hold");
    try (Rig rig = new Rig(folder, Mode.DELAY)) {
      List<Accepted> accepted = play(rig, new Random(seed));
      rig.pass(11);

      Map<String, Rig.Sent> paged = byControlId(rig.pages);
      Set<UUID> suppressed = new HashSet<>();
      for (Rig.Sent record : rig.records) {
        if (record.outcome().action() == Action.SUPPRESSED && record.outcome().end().isPresent()) {
          assertThat(record.outcome().assessment().verdict()).isEqualTo(Verdict.LIKELY_FALSE);
          assertThat(record.outcome().alarm().kind()).isNotEqualTo(Kind.ASYSTOLE);
          suppressed.add(record.outcome().alarmId());
        }
      }
      Map<String, UUID> alarmOf = alarmsByControlId(folder);
      for (Accepted message : accepted) {
        Rig.Sent page = paged.get(message.controlId());
        assertThat(page == null).isEqualTo(suppressed.contains(alarmOf.get(message.controlId())));
        if (page != null) {
          long limitSeconds = page.outcome().action() == Action.DELAYED ? 10 : 1;
          assertThat(Duration.ofNanos(page.nanos() - message.nanos()))
              .isLessThanOrEqualTo(Duration.ofSeconds(limitSeconds));
        }
      }
      Map<UUID, Integer> sequences = new HashMap<>();
      for (Rig.Sent page : rig.pages) {
        UUID alarm = page.outcome().alarmId();
        int next = sequences.merge(alarm, 1, Integer::sum);
        if (isLateVerdict(rig, accepted, alarm, next)) {
          next = sequences.merge(alarm, 1, Integer::sum);
        }
        assertThat(page.outcome().sequence()).isEqualTo(next);
      }
      net.jqwik.api.statistics.Statistics.label("suppressed")
          .collect(!suppressed.isEmpty())
          .coverage(c -> c.check(true).count(n -> n >= 3));
    }
  }

  /** The gateway's own message with a late verdict has a number too, and pages nobody. */
  private static boolean isLateVerdict(Rig rig, List<Accepted> accepted, UUID alarm, int sequence) {
    return rig.records.stream()
        .filter(record -> record.outcome().alarmId().equals(alarm))
        .filter(record -> record.outcome().sequence() == sequence)
        .map(record -> Hl7.field(record.text(), "MSH", 10))
        .anyMatch(id -> accepted.stream().noneMatch(message -> message.controlId().equals(id)));
  }

  private static List<Accepted> play(Rig rig, Random random) {
    List<Hl7> beds = List.of(Hl7.bed("1"), Hl7.bed("2"), Hl7.bed("3"));
    List<Accepted> accepted = new ArrayList<>();
    rig.model =
        evidence ->
            switch (random.nextInt(30)) {
              case 0 -> Rig.TRUE;
              case 1 -> Rig.UNCERTAIN;
              case 2 -> throw new IllegalStateException("scripted");
              default -> Rig.FALSE;
            };
    beds.forEach(bed -> rig.send(bed.waves(-5, 0)));
    for (int second = 0; second < 30; second++) {
      rig.modelHangs = random.nextInt(25) == 0;
      rig.pass(1);
      for (Hl7 bed : beds) {
        if (random.nextInt(12) > 0) {
          rig.send(bed.waves(second, second + 1));
        }
        if (random.nextInt(3) == 0) {
          String message =
              bed.alarm(
                  pick(EVENTS, random),
                  random.nextInt(6) == 0 ? "B" : "A",
                  pick(PHASES, random),
                  rig.now());
          assertThat(rig.send(message)).isEmpty();
          accepted.add(new Accepted(Hl7.field(message, "MSH", 10), rig.loop.nanos()));
        }
      }
      if (random.nextInt(25) == 0) {
        rig.crashAndRestart();
      }
    }
    return accepted;
  }

  private static Map<String, Rig.Sent> byControlId(List<Rig.Sent> sent) {
    // Collecting fails on a message that was made ready twice.
    return sent.stream()
        .collect(Collectors.toMap(one -> Hl7.field(one.text(), "MSH", 10), one -> one));
  }

  private static Map<String, UUID> alarmsByControlId(Path folder) throws IOException {
    Map<String, UUID> alarms = new HashMap<>();
    try (Connection db =
            java.sql.DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("ledger.db"));
        Statement query = db.createStatement();
        ResultSet rows = query.executeQuery("SELECT message, alarm_id FROM report")) {
      while (rows.next()) {
        alarms.put(
            Hl7.field(new String(rows.getBytes(1), UTF_8), "MSH", 10),
            UUID.fromString(rows.getString(2)));
      }
    } catch (SQLException e) {
      throw new IOException(e);
    }
    return alarms;
  }

  private static String pick(List<String> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
