package dev.lintel.ui.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Node;
import dev.lintel.testing.Screen;
import dev.lintel.testing.User;
import org.junit.jupiter.api.Test;

/** Tasks that change the whole installation, which therefore is their own. */
class InstallationTasksTest {
  @Test
  void anAdminUnlocksSomeoneWithdrawsAKeyAndPublishesTerms() {
    try (Installation installation = new Installation().with("LINTEL_LOCK_AFTER_FAILURES", "1")) {
      Node node = installation.start();
      String console = node.issuer() + "/admin";
      Browser admin = node.browser();
      User staff = User.fresh();
      node.apply(staff.manifest("platform_role: admin"));
      admin.open(console).signIn(staff);
      App shop = node.app("shop");
      Api ops = Api.admin(node);
      User user = node.user();
      String route = "/users/" + shop.signIn(user).userId();

      shop.open(node.browser()).signIn(user.email(), "wrong");
      assertThat(ops.get(route).at("/locked").asBoolean()).isTrue();
      admin.open(console + route).submitTo("/unlock");
      assertThat(ops.get(route).at("/locked").asBoolean()).isFalse();

      Screen question = admin.open(console + "/keys").follow("A key has leaked");
      ops.get("/keys").expect(200);
      assertThat(ConsoleTest.send(question).text()).contains("withdrawn");
      ops.get("/keys").expect(401);

      ConsoleTest.send(
          admin.open(console + "/legal-documents/-/new"),
          "title",
          "House rules",
          "type",
          "terms",
          "version",
          "1",
          "text",
          "Be kind.");
      assertThat(shop.open(node.browser()).signIn(user).text()).contains("House rules");
    }
  }
}
