package org.alarmgate.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.alarm.Lateness;
import org.alarmgate.alarm.Priority;
import org.alarmgate.config.RosterFile;
import org.alarmgate.gateway.paging.EscalationStore;
import org.alarmgate.gateway.paging.Pager;
import org.alarmgate.paging.Escalation;
import org.alarmgate.paging.Page;
import org.alarmgate.paging.PageStatus;
import org.alarmgate.paging.PageText;
import org.alarmgate.paging.Recipient;
import org.alarmgate.paging.Roster;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The pager on a manual clock, with the real ledger and a scripted paging system. */
class EscalationTest extends RigTestBase {
  private final List<Page> sent = new ArrayList<>();
  private final Set<String> unknownRecipients = new HashSet<>();
  private final Set<String> hangingRecipients = new HashSet<>();
  private Roster roster =
      roster(
          "unit,bed,tier,recipient,from,to\nICU,1,1,day,07:00,19:00\nICU,1,1,night,19:00,07:00\nICU,,1,float,,\nICU,,2,buddy,,\nICU,,2,student,,\n");
  private final Map<String, Integer> rejections = new HashMap<>();
  private boolean down;
  private Pager pager;

  @BeforeEach
  void openPager() {
    openPager(false);
  }

  private void openPager(boolean stopOnAcknowledge) {
    EscalationStore book =
        new EscalationStore(
            "test",
            rig.queue,
            Duration.ofSeconds(30),
            rig.loop.clock,
            rig.loop::nanos,
            (page, first) -> {});
    pager =
        new Pager(
            this::submit,
            book,
            () -> roster,
            new Pager.Rules(Duration.ofSeconds(30), new Recipient("last", ""), stopOnAcknowledge),
            rig.loop.clock,
            rig.loop::nanos);
  }

  @Test
  void silenceMovesUpTheTiersAndTheLastIsPagedAgainButNotForEver() throws Exception {
    raise("start", "PH");
    pass(29);
    assertThat(called()).containsExactly("day");
    pass(91);
    assertThat(called()).containsExactly("day", "buddy", "student", "last", "last", "last");
    pass(3600);
    assertThat(called()).hasSize(Escalation.MAX_ROUNDS + 1);
  }

  @Test
  void aTierFailsOnlyWhenAllOfItHasAndALateAcceptanceStillCounts() throws Exception {
    raise("start", "PH");
    answer(0, PageStatus.REJECTED);
    answer(1, PageStatus.UNDELIVERABLE);
    assertThat(called()).containsExactly("day", "buddy", "student");
    pass(31);
    answer(2, PageStatus.ACCEPTED);
    pass(300);
    assertThat(called()).containsExactly("day", "buddy", "student", "last");
    assertThat(pager.report("no such page", PageStatus.ACCEPTED)).isFalse();
  }

  @Test
  void s1_alarmThatReachesNobodyStaysInItsOutbox() throws Exception {
    unknownRecipients.addAll(List.of("day", "buddy", "student", "last"));
    assertThatThrownBy(() -> raise("start", "PH")).hasMessageContaining("no page got through");
    assertThat(called()).containsExactly("day", "buddy", "student", "last");

    roster = roster("bed,recipient\n1,fixed\n");
    pager.take(rig.onlyPage(), Lateness.NONE, false, PageText.DEFAULT);
    assertThat(called()).endsWith("last", "fixed");
  }

  @Test
  void s1_pageIsResentUnchangedAndItsTimeRunsFromItsConfirmation() throws Exception {
    down = true;
    assertThatThrownBy(() -> raise("start", "PH")).isInstanceOf(DeliveryException.class);
    pass(100);
    down = false;
    pager.take(rig.onlyPage(), Lateness.NONE, false, PageText.DEFAULT);
    pager.take(rig.onlyPage(), Lateness.NONE, false, PageText.DEFAULT);
    pass(29);

    assertThat(sent).hasSize(2).containsOnly(sent.get(0));
  }

  @Test
  void pageThatIsNeverAnsweredForHoldsBackNeitherItsTierNorTheNext() throws Exception {
    hangingRecipients.addAll(List.of("day", "buddy"));
    assertThatThrownBy(() -> raise("start", "PH")).isInstanceOf(DeliveryException.class);
    pass(31);
    pager.take(rig.onlyPage(), Lateness.NONE, false, PageText.DEFAULT);

    assertThat(called()).containsSubsequence("day", "buddy", "student");
  }

  @Test
  void riseInPriorityPagesAgainEvenAfterAnAcceptanceAndARepeatDoesNot() throws Exception {
    raise("start", "PM");
    answer(0, PageStatus.ACCEPTED);
    raise("continue", "PM");
    raise("escalate", "PH");

    assertThat(sent).extracting(Page::priority).containsExactly(Priority.MEDIUM, Priority.HIGH);
  }

  @Test
  void endWithdrawsThePagesAndAnAlarmWithNoEndIsNeverWithdrawn() throws Exception {
    raise("start", "PH");
    raise("end", "PH");
    pass(100);
    assertThat(sent).extracting(Page::cancels).containsExactly("", sent.get(0).id());

    raise("tpoint", "PH");
    pass(31);
    assertThat(called()).containsExactly("day", "day", "buddy", "student");
  }

  @Test
  void roundGoesOnAfterACrashAndAWallClockThatWasSetBackCannotStretchIt() throws Exception {
    raise("start", "PH");
    pass(20);
    rig.crashAndRestart();
    openPager();
    pass(9);
    assertThat(called()).hasSize(1);
    pass(2);
    assertThat(called()).hasSize(3);

    rig.loop.wallClockError = Duration.ofHours(-1);
    rig.crashAndRestart();
    openPager();
    pass(31);
    assertThat(called()).endsWith("last");
  }

  @Test
  void nightShiftRunsPastMidnightAndABedWithNoRowGetsTheLastTier() throws Exception {
    rig.loop.wallClockError = Duration.ofHours(19);
    raise("start", "PH");
    rig.send(new Hl7("MONITOR", "", "CCU^^1").alarm(Hl7.ASYSTOLE, "B", "start", 0));
    pager.take(rig.pages.get(1).outcome(), Lateness.NONE, false, PageText.DEFAULT);

    assertThat(called()).containsExactly("night", "last");
  }

  @Test
  void s7_recipientWhoIsAlwaysRejectedIsPassedOverForTheNextTier() throws Exception {
    rejections.put("day", Integer.MAX_VALUE);

    rig.send(BED.alarm(Hl7.ASYSTOLE, "A", "start", 0));
    for (int tries = 0; tries < 3; tries++) {
      assertThatThrownBy(this::retry).isInstanceOf(DeliveryException.class);
    }
    retry();

    assertThat(called()).containsExactly("day", "day", "day", "day", "buddy", "student");
  }

  @Test
  void callAndCancellationThatFailOnceAreSentAgain() throws Exception {
    rejections.put("day", 1);
    assertThatThrownBy(() -> raise("start", "PH")).isInstanceOf(DeliveryException.class);
    retry();
    assertThat(called()).containsExactly("day", "day");

    rejections.put("day", 1);
    assertThatThrownBy(() -> raise("end", "PH")).isInstanceOf(DeliveryException.class);
    pass(2);

    assertThat(sent)
        .filteredOn(page -> !page.isCall() && page.recipient().id().equals("day"))
        .hasSize(2);
  }

  @Test
  void alarmThatHasEndedInformsTheFirstTierOnceAndStartsNoEscalation() throws Exception {
    rig.send(BED.alarm(Hl7.ASYSTOLE, "A", "start", 0));

    pager.take(rig.onlyPage(), new Lateness(Duration.ofMinutes(3), true), true, PageText.DEFAULT);
    pass(120);

    assertThat(sent)
        .hasSize(1)
        .allMatch(page -> page.isNotice() && page.text().startsWith("Late by 3 min, has ended."));
  }

  private PageStatus submit(Page page) throws DeliveryException {
    sent.add(page);
    if (rejections.getOrDefault(page.recipient().id(), 0) > 0) {
      rejections.merge(page.recipient().id(), -1, Integer::sum);
      throw new DeliveryException(Failure.REJECTED_TEMPORARILY, "scripted");
    }
    if (down || hangingRecipients.contains(page.recipient().id())) {
      throw new DeliveryException(down ? Failure.UNREACHABLE : Failure.UNANSWERED, "scripted");
    }
    return unknownRecipients.contains(page.recipient().id())
        ? PageStatus.UNDELIVERABLE
        : PageStatus.RECEIVED;
  }

  private void raise(String phase, String priority) throws DeliveryException {
    rig.send(BED.alarm(Hl7.ASYSTOLE, "A", phase, priority, rig.now()));
    pager.take(
        rig.pages.get(rig.pages.size() - 1).outcome(), Lateness.NONE, false, PageText.DEFAULT);
  }

  /** As the outbox does. */
  private void retry() throws DeliveryException {
    pager.take(rig.onlyPage(), Lateness.NONE, false, PageText.DEFAULT);
  }

  private void answer(int page, PageStatus status) {
    assertThat(pager.report(sent.get(page).id(), status)).isTrue();
    pager.tick();
  }

  private void pass(int seconds) {
    for (int i = 0; i < seconds; i++) {
      rig.pass(1);
      pager.tick();
    }
  }

  private List<String> called() {
    return sent.stream().filter(Page::isCall).map(page -> page.recipient().id()).toList();
  }

  private static Roster roster(String csv) {
    return RosterFile.read("test", csv.getBytes(UTF_8));
  }

  @ParameterizedTest
  @ValueSource(strings = {"stop", "inactivate"})
  void alarmThatTheMonitorHasStoppedGetsNoFurtherRoundsUntilItResumes(String phase)
      throws Exception {
    raise("start", "PH");
    rig.send(BED.alarm(Hl7.ASYSTOLE, "A", phase, 0).replace("|active|", "|inactive|"));
    pager.take(rig.pages.get(1).outcome(), Lateness.NONE, false, PageText.DEFAULT);
    pass(300);
    assertThat(called()).containsExactly("day");

    raise("update", "PH");
    pass(31);

    assertThat(called()).containsExactly("day", "day", "buddy", "student");
  }

  @ParameterizedTest
  @CsvSource({"acknowledged, true, 1", "acknowledged, false, 3", "inactivate, true, 3"})
  void acknowledgementAtTheMonitorStopsAnEscalationOnlyIfTheSiteSaysSo(
      String phase, boolean stops, int calls) throws Exception {
    openPager(stops);
    raise("start", "PH");
    raise(phase, "PH");
    raise("continue", "PH");
    pass(31);

    assertThat(called()).hasSize(calls);
  }
}
