package dev.lintel.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.base.input.Json;
import dev.lintel.federation.gematik.RelyingParty;
import dev.lintel.standins.federation.Federation;

/** Joins a Lintel to the stand-in federation, and acts on its insurers' pages. */
public final class Insurers {
  private Insurers() {}

  /** With further keys in YAML's flow style. */
  public static void enrol(Node node, Federation federation, String key, String more) {
    node.apply(
        """
        providers:
          - {key: %s, type: gesundheitsid, organization_name: Test GmbH, contacts: [help@example.com],
             federation_master: "%s", federation_master_keys: %s, trusted_certificates: %s, %s}
        """
            .formatted(
                key,
                federation.masterUrl(),
                Json.write(federation.masterKeys()),
                Json.write(federation.certificatePem()),
                more));
    RelyingParty party = node.application().service(RelyingParty.class);
    RelyingParty.Enrolment enrolment = party.enrolment(key).orElseThrow();
    federation.register(
        enrolment.entityUrl(),
        () -> party.enrolment(key).orElseThrow().statementKeys(),
        enrolment.scopes(),
        enrolment.redirectUris());
  }

  /** Returns where the insurer sends the person. */
  public static String callback(Screen leaving, String person) {
    assertThat(leaving.location()).as(leaving.text()).isNotNull();
    Screen page = new Screen(null, leaving.location(), Http.send("GET", leaving.location(), null));
    if (page.location() != null) {
      return page.location();
    }
    assertThat(page.html().text()).containsIgnoringCase("demo");
    return Http.send(
            "POST",
            page.url().replaceFirst("\\?.*", ""),
            Http.encode(Http.with(page.hiddenFields(), "person", person)))
        .header("Location");
  }

  public static Screen signIn(Screen leaving, String person) {
    return leaving.browser().open(callback(leaving, person));
  }
}
