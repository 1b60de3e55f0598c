package dev.lintel.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.standins.Ports;
import dev.lintel.standins.kms.Fault;
import dev.lintel.testing.App;
import dev.lintel.testing.Http;
import dev.lintel.testing.Installation;
import dev.lintel.testing.TestKms;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class KeysIT extends CommandTest {
  @Test
  void anOperatorListsRotatesAndMovesBesideARunningServer() throws IOException {
    try (TestKms kms = new TestKms()) {
      Installation installation =
          kms.configure(Installation.withEmptyDatabase(), "local")
              .with("LINTEL_ISSUER", server.issuer());
      String serve = "serve --port " + port + " --manifest fixture.yaml";
      Launched first = lintel(installation.variables, serve).ready();
      App machine = server.app("machine");
      String old = machine.machineToken().tokens().access();

      assertThat(lintel(installation.variables, "keys list").ends(0))
          .hasLineCount(7)
          .containsPattern(
              "RS256 +signing +" + Tokens.part(old, 0).get("kid") + " +local +since .*, until ");
      assertThat(lintel(installation.variables, "keys rotate --algorithm es256").ends(0))
          .matches("ES256: will rotate at \\S+Z, when .*");
      assertThat(lintel(installation.variables, "keys rotate --all").ends(1))
          .contains("needs --now");
      assertThat(lintel(installation.variables, "keys rotate --now").ends(0))
          .contains("RS256: rotated", "ES256: rotated");
      Together.eventually("the server follows", () -> !machine.isActive(old));
      String token = machine.machineToken().tokens().access();

      String master = installation.variables.get("LINTEL_MASTER_KEY");
      kms.configure(installation, "kms");
      assertThat(
              lintel(
                      Http.with(installation.variables, "LINTEL_OLD_MASTER_KEY", master),
                      "keys move")
                  .ends(0))
          .startsWith("The keys are now held as kms (")
          .contains("Never destroy " + kms.wrapping + "/cryptoKeyVersions/1");
      first.close();
      lintel(installation.variables, serve).ready();

      assertThat(machine.isActive(token)).isTrue();
      Together.eventually(
          "all next keys are in KMS",
          () ->
              installation.database.count(
                      "signing_keys where state = 'published' and vault <> 'local'")
                  == 3);
      assertThat(lintel(installation.variables, "keys rotate --now").ends(0))
          .contains("RS256: rotated");
      Together.eventually("the server follows", () -> !machine.isActive(token));

      String signedInKms = machine.machineToken().tokens().access();
      kms.service.inject("*", Fault.DENIED, Integer.MAX_VALUE);
      assertThat(lintel(installation.variables, "keys rotate --now").ends(0))
          .as("an emergency needs no KMS")
          .contains("RS256: withdrew " + Tokens.part(signedInKms, 0).get("kid"));
      Together.eventually("the server follows", () -> !machine.isActive(signedInKms));
      assertThat(lintel(installation.variables, "serve --port " + Ports.next()).ends(1))
          .hasLineCount(1)
          .startsWith("Cloud KMS did not decrypt with " + kms.wrapping + ": PERMISSION_DENIED");
    }
  }
}
