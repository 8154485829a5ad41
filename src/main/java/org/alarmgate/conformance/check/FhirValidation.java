package org.alarmgate.conformance.check;

import ca.uhn.fhir.context.FhirContext;
import ca.uhn.fhir.context.support.DefaultProfileValidationSupport;
import ca.uhn.fhir.parser.DataFormatException;
import ca.uhn.fhir.validation.FhirValidator;
import ca.uhn.fhir.validation.ResultSeverityEnum;
import ca.uhn.fhir.validation.SingleValidationMessage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.TextFiles;
import org.hl7.fhir.common.hapi.validation.support.CommonCodeSystemsTerminologyService;
import org.hl7.fhir.common.hapi.validation.support.InMemoryTerminologyServerValidationSupport;
import org.hl7.fhir.common.hapi.validation.support.PrePopulatedValidationSupport;
import org.hl7.fhir.common.hapi.validation.support.SnapshotGeneratingValidationSupport;
import org.hl7.fhir.common.hapi.validation.support.ValidationSupportChain;
import org.hl7.fhir.common.hapi.validation.validator.FhirInstanceValidator;
import org.hl7.fhir.r5.utils.validation.constants.BestPracticeWarningLevel;

/** HAPI's R4 validator, offline, with the kit's profiles. No other class of the kit loads HAPI. */
final class FhirValidation {
  /** What the validator says of one element. */
  record Issue(boolean error, String path, String text) {}

  /** Loading takes about 10 s, so it is done once in a process. */
  private static final Map<Path, FhirValidation> LOADED = new ConcurrentHashMap<>();

  private final FhirValidator validator;

  private FhirValidation(Path profiles) {
    FhirContext context = FhirContext.forR4();
    PrePopulatedValidationSupport ours = new PrePopulatedValidationSupport(context);
    try (Stream<Path> files = Files.list(profiles)) {
      for (Path file :
          files.filter(f -> f.getFileName().toString().matches("[A-Z].*\\.json")).toList()) {
        ours.addResource(
            context.newJsonParser().parseResource(TextFiles.read(file, Splitter.MAX_BYTES)));
      }
    } catch (IOException | DataFormatException e) {
      throw new BadInputException(profiles + ": the profiles cannot be read (" + e + ")", e);
    }
    FhirInstanceValidator module =
        new FhirInstanceValidator(
            new ValidationSupportChain(
                new DefaultProfileValidationSupport(context),
                ours,
                new CommonCodeSystemsTerminologyService(context),
                new InMemoryTerminologyServerValidationSupport(context),
                new SnapshotGeneratingValidationSupport(context)));
    // Offline, another guide's profile or extension is unknown, which is not the sender's fault.
    module.setAnyExtensionsAllowed(true);
    module.setErrorForUnknownProfiles(false);
    module.setBestPracticeWarningLevel(BestPracticeWarningLevel.Ignore);
    validator = context.newValidator().registerValidatorModule(module);
  }

  static FhirValidation of(Path profiles) {
    return LOADED.computeIfAbsent(profiles.toAbsolutePath(), FhirValidation::new);
  }

  List<Issue> validate(String resource) {
    try {
      return validator.validateWithResult(resource).getMessages().stream()
          .filter(message -> message.getSeverity() != ResultSeverityEnum.INFORMATION)
          .filter(message -> !isForLackOfNetwork(message))
          .map(FhirValidation::issue)
          .toList();
    } catch (RuntimeException e) {
      return List.of(
          new Issue(
              true, "", "the validator could not read it (" + e.getClass().getSimpleName() + ")"));
    }
  }

  /**
   * It has no copy of MDC or LOINC and says so of every code, and names a missing profile twice.
   */
  private static boolean isForLackOfNetwork(SingleValidationMessage message) {
    return message.getSeverity() == ResultSeverityEnum.WARNING
        && (message.getMessage().contains("CodeSystem is unknown")
            || message.getMessage().contains("Failed to retrieve profile"));
  }

  private static Issue issue(SingleValidationMessage message) {
    boolean unknownProfile =
        String.valueOf(message.getMessageId()).matches("(?i)Validation_VAL_Profile_Unknown.*");
    return new Issue(
        message.getSeverity() != ResultSeverityEnum.WARNING && !unknownProfile,
        // The path quotes resources' ids in comments.
        Objects.requireNonNullElse(message.getLocationString(), "").replaceAll("/\\*.*?\\*/", ""),
        message.getMessage());
  }
}
