package dev.lintel.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.JWK;
import dev.lintel.base.input.OperatorError;
import dev.lintel.base.recording.Actor;
import dev.lintel.federation.connections.Federation;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.gematik.FederationKeys;
import dev.lintel.federation.gematik.RelyingParty;
import dev.lintel.keys.FederationKey;
import dev.lintel.keys.FederationRing;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Base64;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "gesundheitsid",
    description =
        "Print what gematik's registration asks for, or replace the keys. It needs LINTEL_ISSUER.")
final class GesundheitsIdCommand implements Callable<Integer> {
  @Mixin Target target = new Target();

  @Parameters(
      paramLabel = "KEY",
      arity = "0..1",
      description = "The provider's key (gesundheitsid).")
  String key = "gesundheitsid";

  @Option(
      names = "--rotate",
      description = "Publish the next keys ahead of the schedule. Sign-ins go on.")
  boolean rotate;

  @Option(
      names = "--now",
      description =
          "With --rotate, in an emergency: destroy the keys. Sign-ins fail until gematik and the insurers have the new ones.")
  boolean now;

  @Option(
      names = "--purpose",
      paramLabel = "statement|tls|decryption",
      split = ",",
      description = "With --rotate: only these keys.")
  List<FederationKey.Purpose> purposes = new ArrayList<>();

  @Override
  public Integer call() throws JOSEException {
    if (!rotate && (now || !purposes.isEmpty())) {
      throw new OperatorError("--now and --purpose need --rotate.");
    }
    try (Lifetime lifetime = new Lifetime()) {
      Application application = target.application(lifetime, Application.Task.WRITE);
      if (rotate) {
        replaceKeys(application.service(FederationKeys.class), enrolment(application).provider());
      }
      RelyingParty.Enrolment party = enrolment(application);
      Federation federation = requireNonNull(party.provider().federation());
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

  private RelyingParty.Enrolment enrolment(Application application) {
    return application
        .service(RelyingParty.class)
        .enrolment(key)
        .orElseThrow(
            () ->
                new OperatorError(
                    "No provider of type gesundheitsid has the key \"" + key + "\"."));
  }

  private void replaceKeys(FederationKeys keys, Provider provider) {
    Set<FederationKey.Purpose> chosen =
        purposes.isEmpty() ? EnumSet.allOf(FederationKey.Purpose.class) : EnumSet.copyOf(purposes);
    FederationRing ring = keys.rotate(provider, chosen, now, Actor.OPERATOR);
    for (FederationKey.Purpose purpose : chosen) {
      line(
          purpose.name().toLowerCase(Locale.ROOT),
          ring.next(purpose)
              .map(
                  next ->
                      next.kid()
                          + " is used from "
                          + next.readyAt().truncatedTo(ChronoUnit.SECONDS))
              .orElseGet(() -> ring.current(purpose).kid() + " is in use"));
    }
    if (chosen.contains(FederationKey.Purpose.STATEMENT)) {
      System.out.println(
          now
              ? "Sign-ins fail until gematik has registered the key below. Tell gematik at once, and have the earlier keys removed."
              : "Have gematik register the new statement key below before it is used.");
    }
    if (now) {
      System.out.println("An insurer may go on with the earlier keys for up to 24 hours.");
    }
    System.out.println();
  }

  private static void line(String label, String value) {
    System.out.printf("%-18s %s%n", label, value);
  }
}
