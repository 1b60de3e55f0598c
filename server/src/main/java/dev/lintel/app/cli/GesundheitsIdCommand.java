package dev.lintel.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.JWK;
import dev.lintel.base.input.OperatorError;
import dev.lintel.federation.connections.Federation;
import dev.lintel.federation.gematik.RelyingParty;
import java.util.Base64;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "gesundheitsid",
    description = "Print what gematik's registration asks for. It needs LINTEL_ISSUER.")
final class GesundheitsIdCommand implements Callable<Integer> {
  @Mixin Target target = new Target();

  @Parameters(
      paramLabel = "KEY",
      arity = "0..1",
      description = "The provider's key (gesundheitsid).")
  String key = "gesundheitsid";

  @Override
  public Integer call() throws JOSEException {
    try (Lifetime lifetime = new Lifetime()) {
      RelyingParty.Enrolment party =
          target
              .application(lifetime, Application.Task.WRITE)
              .service(RelyingParty.class)
              .enrolment(key)
              .orElseThrow(
                  () ->
                      new OperatorError(
                          "No provider of type gesundheitsid has the key \"" + key + "\"."));
      Federation federation = party.federation();
      line("Federation master", federation.masterUrl());
      line("Entity URL (iss)", party.entityUrl());
      line("Organisation", federation.organizationName());
      line("Service", federation.clientName());
      line("Contacts", String.join(" ", federation.contacts()));
      line("Scopes", String.join(" ", party.scopes()));
      party.redirectUris().forEach(uri -> line("Redirect URI", uri));
      for (JWK publicKey : party.statementKeys().getKeys()) {
        System.out.println();
        line(
            publicKey.equals(party.statementKeys().getKeys().get(0))
                ? "Signing key (kid)"
                : "Other key (kid)",
            publicKey.getKeyID());
        line("As a JWK", publicKey.toJSONString());
        String pem =
            Base64.getMimeEncoder(64, "\n".getBytes(UTF_8))
                .encodeToString(publicKey.toECKey().toPublicKey().getEncoded());
        System.out.println("-----BEGIN PUBLIC KEY-----\n" + pem + "\n-----END PUBLIC KEY-----");
      }
    }
    return 0;
  }

  private static void line(String label, String value) {
    System.out.printf("%-18s %s%n", label, value);
  }
}
