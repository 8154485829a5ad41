package org.alarmgate.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.alarmgate.features.EvidenceFeatures;
import org.alarmgate.signal.Waveform;
import org.alarmgate.testing.TextbookPatient;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * {@code score}, {@code train}, {@code evaluate} and {@code features} on a simulated site's
 * records.
 */
class ModelCommandsTest {
  private static final String HEAD = "record,kind,probability,verdict,challenge_answer";

  @TempDir static Path site;
  @TempDir Path folder;

  @BeforeAll
  static void recordTwelveTrueAndTwelveFalseAlarms() throws IOException {
    for (int i = 0; i < 12; i++) {
      write(
          site,
          "true" + i,
          new TextbookPatient().sinus(60 + 4 * i, 15).pause(5),
          "#Asystole\n#True alarm\n");
      write(
          site,
          "false" + i,
          new TextbookPatient().sinus(60 + 4 * i, 20).withLeadsOff(8),
          "#Asystole\n#False alarm\n");
    }
  }

  @Test
  void scorePrintsARowForEachRecord() {
    Cli run = Cli.run("score", "--at", 20, site.resolve("true0"), site.resolve("false0.hea"));

    assertThat(run.exit()).isZero();
    assertThat(run.out().lines())
        .satisfiesExactly(
            head -> assertThat(head).isEqualTo(HEAD),
            row -> assertThat(row).matches("true0,asystole,0\\.[5-9]\\d{3},likely-true,1"),
            row -> assertThat(row).matches("false0,asystole,0\\.0\\d{3},likely-false,0"));
  }

  @Test
  void scoreNamesAnUnreadableRecordAndScoresTheRest() throws IOException {
    write(folder, "good", new TextbookPatient().sinus(70, 20), "#Asystole\n");
    write(folder, "unnamed", new TextbookPatient().sinus(70, 20), "");
    Files.writeString(folder.resolve("broken.hea"), "broken two\n");

    Cli run = Cli.run("score", "--at", 20, folder, folder.resolve("absent"));

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.out().lines().skip(1)).singleElement().asString().startsWith("good,");
    assertThat(run.err())
        .contains("broken.hea: line 1: signal count is 'two'")
        .contains("unnamed.hea: names no kind of alarm; give it with --kind")
        .contains("absent: no such file or folder");
  }

  @Test
  void aRecordThatEndsBeforeTheAlarmIsUnscoredAndItsNameStaysText() throws IOException {
    write(folder, "=1+1,x", new TextbookPatient().sinus(70, 20), "");

    Cli run =
        Cli.run("score", "--kind", "Ventricular_Tachycardia", "--at", 22, "--reasons", folder);

    assertThat(run.exit()).isZero();
    assertThat(run.out().lines())
        .containsExactly(
            HEAD + ",reason",
            "\"'=1+1,x\",ventricular-tachycardia,,unscored,1,the signal stops short of the alarm");
  }

  @Test
  void aSiteTrainsItsOwnModelRepeatablyAndItJudgesOnlyTheKindsItSaw() {
    Path model = folder.resolve("ward-7");
    Path again = folder.resolve("again/ward-7");

    Cli run = Cli.run("train", "--data", site, "--at", 20, "--out", model);
    Cli.run("train", "--data", site, "--at", 20, "--out", again);

    assertThat(run.out()).contains("Wrote ward-7/", "Judges: [asystole]", "agree within");
    assertThat(model.resolve("model.onnx")).hasSameBinaryContentAs(again.resolve("model.onnx"));
    assertThat(model.resolve("manifest.json"))
        .hasSameBinaryContentAs(again.resolve("manifest.json"));
    assertThat(Cli.run("score", "--model", model, "--at", 20, site.resolve("true0")).out())
        .contains("likely-true");
    assertThat(
            Cli.run(
                    "score",
                    "--model",
                    model,
                    "--at",
                    20,
                    "--kind",
                    "extreme-bradycardia",
                    site.resolve("true0"))
                .out())
        .contains("unscored");
  }

  @Test
  void evaluateMeasuresAModelAndDrawsTheAlarmsItMisses() throws IOException {
    write(folder, "mis<labelled", new TextbookPatient().sinus(70, 20), "#Asystole\n#True alarm\n");
    Path report = folder.resolve("report.html");

    Cli run =
        Cli.run(
            "evaluate",
            "--model",
            "models/default",
            "--data",
            site,
            "--data",
            folder,
            "--at",
            20,
            "--report",
            report);

    assertThat(run.out())
        .containsPattern("\\| all +\\| 12 \\| 1 +\\| 0 +\\| 12 \\|")
        .contains("forward everything");
    assertThat(report)
        .content()
        .contains("ROC curve", "Calibration", "Waveforms of mis&lt;labelled")
        .doesNotContain("NaN", "http");
  }

  @Test
  void evaluateCrossValidatesUnderEveryCondition() {
    Cli run =
        Cli.run(
            "evaluate", "--data", site, "--at", 20, "--folds", 3, "--repeats", 1, "--robustness");

    assertThat(run.out())
        .startsWith("Recipe default, out of fold: 24 alarms")
        .containsPattern("ECG 500 Hz.*\\| 0 of 12 +\\| 100.0 +\\| [\\d.]+ +\\| 0 +\\| 100.0")
        .containsPattern(
            "every channel stops 1 s early +\\| 0 of 12 +\\| 100.0 +\\| 100.0 +\\| 0 ");
  }

  @Test
  void evaluateChoosesOperatingPointsBySensitivity() {
    Cli run = Cli.run("evaluate", "--data", site, "--at", 20, "--folds", 3, "--operating-points");

    assertThat(run.out())
        .contains("12 true and 12 false alarms, 3 folds")
        .containsPattern("\\| inner folds +\\| +100.0 \\|.*\\| +100.0 \\|\n");
  }

  @Test
  void featuresPrintsWhatTheManifestNames() {
    List<String> lines =
        Cli.run("features", "--data", site.resolve("true0"), "--at", 20).out().lines().toList();

    assertThat(lines.get(0))
        .isEqualTo("record,true_alarm," + String.join(",", EvidenceFeatures.SECOND.names()));
    assertThat(lines.get(1)).startsWith("true0,1,1.0,0.0,");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "score SITE --kind flutter|--kind: is 'flutter', expected one of asystole",
        "score SITE --at -1|--at: is -1.0",
        "score SITE --model SITE|manifest.json: no such file",
        "train --data SITE --out SITE/m --recipe best|--recipe: is 'best', expected one of default",
        "train --data SITE --out SITE/m|before the alarm at 300.0 s; say where the alarm is with --at",
        "train --data SITE --out SITE/true0.hea|is a file, expected a folder",
        "evaluate --data SITE --data SITE|has the same name as",
        "evaluate --data SITE --operating-points --robustness|--operating-points: expected no",
        "evaluate --data SITE --folds 1|--folds: is 1, expected 2 to 20",
        "evaluate --data SITE --model SITE --recipe default|not both"
      })
  void wrongUseIsNamed(String command, String message) {
    Cli run =
        Cli.run(
            Arrays.stream(command.split(" ", -1))
                .map(word -> word.replace("SITE", site.toString()))
                .toArray());

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }

  /** Lead II and pleth. */
  private static void write(Path folder, String name, TextbookPatient patient, String comments)
      throws IOException {
    List<Waveform> waveforms = patient.waveforms();
    float[] ecg = waveforms.get(0).samples();
    float[] pleth = waveforms.get(3).samples();
    ByteBuffer data = ByteBuffer.allocate(4 * ecg.length).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < ecg.length; i++) {
      data.putShort((short) Math.round(ecg[i] * 1000)).putShort((short) Math.round(pleth[i]));
    }
    Files.write(folder.resolve(name + ".dat"), data.array());
    Files.writeString(
        folder.resolve(name + ".hea"),
        "%1$s 2 250\n%1$s.dat 16 1000/mV 16 0 0 0 0 II\n%1$s.dat 16 1/NU 16 0 0 0 0 PLETH\n%2$s"
            .formatted(name, comments));
  }
}
