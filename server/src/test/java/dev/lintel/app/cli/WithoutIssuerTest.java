package dev.lintel.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.base.config.Settings;
import dev.lintel.provisioning.manifest.Changeset;
import dev.lintel.provisioning.manifest.Manifest;
import dev.lintel.provisioning.manifest.Manifests;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Installation;
import dev.lintel.testing.OpenIdStandIn;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** The maintenance commands start only the beans that they need, and have no issuer. */
class WithoutIssuerTest {
  @Test
  void aManifestIsAppliedAndItsProviderChecked() {
    Installation installation = new Installation();
    installation.variables.remove("LINTEL_ISSUER");
    try (OpenIdStandIn upstream = new OpenIdStandIn(installation.clock);
        Application application =
            Application.forCommand(
                new Settings(installation.variables), installation.clock, Application.Task.WRITE)) {
      Function<String, Changeset> apply =
          text ->
              application
                  .service(Manifests.class)
                  .apply(Manifest.parse("m", text, Map.of("SECRET", Fixture.SECRET)));
      String right = upstream.manifest("corp", "oidc", "");

      assertThatThrownBy(
              () -> apply.apply(right.replace(upstream.issuer(), upstream.issuer() + "/")))
          .hasMessageContaining("without the slash");
      assertThat(apply.apply(right).changed()).containsExactly("provider corp");
    }
  }
}
