package org.alarmgate.hl7.decode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmId;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Code;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Lateness;
import org.alarmgate.alarm.Mdc;
import org.alarmgate.alarm.Measurement;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.feed.Decoded;
import org.alarmgate.feed.Item;
import org.alarmgate.hl7.Times;
import org.alarmgate.hl7.encode.Annotator;
import org.alarmgate.hl7.encode.AnnotatorTest;
import org.alarmgate.hl7.encode.Pcd04Writer;
import org.alarmgate.signal.WaveBlock;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

public class Hl7ReaderTest {
  private static final Hl7 BED = Hl7.bed("1");
  private static final String WAVES =
      BED.header("ORU^R01", 1) + "OBR|1||W|69121|||" + Hl7.time(0) + "|" + Hl7.time(1) + "\r";
  private static final String LEAD_II = "OBX|1|NA|131330^^MDC|1.1.1.1|";

  @ParameterizedTest
  @CsvSource({
    "199684^^MDC, asystole",
    "199685^^MDC, asystole",
    "199694^^MDC, extreme-bradycardia",
    "199730^^MDC, extreme-tachycardia",
    "199832^^MDC, ventricular-tachycardia",
    "199946^^MDC, ventricular-fibrillation",
    "196652^^MDC, limit-high",
    "196670^^MDC, limit-low",
    "196916^^MDC, technical",
    "196680^MDC_EVT_LEAD_OFF^MDC, technical",
    "0^MDC_EVT_ECG_V_FIB^MDC, ventricular-fibrillation",
    "199834^^MDC, other",
    "199832^THEIR_OWN^99ACME, other",
    "199684^MDC_EVT_ECG_V_TACHY^MDC, asystole"
  })
  void kindIsToldByNumberAndThenByName(String event, String kind) {
    assertThat(alarm(BED.alarm(event, "A", "start", 0)).kind()).hasToString(kind);
    String generic =
        BED.alarm("196616^MDC_EVT_ALARM^MDC", "A", "start", 0)
            .replace("|Alarm text|", "|" + event + "|");
    assertThat(alarm(generic).kind()).hasToString(kind);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r\r", "\r\n\r\n", "\rZXX|unknown\r"})
  void lineEndsAndUnknownSegmentsChangeNothing(String separator) {
    String clean = BED.alarm(Hl7.VT, "A", "start", 0);
    assertThat(alarm("\uFEFF" + clean.replace("\r", separator))).isEqualTo(alarm(clean));
  }

  @Test
  void lineFeedInsideAFieldIsText() {
    assertThat(alarm(BED.alarm(Hl7.VT, "A", "start", 0).replace("Alarm text", "two\nlines")).text())
        .isEqualTo("two\nlines");
  }

  @Test
  void otherDelimitersReadAlike() {
    String clean = BED.alarm(Hl7.VT, "A", "end", 0);
    assertThat(alarm(clean.replace('|', '!').replace('^', '$'))).isEqualTo(alarm(clean));
  }

  @ParameterizedTest
  @CsvSource({
    "UNICODE UTF-8, UTF-8, Süd",
    "8859/1, ISO-8859-1, Süd",
    "'', UTF-8, Süd",
    "'', ISO-8859-1, Süd",
    "GB 18030-2000, GB18030, 億東"
  })
  void characterSetComesFromTheHeaderOrTheBytes(String declared, String charset, String unit) {
    String message =
        new Hl7("M", "P", unit + "^^1")
            .alarm(Hl7.VT, "A", "start", 0)
            .replace("|AL|NE", "|AL|NE||" + declared);
    Item item =
        new Hl7Reader(ZoneOffset.UTC)
            .read(message.getBytes(Charset.forName(charset)))
            .decoded()
            .items()
            .get(0);
    assertThat(item.origin().bed()).isEqualTo(new Bed(unit, "", "1", ""));
  }

  @ParameterizedTest
  @CsvSource({
    "20260124131539000+0800, 2026-01-24T13:15:39+08:00",
        "20260124131539.25-0330, 2026-01-24T13:15:39.250-03:30",
    "20260724131539, 2026-07-24T13:15:39+02:00", "202601241315, 2026-01-24T13:15+01:00"
  })
  void timeKeepsItsOffsetOrTakesTheConfiguredZone(String written, OffsetDateTime expected) {
    assertThat(Times.parse(written, ZoneId.of("Europe/Zurich"))).contains(expected);
  }

  @Test
  void s2_secondAlarmInOneMessageMakesItGoAsItCame() {
    String second = BED.alarm(Hl7.ASYSTOLE, "B", "start", 0);
    Decoded decoded =
        read(BED.alarm(Hl7.VT, "A", "start", 0) + second.substring(second.indexOf("OBR")));
    assertThat(decoded.items()).singleElement().isInstanceOf(Item.UnreadableAlarm.class);
  }

  @Test
  void alarmSentAsAPlainResultIsStillAnAlarm() {
    assertThat(
            alarm(BED.alarm(Hl7.VT, "A", "start", 0).replace("ORU^R40^ORU_R40", "ORU^R01")).kind())
        .isEqualTo(Kind.VENTRICULAR_TACHYCARDIA);
  }

  @ParameterizedTest
  @CsvSource({
    "'2000^-1000|266419^^MDC', ''",
    "'2^-1|mV^^UCUM', ''",
    "'0.002^-.001|266400^^MDC', ''",
    "'800^-400|10.mV/4000^^UCUM', ''",
    "'400^-200', 'OBX|2|NM|2327^MDC_ATTR_NU_MSMT_RES^MDC|1.1.1.1.2|5|266419^^MDC'",
    "'200000^-100000|mV', 'OBX|2|NM|67945|1.1.1.1.2|1E-5'"
  })
  void anyScaleAndUnitGivesMillivolts(String samples, String attribute) {
    WaveBlock block = block(WAVES + LEAD_II + samples + "\r" + attribute);
    assertThat(new float[] {block.sample(0), block.sample(1)}).containsExactly(2, -1);
    assertThat(block.rateHz()).as("from the count and the interval").isEqualTo(2);
  }

  @Test
  void markedEmptyAndOutOfRangeSamplesAreInvalid() {
    WaveBlock block =
        block(
            WAVES
                + LEAD_II
                + "1^999^^-5000^2\rOBX|2|NM|67981|1.1.1.1.1|4\rOBX|3|NR|68323|1.1.1.1.2|-4096^4095\rOBX|4|NM|197376|1.1.1.1.2.1|999");
    assertThat(IntStream.range(0, 5).mapToObj(block::sample))
        .containsExactly(1f, Float.NaN, Float.NaN, Float.NaN, 2f);
    assertThat(block.rateHz()).isEqualTo(250);
  }

  @ParameterizedTest
  @CsvSource({
    "'OBX|1|NA|131330|1|1^x^3', 'OBX-5 (OBX number 1): sample 2 is not a number'",
    "'OBX|1|NA|131330|1|1^2|mm[Hg]', 'OBX-6 (OBX number 1): expected a unit of V, mV or uV'",
    "'OBX|1|NA|131330|1|1^2\rOBX|2|NM|68320|1.1|0', 'OBX-5 (OBX number 2): expected a sample rate from 0.1 to 10000 Hz'",
    "'OBX|1|NA|131330|1|1^2^3^4\rOBX|2|NM|68320|1.1|1', 'OBX-5 (OBX number 1): 4 samples at 1 Hz do not fit between OBR-7 and OBR-8'",
    "'OBX|1|NM|147842|1|fast', 'OBX-5 (OBX number 1): expected a number, as OBX-2 is NM'",
    "'OBX|1|NM|147842|1|80|||||||||yesterday', 'OBX-14 (OBX number 1): expected a time as YYYYMMDDHHMMSS[.SSSS][+ZZZZ]'"
  })
  void faultNamesItsFieldAndCostsOnlyItsOwnRow(String rows, String fault) {
    Decoded decoded = read(WAVES + rows + "\rOBX|9|NM|150456|9|97");
    assertThat(decoded.fault().orElseThrow()).hasToString(fault);
    assertThat(decoded.items()).singleElement().isInstanceOf(Item.Numeric.class);
  }

  @Test
  void s8_rowsAfterASecondPatientAreNotTheFirstBeds() {
    Decoded decoded = read(WAVES + LEAD_II + "1^2\rPID|||OTHER\r" + LEAD_II + "3^4");
    assertThat(decoded.items())
        .extracting(item -> item.origin().bed().toString())
        .containsExactly("ICU^^1", "");
  }

  @Property(tries = 200, seed = "2")
  void samplesReadBackAsWritten(@ForAll List<Integer> counts) {
    net.jqwik.api.Assume.that(counts.size() > 1);
    String text = counts.stream().map(Object::toString).collect(Collectors.joining("^"));
    WaveBlock block = block(WAVES + LEAD_II + text + "\rOBX|2|NM|197376|1.1.1.1.1|0.5");
    assertThat(IntStream.range(0, block.length()).mapToObj(block::sample))
        .containsExactlyElementsOf(counts.stream().map(Integer::floatValue).toList());
  }

  @Property(tries = 3000, seed = "3")
  void s2_noDamageToAnAlarmLosesItOrBreaksItsAnnotation(@ForAll long seed) {
    Random random = new Random(seed);
    StringBuilder damaged =
        new StringBuilder(BED.alarm(Hl7.VT, "A", "start", 0) + Hl7.waveGroup(-0.02, 0));
    for (int i = 0; i < 2; i++) {
      int at = random.nextInt(damaged.length());
      damaged.replace(
          at,
          Math.min(damaged.length(), at + random.nextInt(12)),
          List.of("", "|", "^", "\r", "\\", "\0", "é", "9", "~").get(random.nextInt(9)));
    }
    Decoded decoded = read(damaged.toString());
    assertThat(decoded.items())
        .filteredOn(item -> !(item instanceof Item.Unmapped))
        .singleElement()
        .isInstanceOfAny(Item.AlarmReport.class, Item.UnreadableAlarm.class);
    if (decoded.items().get(0) instanceof Item.AlarmReport report) {
      byte[] annotated =
          Annotator.annotate(
              Hl7.bytes(damaged.toString()),
              AnnotatorTest.outcome(report.alarm(), "why"),
              Lateness.NONE);
      assertThat(new String(annotated, UTF_8)).contains("ALG_VERDICT");
    }
  }

  @Property(tries = 200, seed = "4")
  void writtenAlarmReadsBackWithAnyText(
      @ForAll String any, @ForAll Kind kind, @ForAll Phase phase, @ForAll Priority priority) {
    String text = "<" + new String(any.getBytes(UTF_8), UTF_8) + "|^~\\&\r\n\u001c>";
    Alarm alarm =
        new Alarm(
            new Origin("M^1^EUI-64", text, new Bed(text, "", text, ""), new Patient(text, "")),
            new AlarmId("7^M", !phase.opens() && phase != Phase.PRESENT, "1.2.3.4"),
            kind,
            Mdc.event(kind),
            text,
            new Measurement(
                Code.mdc(147842, "HR"),
                OptionalDouble.of(7.5),
                Code.mdc(264864, "MDC_DIM_BEAT_PER_MIN"),
                OptionalDouble.of(-2),
                OptionalDouble.of(5)),
            priority,
            phase,
            AlarmState.LATCHED,
            Optional.of(Hl7.T0.atOffset(ZoneOffset.ofHours(2))));
    assertThat(
            alarm(
                new String(Pcd04Writer.write(alarm, "1", Hl7.T0.atOffset(ZoneOffset.UTC)), UTF_8)))
        .isEqualTo(alarm);
  }

  public static Alarm alarm(String message) {
    return ((Item.AlarmReport) read(message).items().get(0)).alarm();
  }

  private static WaveBlock block(String message) {
    Decoded decoded = read(message);
    assertThat(decoded.fault()).isEmpty();
    return ((Item.Wave) decoded.items().get(0)).block();
  }

  private static Decoded read(String message) {
    return new Hl7Reader(ZoneOffset.UTC).read(Hl7.bytes(message)).decoded();
  }
}
