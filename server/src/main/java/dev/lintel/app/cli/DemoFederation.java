package dev.lintel.app.cli;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.federation.gematik.RelyingParty;
import dev.lintel.provisioning.manifest.Manifest;
import dev.lintel.provisioning.manifest.Manifests;
import dev.lintel.standins.federation.Federation;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import java.util.Set;

/** Made-up insurers on loopback, for {@code dev} alone. Anyone can be anyone there. */
final class DemoFederation {
  private static final String KEY = "gesundheitsid-demo";
  private static final String MANIFEST =
      """
      providers:
        - key: gesundheitsid-demo
          type: gesundheitsid
          name: GesundheitsID (demo)
          organization_name: Lintel Demo
          contacts: [support@example.com]
          federation_master: ${MASTER}
          federation_master_keys: ${KEYS}
          trusted_certificates: ${CERTIFICATE}
      """;

  private DemoFederation() {}

  /** Returns whether it was started: with the demo data, or in a folder that has had them. */
  static boolean start(Settings settings, boolean demo, Application application, Lifetime lifetime)
      throws IOException {
    Path portFile = settings.get(Setting.DATA).resolve("demo-federation.port");
    String host = URI.create(settings.get(Setting.ISSUER).origin()).getHost();
    if (!(demo || Files.exists(portFile))
        || !Set.of("localhost", "127.0.0.1", "[::1]").contains(host)) {
      return false;
    }
    Federation federation = lifetime.hold(listen(portFile));
    Files.writeString(portFile, federation.port() + "\n");
    application
        .service(Manifests.class)
        .apply(
            Manifest.parse(
                "demo federation",
                MANIFEST,
                Map.of(
                    "MASTER",
                    federation.masterUrl(),
                    "KEYS",
                    federation.masterKeys(),
                    "CERTIFICATE",
                    federation.certificatePem())));
    RelyingParty party = application.service(RelyingParty.class);
    RelyingParty.Enrolment enrolment = party.enrolment(KEY).orElseThrow();
    federation.register(
        enrolment.entityUrl(),
        () -> party.enrolment(KEY).orElse(enrolment).statementKeys(),
        enrolment.scopes(),
        enrolment.redirectUris());
    return true;
  }

  /**
   * On its last port if that is free, since the port is part of each insurer's issuer, and so of
   * its people's identity.
   */
  private static Federation listen(Path portFile) throws IOException {
    try {
      return new Federation(
          Clock.systemUTC(), Integer.parseInt(Files.readString(portFile).strip()));
    } catch (IOException | IllegalArgumentException e) {
      return new Federation(Clock.systemUTC(), 0);
    }
  }
}
