package dev.lintel.federation.broker;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Screen;
import dev.lintel.testing.UpstreamTest;
import dev.lintel.testing.User;
import org.junit.jupiter.api.Test;

class DomainSpellingsTest extends UpstreamTest {
  private Screen arriveAt(User user, String domain) {
    node.apply(user.manifest("").replace("example.com", domain));
    return upstream.signIn(
        leave(), "email", user.username() + "@" + domain, "email_verified", true);
  }

  @Test
  void anAuthorityHasBothSpellingsOfItsDomainsAndNoLookAlike() {
    node.apply(
        upstream.manifest(
            key, "oidc", "authoritative_domains: [straße.example, xn--bcher-kva.example]"));

    assertThat(arriveAt(User.fresh(), "xn--strae-oqa.example").result()).containsKey("code");
    assertThat(arriveAt(User.fresh(), "bücher.example").result()).containsKey("code");
    assertThat(arriveAt(User.fresh(), "strasse.example").text())
        .contains("There is already an account");
  }

  @Test
  void anAuthorityOpensTheAccountWithTheOtherSpelling() {
    node.apply(upstream.manifest(key, "oidc", "authoritative_domains: [bücher.example]"));
    User user = User.fresh();
    node.apply(user.manifest("").replace("example.com", "bücher.example"));

    String encoded = user.username() + "@xn--bcher-kva.example";
    Screen end = upstream.signIn(leave(), "email", encoded, "email_verified", true);

    assertThat(shop.tokens(end).userId())
        .isEqualTo(shop.tokens(shop.open(browser).signIn(encoded, user.password())).userId());
  }

  @Test
  void soHasAHostedDomain() {
    node.apply(upstream.manifest(key, "google", "hosted_domains: [straße.example]"));

    assertThat(upstream.signIn(leave(), "hd", "xn--strae-oqa.example").result())
        .containsKey("code");
    assertThat(upstream.lastRequest).containsEntry("hd", "xn--strae-oqa.example");
    assertSetBack(upstream.signIn(leave(), "hd", "strasse.example"), "does not belong");
  }
}
