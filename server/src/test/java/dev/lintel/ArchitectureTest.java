package dev.lintel;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** From the ground up. A group uses only those that come before it. */
  private static final List<String> GROUPS =
      List.of(
          "base",
          "directory",
          "trail",
          "federation",
          "provisioning",
          "authn",
          "protocol",
          "ui",
          "app");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(
              location -> !location.contains("/standins/") && !location.contains("/lintel/keys/"))
          .importPackages("dev.lintel");

  @Test
  void everyClassIsInAGroup() {
    assertThat(
            CLASSES.stream()
                .map(JavaClass::getPackageName)
                .filter(name -> !name.equals("dev.lintel"))
                .map(name -> name.split("\\.")[2])
                .distinct())
        .containsExactlyInAnyOrderElementsOf(GROUPS);
  }

  @Test
  void aGroupUsesOnlyThoseBeforeIt() {
    List<String> packages = GROUPS.stream().map(group -> "dev.lintel." + group + "..").toList();
    for (int i = 1; i < packages.size(); i++) {
      noClasses()
          .that()
          .resideInAPackage(packages.get(i - 1))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages.subList(i, packages.size()).toArray(String[]::new))
          .check(CLASSES);
    }
  }

  @Test
  void theFeaturesWithinAGroupFormNoCycle() {
    for (String group : GROUPS.subList(1, GROUPS.size())) {
      SlicesRuleDefinition.slices()
          .matching("dev.lintel." + group + ".(*)..")
          .should()
          .beFreeOfCycles()
          .check(CLASSES);
    }
  }

  @Test
  void timeComesFromTheInjectedClock() {
    noClasses()
        .should()
        .callMethod(Instant.class, "now")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .check(CLASSES);
  }

  @Test
  void nothingOpensAnHttpSession() {
    noClasses().should().dependOnClassesThat().haveSimpleName("HttpSession").check(CLASSES);
  }
}
