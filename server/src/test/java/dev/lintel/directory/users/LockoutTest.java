package dev.lintel.directory.users;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Mailbox;
import dev.lintel.testing.Node;
import dev.lintel.testing.Together;
import dev.lintel.testing.User;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class LockoutTest {
  @Test
  void failuresInARowLockUntilAnAdministratorUnlocksAndOnlyTheOwnerIsTold() {
    try (Mailbox mailbox = new Mailbox().start();
        Installation installation =
            mailbox.configure(new Installation()).with("LINTEL_LOCK_AFTER_FAILURES", "2")) {
      Node node = installation.start();
      App shop = node.app("shop");
      User user = node.user();
      shop.open(node.browser()).signIn(user.email(), "wrong");
      shop.signIn(user);
      String wrong = shop.open(node.browser()).signIn(user.email(), "wrong").alert();
      UUID id = shop.signIn(user).userId();

      Together.run(2, i -> shop.open(node.browser()).signIn(user.email(), "wrong"));
      installation.clock.advanceSeconds(3600);

      assertThat(shop.open(node.browser()).signIn(user).alert()).isEqualTo(wrong);
      assertThat(mailbox.next(user.email()).subject()).contains("locked");
      assertThat(Api.admin(node).send("POST", "/users/{id}/unlock", null, id).json())
          .containsEntry("locked", false);
      assertThat(shop.signIn(user).userId()).isEqualTo(id);
    }
  }
}
