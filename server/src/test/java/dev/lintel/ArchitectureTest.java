package dev.lintel;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Insert;
import dev.lintel.base.db.Row;
import dev.lintel.base.db.Where;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.ImportedAccounts;
import dev.lintel.provisioning.accounts.UserChanges;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.stereotype.Controller;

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

  /** SQL needs one of these types to run, so a controller without them holds none. */
  @Test
  void controllersLeaveTheDatabaseToServices() {
    noClasses()
        .that(describe("are controllers or nested in one", ArchitectureTest::isInController))
        .and()
        // Its job is to say whether the database answers.
        .doNotHaveSimpleName("Health")
        .should()
        .dependOnClassesThat(
            belongToAnyOf(Database.class, Where.class, Insert.class, Row.class)
                .or(
                    resideInAnyPackage(
                        "java.sql..",
                        "javax.sql..",
                        "org.springframework.jdbc..",
                        "org.springframework.data..")))
        .check(CLASSES);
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

  /** Whoever else brings a person in must use {@code Accounts.register}, which asks the hooks. */
  @Test
  void onlyTheOperatorsOwnDoorsMakeAnAccountWithoutTheHooks() throws IOException {
    assertThat(callersOf(Accounts.class, "save"))
        .containsOnly("Accounts", "FirstRunController", "UserChanges", "UserEntries");
    assertThat(callersOf(UserChanges.class, "create")).containsOnly("UsersApi");
    assertThat(callersOf(ImportedAccounts.class, "create")).containsOnly("Importer");
    Pattern insert = Pattern.compile("(?i)insert(\\s+into\\s+|\\(\")users\\b");
    List<String> inserting = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (insert.matcher(Files.readString(file)).find()) {
          inserting.add(file.getFileName().toString());
        }
      }
    }
    assertThat(inserting).containsOnly("Accounts.java", "ImportedAccounts.java");
  }

  @Test
  void nothingOpensAnHttpSession() {
    noClasses().should().dependOnClassesThat().haveSimpleName("HttpSession").check(CLASSES);
  }

  private static boolean isInController(JavaClass type) {
    return type.isMetaAnnotatedWith(Controller.class)
        || type.getEnclosingClass().filter(ArchitectureTest::isInController).isPresent();
  }

  private static Stream<String> callersOf(Class<?> type, String method) {
    return CLASSES.get(type).getAccessesToSelf().stream()
        .filter(access -> access.getName().equals(method))
        .map(access -> access.getOriginOwner().getSimpleName());
  }
}
