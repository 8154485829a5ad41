package org.alarmgate;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the rings of docs/architecture.md. */
class ArchitectureTest {
  private static final List<String> CORE =
      List.of("alarm", "signal", "features", "feed", "policy", "paging", "limits");
  private static final List<String> ADAPTERS =
      List.of("hl7", "fhir", "wctp", "wfdb", "model", "motion", "ledger", "config");
  private static final List<String> ASSEMBLY = List.of("gateway", "camel");
  private static final List<String> FRONT =
      List.of("cli", "training", "simulator", "conformance", "console");

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(location -> !location.contains("test-classes"))
          .importPackages("org.alarmgate");

  @Test
  void everyClassIsInARing() {
    classes()
        .should()
        .resideInAnyPackage(
            packages(Stream.of(CORE, ADAPTERS, ASSEMBLY, FRONT).flatMap(List::stream)))
        .check(PRODUCT);
  }

  @Test
  void coreUsesOnlyTheJdkAndNumericLibraries() {
    String[] allowed =
        Stream.concat(
                Arrays.stream(packages(CORE.stream())),
                Stream.of(
                    "java..", "org.jspecify..", "org.jtransforms..", "org.apache.commons.math3.."))
            .toArray(String[]::new);
    classes()
        .that()
        .resideInAnyPackage(packages(CORE.stream()))
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(allowed)
        .check(PRODUCT);
    noClasses()
        .that()
        .resideInAnyPackage(packages(CORE.stream()))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("java.sql..")
        .check(PRODUCT);
  }

  @Test
  void coreReadsNoClock() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(CORE.stream()))
        .should()
        .callMethodWhere(
            com.tngtech.archunit.base.DescribedPredicate.describe(
                "a clock",
                call ->
                    call.getTargetOwner().getName().startsWith("java.")
                        && call.getName()
                            .matches("now|currentTimeMillis|nanoTime|systemUTC|systemDefaultZone")))
        .check(PRODUCT);
  }

  @Test
  void adaptersUseNeitherEachOtherNorTheRingsAbove() {
    for (String adapter : ADAPTERS) {
      Stream<String> others =
          Stream.of(ADAPTERS, ASSEMBLY, FRONT)
              .flatMap(List::stream)
              .filter(name -> !name.equals(adapter));
      noClasses()
          .that()
          .resideInAnyPackage(packages(Stream.of(adapter)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(others))
          .allowEmptyShould(true)
          .check(PRODUCT);
    }
  }

  @Test
  void onlyTheCommandLineUsesTheFront() {
    for (String front : FRONT) {
      noClasses()
          .that()
          .resideOutsideOfPackages(packages(Stream.of(front, "cli")))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(Stream.of(front)))
          .check(PRODUCT);
    }
  }

  @Test
  void onlyTheComponentAndTheCommandLineKnowCamel() {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages(Stream.of("camel", "cli")))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.camel..")
        .check(PRODUCT);
  }

  private static String[] packages(Stream<String> names) {
    return names.map(name -> "org.alarmgate." + name + "..").toArray(String[]::new);
  }
}
