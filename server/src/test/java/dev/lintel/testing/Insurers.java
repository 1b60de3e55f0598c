package dev.lintel.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.jwk.JWKSet;
import dev.lintel.base.input.Json;
import dev.lintel.federation.gematik.RelyingParty;
import dev.lintel.standins.federation.Federation;
import java.util.function.Supplier;

/** Joins a Lintel to the stand-in federation, and acts on its insurers' pages. */
public final class Insurers {
  private Insurers() {}

  /** With further keys in YAML's flow style. */
  public static void enrol(Node node, Federation federation, String key, String more) {
    add(node, federation, key, more);
    RelyingParty party = node.application().service(RelyingParty.class);
    register(node, federation, key, () -> party.enrolment(key).orElseThrow().statementKeys());
  }

  /** Adds the provider, of which the master then knows nothing. */
  public static void add(Node node, Federation federation, String key, String more) {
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
  }

  public static void register(Node node, Federation federation, String key, Supplier<JWKSet> keys) {
    RelyingParty.Enrolment enrolment =
        node.application().service(RelyingParty.class).enrolment(key).orElseThrow();
    federation.register(enrolment.entityUrl(), keys, enrolment.scopes(), enrolment.redirectUris());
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
