package dev.lintel.ui.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Together;
import dev.lintel.testing.User;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class InvitingTest extends ConsoleTest {
  private String invite(User user, String... more) {
    String[] fields =
        Stream.concat(Stream.of("email", user.email()), Stream.of(more)).toArray(String[]::new);
    return notice(send(open(admin, tenant.route("/invitations/-/new")), fields));
  }

  private Object roles(User user) {
    String id = ops.get(tenant.route("/members?email=" + user.email())).each("user_id").get(0);
    return ops.get(tenant.route("/members/" + id)).json().get("roles");
  }

  @Test
  void theFormKeepsAnImportedPersonsRolesUnlessOthersAreTicked() {
    User kept = User.fresh();
    User changed = User.fresh();
    User newcomer = User.fresh();
    String csv = "email,roles\n%s,teacher\n%s,teacher".formatted(kept.email(), changed.email());
    ops.upload("POST", tenant.route("/imports"), csv.getBytes(UTF_8), "text/csv").expect(202);
    Together.eventually(
        "they are imported", () -> !ops.get(tenant.route("/members")).each("email").isEmpty());

    String said = invite(kept);
    invite(changed, "roles", "viewer");
    invite(newcomer);

    assertThat(roles(kept)).isEqualTo(List.of("teacher"));
    assertThat(roles(changed)).isEqualTo(List.of("viewer"));
    assertThat(roles(newcomer)).isEqualTo(List.of("member"));
    assertThat(said).contains("is invited", "teacher");
  }
}
