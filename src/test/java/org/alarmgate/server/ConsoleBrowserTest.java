package org.alarmgate.server;

import static org.alarmgate.server.TestGateway.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.util.List;
import java.util.UUID;
import org.alarmgate.console.Role;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.Slow;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** Each screen in Chromium, against a real gateway. */
@Slow
class ConsoleBrowserTest extends GatewayTestBase {
  private static final String MARKUP = "<img src=x onerror=alert(1)><b id=made>";

  private static Browser browser;

  @BeforeAll
  static void openBrowser() {
    browser = new Browser();
  }

  @AfterAll
  static void closeBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  @BeforeEach
  void startGateway() throws Exception {
    Files.writeString(gateway.routes.resolve("policy.yaml"), ConsoleApiTest.POLICY);
    start("mode=delay", "scoring.deadline=10s");
  }

  @AfterEach
  void noScriptFailed() {
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void signInPageSaysHowToAddAUserAndTakesOnlyTheRightPassword() throws Exception {
    browser.visit(gateway.url("/").toString());
    browser.sees("main", "no default password", "alarmgate user add");

    ConsoleClient.addUsers(gateway);
    browser.type("name", "viewer");
    browser.type("password", "wrong", Keys.ENTER);
    browser.sees("[role=alert]", "Wrong name or password");
    browser.type("password", ConsoleClient.PASSWORD, Keys.ENTER);
    browser.sees("main", "No alarm is active");
    browser.click("Alarms");
    browser.sees("main", "No alarm has come yet");
    browser.click("Reports");
    browser.sees("main", "No alarm came in this period");
    browser.go("/alarm/" + UUID.randomUUID());
    browser.sees("[role=alert]", "No such alarm");
    browser.click("Sign out");
    browser.sees("main", "Password");
  }

  @Test
  void eachRoleHasOnlyItsScreensAndAReviewerReleasesAHoldByKeyboard() throws Exception {
    monitor.send(BED.limit(Hl7.SPO2, 88, "90-100", "start", "PM", 0));
    signIn(Role.VIEWER);
    browser.sees(".board", "ICU", "!! MEDIUM", " s left");
    String countdown = browser.text(".hold b");
    eventually(() -> assertThat(browser.text(".hold b")).isNotEqualTo(countdown));
    assertThat(browser.count("main button")).isZero();
    assertThat(browser.text("nav a").lines()).containsExactly("Board", "Alarms", "Reports");
    browser.go("/review");
    browser.sees("[role=alert]", "needs the role reviewer");

    signIn(Role.REVIEWER);
    browser.sees(".board", "Release");
    assertThat(nurseCall.received()).isEmpty();
    browser.press(Keys.TAB);
    browser.press(Keys.TAB);
    assertThat(browser.focused()).isEqualTo("Release");
    browser.press(Keys.ENTER);
    assertThat(Hl7.value(nurseCall.awaitMessages(1).get(0), "ALG_ACTION")).isEqualTo("delayed");
    browser.sees("main", "Hold over", "Taken by nurse-call", "1 active, 0 held");
    browser.sees("#notice", "Released");
    assertThat(browser.text("nav a").lines())
        .containsExactly("Board", "Alarms", "Review", "Reports");
    for (String screen : List.of("/interfaces", "/what-if", "/audit")) {
      browser.go(screen);
      browser.sees(
          "[role=alert]", "needs the role " + (screen.equals("/audit") ? "auditor" : "engineer"));
    }

    signIn(Role.ENGINEER);
    browser.click("Audit");
    browser.sees("main", "reviewer\tRelease", "policy");
    assertThat(browser.text("nav a").lines()).hasSize(7);
  }

  @Test
  void alarmIsFoundAndShownWithAPatientNameOfMarkupAsText() throws Exception {
    Hl7 bed = new Hl7("MONITOR", MARKUP, MARKUP + "^^7");
    monitor.send(bed.waves(-20, 0));
    monitor.send(
        bed.alarm(Hl7.ASYSTOLE, "A", "start", 0)
            .replace("SIMULATED^PATIENT", MARKUP + "^NAME")
            .replace("Alarm text", MARKUP));
    monitor.send(BED.alarm(Hl7.LEAD_OFF, "B", "start", 0));
    nurseCall.awaitMessages(2);
    signIn(Role.VIEWER);
    browser.sees(".board h2", MARKUP);
    browser.click("Reports");
    browser.sees(
        "main",
        MARKUP,
        "By unit",
        "By kind",
        "Delay added",
        "Response times",
        "Noisiest beds",
        "Floods",
        "By hour",
        "Drift");
    assertThat(browser.count("a[href*='.csv']")).isEqualTo(9);

    browser.click("Alarms");
    browser.sees("main", "Asystole", "Alarm text");
    browser.type("bed", "7", Keys.ENTER);
    eventually(() -> assertThat(browser.count("tbody tr")).isEqualTo(1));
    browser.click("Asystole");
    browser.sees(
        "main", "!!! HIGH", "never hold asystole", "25 mm/s", "10 mm/mV", "PLETH", "Judged");
    // 16 s at 75 a minute, in two channels.
    assertThat(browser.count(".strips .beat")).isBetween(36, 42);
    browser.click("message 1: start");
    browser.sees("pre", "PID|||" + MARKUP, "||" + MARKUP + "^NAME");
    browser.click("message 1 to nurse-call");
    browser.sees("pre", "ALG_VERDICT");
    assertThat(browser.count("img, #made")).isZero();
    assertThat(gateway.json("/api/audit?who=viewer").findValuesAsText("action"))
        .contains("view-alarm");
  }

  @Test
  void reviewShowsTheVerdictOnlyAfterAKeyAndWhatIfThenNamesTheTrueAlarm() throws Exception {
    monitor.send(BED.waves(-20, 0));
    monitor.send(BED.alarm(Hl7.VT, "A", "start", 0));
    nurseCall.awaitMessages(1);
    signIn(Role.REVIEWER);
    browser.click("Review");
    browser.sees("main", "Ventricular tachycardia: was this alarm right?");
    assertThat(browser.text("main")).doesNotContain("Likely false");
    assertThat(browser.count("svg .trace")).isEqualTo(2);
    browser.press("f");
    browser.sees("main", "as false. The gateway said", "Likely false", "Nothing to review");
    browser.awaitNone("[data-paused]");
    browser.press("b");
    browser.press("t");
    browser.sees(
        "main", "as true", "ventricular-tachycardia\t1\t0\t0", "Marked after seeing the verdict");
    assertThat(browser.text("main")).doesNotContain("Download");

    signIn(Role.ENGINEER);
    browser.click("Review");
    browser.sees("main", "1 as WFDB records", "Download");
    browser.click("What-if");
    browser.type("policy", "version: 2");
    browser.click("Run");
    browser.sees("[role=alert]", "version");
    browser.type("policy", "{version: 1, rules: [{name: bold, verdict: likely-false, hold: 8s}]}");
    browser.click("Run");
    browser.sees("[aria-label^='True alarms']", "ventricular-tachycardia\tdelayed\t8.00\tbold");
    browser.click("open");
    browser.sees("main", "True, by reviewer", "after seeing the verdict");
    browser.back();
    browser.sees("[aria-label^='True alarms']", "bold");
    assertThat(browser.script("return document.querySelector('textarea').value").toString())
        .contains("bold");
    browser.type("policy", " ");
    browser.click("Run");
    browser.sees("[role=alert]", "is empty");
  }

  @Test
  void interfacesShowWhatIsStuckAndThePageSaysWhenItsConnectionIsLost() throws Exception {
    nurseCall.behave((message, wire) -> wire.write(Wire.framed(Receiver.ack("CE", message))));
    for (int second = 0; second < 3; second++) {
      monitor.send(BED.waves(second, second + 1));
    }
    monitor.send(Hl7.bed("2").alarm(Hl7.VT, "A", "start", 0));
    monitor.send(Hl7.bed("3").alarm("77^ACME_RUN^99ACME", "A", "start", 0));
    monitor.send(MARKUP);
    browser.visit(gateway.url("/#token=" + TestGateway.TOKEN).toString());
    browser.click("Interfaces");
    assertThat(browser.address()).doesNotContain(TestGateway.TOKEN);
    browser.sees("[aria-label=Destinations]", "nurse-call", "refusing", "CE");
    browser.sees("[aria-label=Feeds]", "MONITOR", "up");
    browser.sees("main", "77^ACME_RUN^99ACME");
    browser.click("MSH");
    browser.sees("pre", MARKUP);
    monitor.send("SECOND");
    eventually(() -> assertThat(browser.count("[aria-label^=Rejected] tbody tr")).isEqualTo(2));
    browser.sees("details[open] pre", MARKUP);
    browser.click("Retry all");
    browser.sees("[role=status]", "queued again: 0");
    browser.type(
        "message", BED.limit(Hl7.SPO2, 88, "90-100", "start", "PM", 0).replace('\r', '\n'));
    browser.click("Read it");
    browser.sees(
        "[aria-label='Try a message']",
        "kind: limit-low",
        "To the outboxes of nurse-call",
        "\"wait for limits\" allows a hold of 60 s");
    assertThat(gateway.json("/api/alarms?unit=ICU")).hasSize(2);
    browser.click("Signals and lags");
    browser.sees("main", "no waveform for this bed", "0 of 1");
    browser.click("Queues");
    browser.click("nurse-call, ICU");
    browser.sees("[aria-label^=Messages]", "CE", "Discard");
    browser.click("Pause");
    browser.confirm();
    browser.sees("[aria-label=Destinations]", "paused");
    browser.click("Resume");
    browser.sees("#notice", "resumed");

    nurseCall.behave(Receiver.ACCEPT);
    gateway.close();
    browser.sees("#lost", "NO CONNECTION");
    start();
    eventually(() -> assertThat(browser.text("#lost")).isEmpty());
    browser.sees("#bar", "(api.token)");
  }

  @Test
  void wallDisplayOutlivesARestartAndSaysLoudlyWhenItIsSignedOut() throws Exception {
    monitor.send(BED.alarm(Hl7.LEAD_OFF, "A", "start", 0));
    ConsoleClient.addUsers(gateway);
    browser.visit(gateway.url("/").toString());
    browser.type("display", Keys.SPACE);
    browser.type("name", "reviewer");
    browser.type("password", ConsoleClient.PASSWORD, Keys.ENTER);
    browser.sees("#bar", "reviewer · display");
    start();
    monitor.send(Hl7.bed("2").alarm(Hl7.LEAD_OFF, "A", "start", 0));
    browser.sees("h1", "2 active");

    Files.writeString(gateway.data.resolve("users"), "reviewer was here\n");
    browser.sees("main", "SIGNED OUT", "line 1 is damaged");
    assertThat(browser.text("#lost")).isEmpty();
  }

  @Test
  void releaseHitsTheBedThatItWasAimedAtAndIsInViewOnASmallScreen() throws Exception {
    monitor.send(Hl7.bed("42").limit(Hl7.SPO2, 88, "90-100", "start", "PM", 0));
    signIn(Role.REVIEWER);
    browser.sees(".board", "Release");
    browser.pointAt("Release");
    assertThat(
            browser.script(
                "return document.querySelector('.board button').getBoundingClientRect().right < innerWidth && innerWidth <= 1024"))
        .isEqualTo(true);

    monitor.send(Hl7.bed("41").limit(Hl7.SPO2, 88, "90-100", "start", "PM", 0));
    browser.sees("h1", "2 held");
    browser.clickInPlace();

    assertThat(Hl7.field(nurseCall.awaitMessages(1).get(0), "PV1", 3)).isEqualTo("ICU^^42");
    browser.sees("#notice", "Released", "42");
  }

  @Test
  void heldAlarmHasItsStripAndReleaseAndItsPageFollowsItAndSigningOutForgetsIt() throws Exception {
    monitor.send(BED.waves(-20, 0));
    monitor.send(BED.limit(Hl7.SPO2, 88, "90-100", "start", "PM", 0));
    signIn(Role.REVIEWER);
    browser.click("Alarm text");
    browser.sees("main", "Not yet: held", "PLETH", " UTC");
    browser.click("Release");
    browser.sees("main", "Taken by nurse-call", "by reviewer");
    assertThat(
            browser.script(
                "const rows = [...document.querySelectorAll('.printed svg')].map(e => e.viewBox.baseVal); return rows.at(-1).x + rows.at(-1).width > document.querySelector('.alarm-line').getBBox().x"))
        .isEqualTo(true);

    browser.click("Sign out");
    browser.sees("main", "Password");
    assertThat(browser.address()).doesNotContain("alarm/");
    assertThat(browser.text("main")).doesNotContain("SIGNED OUT");
  }

  @Test
  void repeatedKeyMarksOneAlarm() throws Exception {
    for (String number : List.of("1", "2", "3")) {
      monitor.send(Hl7.bed(number).waves(-20, 0));
      monitor.send(Hl7.bed(number).alarm(Hl7.VT, "A", "start", 0));
    }
    nurseCall.awaitMessages(3);
    signIn(Role.REVIEWER);
    browser.click("Review");
    browser.sees("main", "was this alarm right?");
    // The page itself presses again the moment that the next strip is up.
    browser.script(
        "const press = () => dispatchEvent(new KeyboardEvent('keydown', {key: 't'})); new MutationObserver((all, watch) => { watch.disconnect(); press(); }).observe(document.querySelector('.last-mark'), {childList: true}); press(); press();");
    browser.sees("main", "You marked the last one");
    browser.awaitNone("[data-paused]");

    assertThat(gateway.json("/api/audit?who=reviewer").findValuesAsText("action"))
        .containsOnlyOnce("review");
  }

  private void signIn(Role role) throws Exception {
    ConsoleClient.addUsers(gateway);
    browser.visit(gateway.url("/").toString());
    browser.type("name", role.toString());
    browser.type("password", ConsoleClient.PASSWORD, Keys.ENTER);
    browser.sees("#bar", role + " · " + role);
  }
}
