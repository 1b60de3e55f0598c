package dev.lintel.trail.hooks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.base.db.Database;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Details;
import dev.lintel.testing.Api;
import dev.lintel.testing.HookService;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class RegistrationHookTest extends ServerTest {
  private static final String DENIED = "No account was created";

  @AutoClose private final HookService hook = new HookService("registration", node, otherNode);
  private final Api ops = Api.admin(node);
  private final User user = new User(User.fresh().username(), "plinth marmalade 42");

  private Screen passwordPage() {
    return shop.open(browser, "prompt", "create")
        .submit("email", user.email(), "given_name", "Kim")
        .submit("code", mailbox.next(user.email()).code());
  }

  private long accounts() {
    return database.count("users where email = ?", user.email());
  }

  @Test
  void itHearsOfAProvedAddressAndOfTheIdThatTheAccountGets() throws Exception {
    hook.allow("{'tier': 'gold'}");
    Screen page = passwordPage();
    assertThat(hook.receiver.calls).isEmpty();
    browser.clickingTwice(path -> {});

    Tokens tokens = shop.tokens(page.submit("password", user.password()));

    assertThat(hook.receiver.calls).hasSize(1);
    assertThat(hook.last().isSignedWith(hook.secret)).isTrue();
    assertThat(
            Stream.of(
                    "/type",
                    "/data/user/id",
                    "/data/user/email",
                    "/data/user/email_verified",
                    "/data/user/given_name",
                    "/data/client_id")
                .map(hook.last()::at))
        .containsExactly(
            "registration", tokens.userId().toString(), user.email(), "true", "Kim", "shop");
    assertThat(hook.last().body()).doesNotContain("marmalade");
    assertThat(tokens.accessClaims()).doesNotContainKey("tier");
    assertThat(ops.get("/audit-events?action=user.created&user_id=" + tokens.userId()).each("id"))
        .hasSize(1);
    shop.signIn(user);
    assertThat(hook.receiver.calls).hasSize(1);
  }

  @Test
  void aRefusalLeavesNothingAndAFailureCanBeTriedAgain() {
    hook.deny("Only for staff");
    Screen form = passwordPage();
    Screen refused = hook.holdingNoConnection(() -> form.submit("password", user.password()));

    assertThat(refused.reload().text()).contains(DENIED, "Only for staff");
    assertThat(refused.press("Back to Shop").error()).isEqualTo("access_denied");
    assertThat(
            ops.get("/audit-events?action=hook.denied&resource=" + hook.key).each("details/event"))
        .containsExactly("registration");
    hook.fail();
    Screen failed = refused.follow("Try again").submit("password", user.password());
    assertThat(failed.title()).isEqualTo("Your account could not be created yet");
    assertThat(accounts()).isZero();
    assertThat(isSignedIn()).isFalse();

    hook.allow("{}");
    shop.tokens(failed.follow("Try again").submit("password", user.password()));
    assertThat(accounts()).isOne();
  }

  @Test
  void aMailedCodeMakesNoAccountWithoutIt() {
    hook.deny("Only for staff");
    Screen form = shop.open(browser).follow("code by mail").submit("email", user.email());
    String code = mailbox.next(user.email()).code();

    Screen refused = hook.holdingNoConnection(() -> form.submit("code", code));

    assertThat(refused.text()).contains(DENIED, "Only for staff");
    assertThat(hook.last().at("/data/login_method")).isEqualTo("email_code");
    assertThat(accounts()).isZero();
    hook.allow("{}");
    shop.tokens(refused.follow("Try again").submit("code", code));
  }

  @Test
  void norDoesAnInvitationWhichStaysOpen() {
    Organisation tenant = Organisation.create(node);
    tenant
        .person("admin")
        .api()
        .post(tenant.route("/invitations"), "{'email': '%s'}", user.email())
        .expect(201);
    Screen form = browser.open(mailbox.next(user.email()).link());
    hook.deny("Only for staff");

    Screen refused = hook.holdingNoConnection(() -> form.submit("password", user.password()));

    assertThat(refused.text()).contains(DENIED, "Only for staff");
    assertThat(List.of(hook.last().at("/data/via"), hook.last().at("/data/tenant")))
        .containsExactly("invitation", tenant.slug());
    assertThat(accounts()).isZero();
    hook.allow("{}");
    refused.follow("Back to the invitation").submit("password", user.password());
    assertThat(shop.signIn(user).accessClaims()).containsEntry("tenant", tenant.slug());
  }

  @Test
  void theOperatorsOwnAccountsNeedNoHookAndATenantsImportMakesNone() {
    hook.fail();
    Organisation tenant = Organisation.create(node);
    Api admin = tenant.person("owner").api();
    String file = "email,password_hash\n" + user.email() + ",$2b$04$" + "a".repeat(53);

    ops.post("/users", "{'email': '%s'}", User.fresh().email()).expect(201);
    admin.post("/users", "{'email': '%s'}", user.email()).expect(403);
    admin.upload("POST", tenant.route("/imports"), file.getBytes(UTF_8), "text/csv").expect(403);

    assertThat(hook.receiver.calls).isEmpty();
  }

  @Test
  void aNewWayInThatForgetsTheHooksFailsEvenWhereThereAreNone() {
    hook.change("{'enabled': false}");
    Accounts accounts = node.application().service(Accounts.class);
    Database server = node.application().service(Database.class);

    assertThatThrownBy(
            () -> server.inTransaction(() -> accounts.register(user.email(), Details.NONE)))
        .hasMessageContaining("HookedTransactions");
    assertThat(accounts()).isZero();
  }
}
