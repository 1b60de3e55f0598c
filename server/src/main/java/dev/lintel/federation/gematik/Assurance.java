package dev.lintel.federation.gematik;

import dev.lintel.federation.connections.ProviderCalls;
import dev.lintel.federation.connections.UpstreamFailure;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Judges how someone proved who they are to their insurer (A_28484). */
final class Assurance {
  static final String HIGH = "gematik-ehealth-loa-high";
  static final String SUBSTANTIAL = "gematik-ehealth-loa-substantial";

  /**
   * An insurer does not say how old a silent sign-in is, so it counts as too old for anything that
   * needs a fresh one.
   */
  static final Duration SILENT_AGE = Duration.ofDays(1);

  private static final String AUTH = "urn:telematik:auth:";

  private final JsonNode claims;
  private final boolean firstVersion;
  private final List<String> amr;

  Assurance(JsonNode claims, String version) {
    this.claims = claims;
    this.firstVersion = version.equals("1.0.0");
    this.amr =
        ProviderCalls.texts(claims.path("amr")).stream()
            .filter(value -> value.matches(AUTH + "[\\w:]{1,40}"))
            .distinct()
            .limit(10)
            .toList();
  }

  void require(String wanted, boolean freshProof) {
    String acr = claims.path("acr").stringValue("");
    boolean high = acr.equals(HIGH) && !amr.contains(AUTH + "mEW");
    if (amr.isEmpty() || !(high || acr.equals(SUBSTANTIAL))) {
      throw UpstreamFailure.wrong(
          "The ID token has the acr " + claims.path("acr") + " with the amr " + claims.path("amr"));
    } else if (!high && !wanted.equals("substantial") && !(wanted.equals("high") && hasConsent())) {
      throw new UpstreamFailure(
          "level",
          "The level is substantial "
              + (hasConsent() ? "with" : "without")
              + " consent, and the entry needs "
              + wanted);
    } else if (freshProof && isSilent()) {
      throw UpstreamFailure.wrong("The insurer used single sign-on in spite of prompt=login");
    }
  }

  boolean isGuest() {
    return amr.contains(AUTH + "guest:eGK");
  }

  /** Both levels take two factors. */
  List<String> amr() {
    return Stream.concat(amr.stream(), Stream.of("mfa")).toList();
  }

  /** A_23202-02 and A_27593: with it, substantial must open what high does. */
  private boolean hasConsent() {
    return firstVersion
        ? amr.contains(AUTH + "mEW") || amr.contains(AUTH + "sso")
        : ProviderCalls.texts(claims.path(AUTH + "consent")).contains("loa-substantial");
  }

  boolean isSilent() {
    return firstVersion
        ? amr.contains(AUTH + "sso")
        : ProviderCalls.texts(claims.path(AUTH + "interactive")).contains("silent");
  }
}
