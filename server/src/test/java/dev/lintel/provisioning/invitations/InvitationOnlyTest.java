package dev.lintel.provisioning.invitations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Mailbox;
import dev.lintel.testing.Node;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.User;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** An installation where the operator allows less than in the shared one. */
class InvitationOnlyTest {
  @AutoClose private static final Mailbox mailbox = new Mailbox().start();

  @AutoClose
  private static final Installation installation =
      mailbox
          .configure(new Installation())
          .with("LINTEL_INVITATIONS_PER_HOUR", "3")
          .with("LINTEL_API_KEY_SCOPES", "orders, stock");

  private static final Node node = installation.start();

  private final Organisation tenant = Organisation.create(node);
  private final Api ops = Api.admin(node);
  private final App shop = node.app("shop");
  private final User guest = User.fresh();

  private Reply invite(User user) {
    return ops.post(tenant.route("/invitations"), "{'email': '%s'}", user.email());
  }

  @Test
  void onlyAnInvitedAddressGetsAnAccountAndWithItTheDefaultRoles() {
    ops.patch("/roles/subscriber", "{'default_at_registration': true}").expect(200);
    User stranger = User.fresh();
    invite(guest).expect(201);
    mailbox.next(guest.email());
    Function<User, Screen> askForCode =
        user -> shop.open(node.browser()).follow("code by mail").submit("email", user.email());

    Screen refused = askForCode.apply(stranger);
    Screen sent = askForCode.apply(guest);

    assertThat(refused.text().replace(stranger.email(), ""))
        .isEqualTo(sent.text().replace(guest.email(), ""));
    assertThat(
            shop.tokens(
                    sent.submit("code", mailbox.next(guest.email()).code())
                        .choose("decision", "allow"))
                .accessClaims())
        .containsEntry("roles", List.of("member", "subscriber"));
    assertThat(installation.database.count("messages where recipient = ?", stranger.email()))
        .isZero();
    assertThat(shop.open(node.browser()).text()).doesNotContain("Create an account");
    assertThat(shop.open(node.browser(), "prompt", "create").error()).isEqualTo("invalid_request");
  }

  @Test
  void withRegistrationOffEvenALinkMakesNoAccount() {
    invite(guest).expect(201);
    String link = mailbox.next(guest.email()).link();
    Screen form = node.browser().open(link);

    form.browser().via(installation.with("LINTEL_REGISTRATION", "off").start());

    assertThat(form.submit("decision", "allow", "password", "plinth marmalade 42").title())
        .isEqualTo("You need an account first");
    assertThat(ops.get("/users?email=" + guest.email()).each("id")).isEmpty();
  }

  @Test
  void sendingIsLimitedForEachTenantAndARefusalLeavesNoMember() {
    assertThat(Stream.generate(() -> invite(User.fresh()).outcome()).limit(4))
        .containsExactly("201", "201", "201", "429 rate_limited");

    assertThat(invite(guest).header("Retry-After")).isEqualTo("3600");
    assertThat(ops.get(tenant.route("/members")).each("email")).hasSize(3);
    ops.post(Organisation.create(node).route("/invitations"), "{'email': '%s'}", guest.email())
        .expect(201);
  }

  @Test
  void noOneFoundsATenantUnlessTheOperatorAllowsIt() {
    tenant.person("owner").api().post("/me/tenants", "{'slug': 'mine'}").expect(403);
  }

  @Test
  void theOperatorSaysWhichScopesApiKeysMayHave() {
    ops.post(tenant.route("/api-keys"), "{'scopes': ['orders']}").expect(201);
    ops.post(tenant.route("/api-keys"), "{'scopes': ['orders', 'billing']}").expect(400);
  }
}
