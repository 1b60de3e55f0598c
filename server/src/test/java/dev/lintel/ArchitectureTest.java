package dev.lintel;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.lintel.platform.Formats;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** From the ground up: each package, and those above it in this list that it may use. */
  private static final String DECLARED =
      """
      keys:
      standins:
      platform: keys
      embedded: keys platform
      web:      keys platform
      events:   platform
      api:      platform web events
      messaging: keys platform web events api
      access: platform events api
      tenants: platform web events api access
      accounts: keys platform events api messaging access
      clients: keys platform events api access tenants
      members: platform events api access tenants accounts
      apikeys: keys platform events api access tenants clients
      invitations: keys platform events api messaging tenants accounts clients members apikeys
      imports: platform events api access accounts members invitations
      pubsub: platform
      audit: keys platform events api tenants pubsub
      figures: platform events api
      evaluation: platform events api access tenants members
      legal: platform events api accounts
      outbound: platform
      webhooks: keys platform events api tenants pubsub outbound
      providers: keys platform events api tenants accounts clients outbound
      gematik: keys platform events accounts outbound providers
      upstream: keys platform web events accounts clients outbound providers gematik members tenants
      activation: keys platform events api tenants accounts clients members invitations
      sessions: keys platform web events api tenants accounts clients members activation access providers
      people: platform events api access tenants accounts members sessions
      signing: keys platform events api clients
      proofs: platform api clients sessions outbound providers
      logout: platform events clients sessions signing outbound
      registration: keys platform web events api clients outbound providers proofs
      signin: keys platform web events messaging tenants accounts clients members invitations legal sessions providers upstream activation api access
      account: platform web events api messaging tenants accounts clients members invitations legal sessions signin providers activation
      oauth: keys platform web events api access tenants accounts clients members apikeys sessions signing signin providers upstream activation webhooks figures proofs logout
      manifest: keys platform events api access tenants accounts clients members legal providers
      console: keys platform web events api access tenants accounts clients members sessions signin manifest
      home:     platform web manifest
      cli:      keys platform embedded events messaging signing manifest home providers gematik standins audit console
      """;

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("/standins/"))
          .importPackages("dev.lintel");

  @Test
  void packagesUseExactlyWhatIsDeclaredAndSoFormNoCycle() {
    Map<String, Set<String>> declared = new LinkedHashMap<>();
    for (String line : DECLARED.lines().toList()) {
      String[] parts = line.split(":", -1);
      assertThat(Formats.words(parts[1])).as(line).isSubsetOf(declared.keySet());
      declared.put(parts[0], Formats.words(parts[1]));
    }

    Map<String, Set<String>> actual = new TreeMap<>();
    for (JavaClass type : CLASSES) {
      Set<String> used = actual.computeIfAbsent(feature(type), name -> new TreeSet<>());
      type.getDirectDependenciesFromSelf().stream()
          .map(dependency -> feature(dependency.getTargetClass().getBaseComponentType()))
          .filter(name -> !name.isEmpty() && !name.equals(feature(type)))
          .forEach(used::add);
    }
    actual.remove("");
    actual.put("standins", Set.of());

    assertThat(actual.keySet()).containsExactlyInAnyOrderElementsOf(declared.keySet());
    assertThat(actual)
        .allSatisfy(
            (name, used) ->
                assertThat(used).as(name).containsExactlyInAnyOrderElementsOf(declared.get(name)));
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

  private static String feature(JavaClass type) {
    String[] parts = type.getPackageName().split("\\.");
    return type.getPackageName().startsWith("dev.lintel.") ? parts[2] : "";
  }
}
