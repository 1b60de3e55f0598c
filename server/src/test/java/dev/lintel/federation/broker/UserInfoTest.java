package dev.lintel.federation.broker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.testing.UpstreamTest;
import dev.lintel.testing.User;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What a provider says outside its ID token, and what the operator may say in its place. */
class UserInfoTest extends UpstreamTest {
  private static final String AUTHORITY = "authoritative_domains: [example.com]";

  private final User kim = User.fresh();
  private UUID own;

  @BeforeEach
  void addPerson() {
    node.apply(kim.manifest(""));
    own = shop.signIn(kim).userId();
  }

  private UUID account(Object... claims) {
    return shop.tokens(upstream.signIn(leave(), claims)).userId();
  }

  /** ADFS answers MSIS9921, and names people in upn. */
  @Test
  void aRefusalAtUserInfoLeavesTheIdTokenStanding() {
    node.apply(
        upstream.manifest(key, "oidc", AUTHORITY + ", trust_email: true, claims: {email: upn}"));
    upstream.userInfoStatus = 401;

    assertThat(account("upn", kim.email())).isEqualTo(own);
  }

  /** Okta's ID token has the address and the name. */
  @Test
  void userInfoIsAskedForTheVerificationAlone() {
    node.apply(upstream.manifest(key, "oidc", AUTHORITY));
    upstream.userInfo = Map.of("email", "other@example.com", "email_verified", true);
    assertThat(account("email", kim.email(), "given_name", "Kim")).isNotEqualTo(own);

    upstream.userInfo = Map.of("email", kim.email(), "email_verified", true);
    assertThat(account("email", kim.email(), "given_name", "Kim")).isEqualTo(own);
  }

  @Test
  void anOutageThereFailsTheSignInOnlyIfItCouldChangeWhoseAccountItIs() {
    node.apply(upstream.manifest(key, "oidc", AUTHORITY + ", trust_email: true"));
    upstream.userInfoStatus = 503;

    assertSetBack(upstream.signIn(leave(), "given_name", "Kim"), "cannot be reached");
    assertSetBack(upstream.signIn(leave(), "email", kim.email()), "cannot be reached");
    assertThat(account("email", key + "@example.net")).isNotEqualTo(own);
    assertThat(account("sub", key, "email", kim.email(), "email_verified", true)).isEqualTo(own);
    assertThat(account("sub", key, "email", kim.email())).as("once they are linked").isEqualTo(own);
  }

  @Test
  void trustHoldsOnlyInsideTheDomainsAndNotAgainstTheProvidersWord() {
    assertThatThrownBy(() -> node.apply(upstream.manifest(key, "oidc", "trust_email: true")))
        .hasMessageContaining("authoritative_domains");
    node.apply(
        upstream.manifest(key, "oidc", "trust_email: true, authoritative_domains: [example.net]"));
    assertThat(account("email", kim.email())).isNotEqualTo(own);

    node.apply(upstream.manifest(key, "oidc", AUTHORITY + ", trust_email: true"));
    assertThat(account("email", kim.email(), "email_verified", false)).isNotEqualTo(own);
    assertThat(account("email", kim.email(), "email_verified", 0)).isNotEqualTo(own);
    upstream.userInfo = Map.of("email", kim.email(), "email_verified", false);
    assertThat(account("email", kim.email())).isNotEqualTo(own);
    upstream.userInfo = Map.of("email", kim.email());
    assertThat(account("email_verified", false)).isNotEqualTo(own);
    upstream.userInfo = Map.of();
    assertThat(account("email", kim.email())).isEqualTo(own);
  }

  @Test
  void amrCountsOnlyIfTheOperatorSaysSo() {
    node.apply(upstream.manifest(key, "oidc", ""));
    assertThat(shop.tokens(upstream.signIn(leave(), "amr", List.of("mfa"))).idClaims())
        .containsEntry("acr", "1");

    node.apply(upstream.manifest(key, "oidc", "trust_mfa: true"));
    assertThat(shop.tokens(upstream.signIn(leave(), "amr", List.of("mfa"))).idClaims())
        .containsEntry("acr", "2");
  }
}
