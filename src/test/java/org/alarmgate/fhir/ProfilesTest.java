package org.alarmgate.fhir;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.alarmgate.fhir.Outcomes.ONSET;
import static org.assertj.core.api.Assertions.assertThat;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.context.support.DefaultProfileValidationSupport;
import ca.uhn.fhir.validation.FhirValidator;
import ca.uhn.fhir.validation.ResultSeverityEnum;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.alarmgate.alarm.Action;
import org.alarmgate.alarm.Alarm;
import org.alarmgate.alarm.AlarmState;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Kind;
import org.alarmgate.alarm.Outcome;
import org.alarmgate.alarm.PatientId;
import org.alarmgate.alarm.Phase;
import org.alarmgate.alarm.Priority;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.cli.Cli;
import org.alarmgate.fhir.ehr.BundleWriter;
import org.alarmgate.fhir.intake.FhirApi;
import org.alarmgate.fhir.intake.FhirReader;
import org.alarmgate.signal.Channel;
import org.alarmgate.signal.Waveform;
import org.hl7.fhir.common.hapi.validation.support.CommonCodeSystemsTerminologyService;
import org.hl7.fhir.common.hapi.validation.support.InMemoryTerminologyServerValidationSupport;
import org.hl7.fhir.common.hapi.validation.support.PrePopulatedValidationSupport;
import org.hl7.fhir.common.hapi.validation.support.SnapshotGeneratingValidationSupport;
import org.hl7.fhir.common.hapi.validation.support.ValidationSupportChain;
import org.hl7.fhir.common.hapi.validation.validator.FhirInstanceValidator;
import org.hl7.fhir.utilities.npm.NpmPackage;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** HAPI's validator, offline, against the profiles in {@code conformance/fhir}. */
class ProfilesTest {
  private static final BundleWriter WRITER = new BundleWriter();
  private static FhirValidator validator;

  @BeforeAll
  static void loadProfiles() throws IOException {
    FhirContext context = FhirContext.forR4();
    PrePopulatedValidationSupport ours = new PrePopulatedValidationSupport(context);
    for (Path file : definitions()) {
      ours.addResource(context.newJsonParser().parseResource(Files.readString(file)));
    }
    FhirInstanceValidator module =
        new FhirInstanceValidator(
            new ValidationSupportChain(
                new DefaultProfileValidationSupport(context),
                ours,
                new CommonCodeSystemsTerminologyService(context),
                new InMemoryTerminologyServerValidationSupport(context),
                new SnapshotGeneratingValidationSupport(context)));
    module.setAnyExtensionsAllowed(false);
    module.setErrorForUnknownProfiles(true);
    validator = context.newValidator().registerValidatorModule(module);
  }

  private static List<Path> definitions() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("conformance/fhir"))) {
      return files
          .filter(file -> file.getFileName().toString().matches("[A-Z].*\\.json"))
          .sorted()
          .toList();
    }
  }

  private static List<String> errors(String json) {
    return validator.validateWithResult(json).getMessages().stream()
        .filter(message -> message.getSeverity().compareTo(ResultSeverityEnum.ERROR) >= 0)
        .map(message -> message.getLocationString() + ": " + message.getMessage())
        .toList();
  }

  private static String json(Outcome outcome, List<Waveform> strip) {
    return new String(WRITER.write(outcome, strip), UTF_8);
  }

  private static <E> E cycle(E[] values, int index) {
    return values[index % values.length];
  }

  @Test
  void everyWordOfTheVocabularyIsValid() {
    for (int i = 0; i < Phase.values().length; i++) {
      Alarm alarm =
          Outcomes.alarm(
              cycle(Kind.values(), i),
              cycle(Priority.values(), i),
              cycle(Phase.values(), i),
              cycle(AlarmState.values(), i));
      Assessment assessment =
          new Assessment(cycle(Verdict.values(), i), OptionalDouble.of(i / 12.0), "why", "m/1");
      Outcome outcome = Outcomes.outcome(alarm, assessment, cycle(Action.values(), i));
      assertThat(errors(json(outcome, Outcomes.strip()))).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"json", "xml"})
  void theIntakesAnswersAreValid(String format) {
    FhirApi api = new FhirApi(new FhirReader(ZoneOffset.UTC), Clock.systemUTC());
    String batch = Resources.bundle("batch", Resources.alert("odd"), Resources.leadTwo("x"));
    for (FhirApi.Request request :
        List.of(
            new FhirApi.Request("GET", "/metadata", "", "", format, new byte[0]),
            new FhirApi.Request("POST", "", "", "", format, new byte[0]),
            new FhirApi.Request("POST", "", "", "", format, Resources.bytes(batch)))) {
      byte[] answer =
          api.handle(request, decoded -> CompletableFuture.completedFuture(Optional.empty()))
              .join()
              .body();
      assertThat(errors(new String(answer, UTF_8))).isEmpty();
    }
  }

  static Stream<String> oddTexts() {
    return Stream.of(
        "",
        " \t\u00a0",
        "MDC",
        "99 MNDRY/#?",
        "1.2.840.114350.1",
        " <script>alert(1)</script>  &amp; \"\\ ",
        "a\0\u001c\r\n\u0085\u202eb\ud800 \uffff 心率 \ud83d\ude00",
        "x".repeat(1_100_000));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("oddTexts")
  void anyTextInEveryPartIsValid(String text) {
    Outcome outcome =
        Outcomes.outcome(
            Outcomes.alarmOf(text, OptionalDouble.of(1)),
            Assessment.unscored(text, text),
            Action.FORWARDED);
    Waveform wave = Outcomes.wave(new Channel(Channel.Type.OTHER, text), 1, 2);
    assertThat(errors(json(outcome, List.of(wave)))).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.NEGATIVE_INFINITY, -0.0, 1e-30, 1e300, 0.1 + 0.2})
  void anyNumberIsValid(double number) {
    Alarm alarm = Outcomes.alarmOf("x", OptionalDouble.of(number));
    Outcome outcome = Outcomes.outcome(alarm, Outcomes.FALSE, Action.FORWARDED);
    Waveform wave = Outcomes.wave(Outcomes.PLETH, 0, (float) number);
    assertThat(errors(json(outcome, List.of(wave)))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "2026-03-01T08:15:00+01:00, 2026-03-01T08:14:00+01:00",
    "2026-03-01T08:15:00.0009Z, 2026-03-01T03:15:00.0001-05:00",
    "2026-03-01T08:15:00+17:00, 2026-03-01T08:15:00-00:00:30",
    "0000-01-01T00:00:00Z, +10000-01-01T00:00:00Z"
  })
  void anyTimesAreValid(OffsetDateTime onset, OffsetDateTime end) {
    assertThat(errors(json(Outcomes.ended(onset, end), Outcomes.strip()))).isEmpty();
  }

  @Test
  void anyStripIsValid() {
    List<Waveform> strip = new ArrayList<>();
    for (Channel.Type type : Channel.Type.values()) {
      strip.add(Outcomes.wave(new Channel(type, "?"), 1, Float.NaN));
    }
    float[] minutes = new float[300_000];
    Arrays.fill(minutes, -7.7777f);
    minutes[minutes.length - 1] = -6.7f;
    strip.add(Outcomes.wave(Outcomes.II, minutes));
    strip.add(Outcomes.wave(Outcomes.II));
    strip.add(new Waveform(Outcomes.II, ONSET.toInstant(), 360, new float[] {Float.NaN}));

    assertThat(errors(json(Outcomes.started(), strip))).isEmpty();
    assertThat(errors(json(Outcomes.started(), List.of()))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "code":"likely-false"            | "code":"harmless"    | harmless
          "code":"ventricular-tachycardia" | "code":"flutter"     | flutter
          "code":"priority"                | "code":"reason"      | component:priority
          "code":"verdict"                 | "code":"source"      | alg-2
          "valueString":"NORTH"            | "valueInteger":1     | integer
          "value":0.03                     | "value":3            | alg-1
          "method":"PUT"                   | "method":"POST"      | PUT
          "dimensions":1                   | "dimensions":2       | dimensions
          08:15:00.000+01:00               | 08:15:00.000         | timezone
          """)
  void aWrongBundleFails(String right, String wrong, String complaint) {
    String json = json(Outcomes.started(), Outcomes.strip());

    assertThat(errors(json.replace(right, wrong))).anyMatch(error -> error.contains(complaint));
  }

  @Test
  void bundleWithADocumentAndAVisitIsValid() {
    Optional<PatientId> id = Optional.of(new PatientId("4711", "HOSP", "urn:oid:1.2.3.4", "MR"));

    assertThat(
            errors(
                new String(
                    WRITER.write(
                        Outcomes.started(),
                        Outcomes.strip(),
                        Optional.of(new byte[] {'%'}),
                        id,
                        id),
                    UTF_8)))
        .isEmpty();
  }

  @Test
  void packageLoadsInHl7sOwnReaderAndItsExamplesAreValid(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("alarmgate.tgz");
    assertThat(Cli.run("conformance", "package", file).exit()).isZero();

    NpmPackage loaded = NpmPackage.fromPackage(new ByteArrayInputStream(Files.readAllBytes(file)));

    assertThat(loaded.name()).isEqualTo("org.alarmgate.fhir");
    assertThat(
            loaded.listResources(
                "CapabilityStatement", "StructureDefinition", "CodeSystem", "ValueSet"))
        .hasSameSizeAs(definitions());
    assertThat(loaded.list("example"))
        .isNotEmpty()
        .allSatisfy(
            name ->
                assertThat(errors(new String(loaded.load("example", name).readAllBytes(), UTF_8)))
                    .isEmpty());
  }
}
