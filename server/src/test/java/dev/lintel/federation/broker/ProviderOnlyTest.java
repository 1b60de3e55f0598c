package dev.lintel.federation.broker;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.AuthenticatorApp;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.UpstreamTest;
import dev.lintel.testing.User;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A tenant that allows nothing but its provider. */
class ProviderOnlyTest extends UpstreamTest {
  private final Organisation tenant = Organisation.create(node);
  private final User user = node.user("{tenant: %s, roles: [owner]}".formatted(tenant.slug()));

  @BeforeEach
  void provider() {
    node.apply(
        upstream.manifest(
            key, "oidc", "show_button: false, tenants: [%s]".formatted(tenant.slug())));
  }

  @Test
  void itsPageShowsOnlyTheProviderAndAMailedCodeStillProvesTheAccount() {
    allowOnlyTheProvider(Api.admin(node)).expect(200);

    Screen page = shop.open(browser, "tenant", tenant.slug());

    assertThat(page.text()).doesNotContain("Password", "passkey", "code by mail");
    Tokens tokens = shop.tokens(byCode(arrive(page.choose("provider", key), true), user.email()));
    assertThat(tokens.accessClaims())
        .containsEntry("tenant", tenant.slug())
        .containsEntry("login_method", key);
    assertThat(shop.tokens(arrive(leave(), true)).userId()).isEqualTo(tokens.userId());
  }

  @Test
  void theProofIncludesTheSecondFactorWhichIsThenNotAskedForAgain() {
    Screen setup = account(node.browser(), "/authenticator").signIn(user);
    setup.submit("code", AuthenticatorApp.from(setup).code(clock.instant()));
    clock.advanceSeconds(60);
    allowOnlyTheProvider(Api.admin(node)).expect(200);

    Screen asked = arrive(leave(), true).signIn(user);

    assertThat(database.count("identities where subject = ?", key)).isZero();
    assertThat(
            shop.tokens(asked.submit("code", AuthenticatorApp.from(setup).code(clock.instant())))
                .idClaims())
        .containsEntry("login_method", key)
        .containsEntry("acr", "2");
  }

  @Test
  void someoneWhoIsSentThereFromTheirPasswordGetsNoSecondAccount() {
    allowOnlyTheProvider(Api.admin(node)).expect(200);

    Screen sent = shop.open(browser).signIn(user);

    assertThat(shop.tokens(arrive(sent.choose("provider", key), false).signIn(user)).accessClaims())
        .containsEntry("tenant", tenant.slug());
  }

  @Test
  void aPolicyThatWouldLockOutWhoeverSavesItIsRefusedUntilTheyHaveTriedIt() {
    Api byPassword = tenant.signIn(user).api();

    assertThat(allowOnlyTheProvider(byPassword).outcome()).isEqualTo("409 would_lock_out");
    assertThat(
            byPassword
                .post("/me/tenants", "{'slug': 'shut-%s', 'login_methods': ['passkey']}", key)
                .outcome())
        .isEqualTo("409 would_lock_out");

    App office = node.app("office");
    Api byProvider =
        new Api(
            node,
            office
                .tokens(
                    arrive(office.open(browser, "provider", key, "scope", "lintel:admin"), true)
                        .signIn(user))
                .access());
    assertThat(byProvider.patch(tenant.route(), "{'require_second_factor': true}").outcome())
        .isEqualTo("409 would_lock_out");
    allowOnlyTheProvider(byProvider).expect(200);
  }

  private Reply allowOnlyTheProvider(Api api) {
    return api.patch(tenant.route(), "{'login_methods': ['provider:%s']}", key);
  }

  private Screen arrive(Screen leaving, boolean verified) {
    return upstream.signIn(leaving, "sub", key, "email", user.email(), "email_verified", verified);
  }
}
