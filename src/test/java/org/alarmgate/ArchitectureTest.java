package org.alarmgate;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the rings of docs/architecture.md. */
class ArchitectureTest {
  private static final List<String> CORE =
      List.of("alarm", "signal", "features", "feed", "policy", "paging", "limits");
  private static final List<String> SHARED = List.of("support", "input");
  private static final List<String> ADAPTERS =
      List.of(
          "mllp", "hl7", "fhir", "wctp", "wfdb", "model", "motion", "ledger", "config", "hapi",
          "pdf", "serial", "capture");
  private static final List<String> ENGINE = List.of("gateway", "cluster");
  private static final List<String> PLUGIN = List.of("camel", "console", "spring");

  /** What pom.xml leaves out of the library jar. */
  static final List<String> APPLICATION =
      List.of("server", "cli", "bench", "conformance", "training", "simulator");

  private static final List<List<String>> RINGS =
      List.of(CORE, SHARED, ADAPTERS, ENGINE, PLUGIN, APPLICATION);

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(location -> !location.contains("test-classes"))
          .importPackages("org.alarmgate");

  @Test
  void everyClassIsInARing() {
    classes()
        .should()
        .resideInAnyPackage(packages(RINGS.stream().flatMap(List::stream)))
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
  void noRingUsesOneAboveIt() {
    for (int ring = 0; ring < RINGS.size() - 1; ring++) {
      forbid(RINGS.get(ring), RINGS.stream().skip(ring + 1).flatMap(List::stream).toList());
    }
  }

  @Test
  void adaptersDoNotUseEachOtherExceptThatMllpReadsAcks() {
    for (String adapter : ADAPTERS) {
      List<String> others = new ArrayList<>(ADAPTERS);
      others.remove(adapter);
      if (adapter.equals("mllp")) {
        others.remove("hl7");
        others.addAll(List.of("hl7.decode", "hl7.encode"));
      }
      forbid(List.of(adapter), others);
    }
    forbid(List.of("fhir.intake"), List.of("fhir.ehr"));
    forbid(List.of("fhir.ehr"), List.of("fhir.intake"));
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("org.alarmgate.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void engineClassesFormNoCycle() {
    SliceAssignment byFile =
        new SliceAssignment() {
          @Override
          public SliceIdentifier getIdentifierOf(JavaClass type) {
            return ENGINE.stream()
                    .anyMatch(name -> type.getName().startsWith("org.alarmgate." + name + "."))
                ? SliceIdentifier.of(type.getName().replaceFirst("\\$.*", ""))
                : SliceIdentifier.ignore();
          }

          @Override
          public String getDescription() {
            return "the engine's source files";
          }
        };
    slices().assignedFrom(byFile).should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void lifecycleNeedsNoLedgerAndNoOutbox() {
    forbid(
        List.of("gateway.lifecycle", "gateway.runtime"),
        List.of(
            "ledger",
            "gateway.delivery",
            "gateway.paging",
            "gateway.intake",
            "gateway.site",
            "gateway.supervision"));
  }

  @Test
  void oneNodeKnowsNothingOfACluster() {
    forbid(List.of("gateway", "console"), List.of("cluster", "ledger.cluster"));
  }

  @Test
  void onlyTheCommandLineUsesTheCommandsTrainingAndTheConformanceKit() {
    for (String part : List.of("cli", "training", "conformance", "bench")) {
      onlyUsedBy("org.alarmgate." + part + "..", part, "cli");
    }
    onlyUsedBy("org.alarmgate.simulator..", "simulator", "bench", "cli");
    onlyUsedBy("org.alarmgate.console..", "console", "server", "cli", "spring");
  }

  @Test
  void camelAndKafkaStayAtTheEdge() {
    onlyUsedBy("org.apache.camel..", "camel", "cluster.kafka", "server", "bench", "spring");
    onlyUsedBy("org.springframework..", "spring");
    onlyUsedBy("org.apache.kafka..", "cluster.kafka", "server.local");
  }

  @Test
  void everyPackageSaysWhatItDoes() {
    assertThat(PRODUCT.stream().map(JavaClass::getPackageName).distinct())
        .allSatisfy(
            name ->
                assertThat(Path.of("src/main/java", name.replace('.', '/'), "package-info.java"))
                    .content()
                    .startsWith("/**"));
  }

  private static void forbid(List<String> users, List<String> used) {
    noClasses()
        .that()
        .resideInAnyPackage(packages(users.stream()))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(packages(used.stream()))
        .check(PRODUCT);
  }

  private static void onlyUsedBy(String used, String... users) {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages(Stream.of(users)))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(used)
        .check(PRODUCT);
  }

  private static String[] packages(Stream<String> names) {
    return names.map(name -> "org.alarmgate." + name + "..").toArray(String[]::new);
  }
}
