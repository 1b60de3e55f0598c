package dev.lintel.directory.members;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.User;
import java.net.URLEncoder;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Members whose address has two spellings, or would be refused as new. */
class MemberAddressesTest extends ServerTest {
  private final Organisation tenant = Organisation.create(node);
  private final Api ops = Api.admin(node);
  private final User user = User.fresh();
  private final String unicode = user.username() + "@bücher.example";
  private final String ascii = user.username() + "@xn--bcher-kva.example";

  private Reply importRows(String csv) {
    String job =
        tenant.route(
            "/imports/"
                + ops.upload("POST", tenant.route("/imports"), csv.getBytes(UTF_8), "text/csv")
                    .expect(202)
                    .text("id"));
    Together.eventually("the import is done", () -> ops.get(job).text("status").equals("done"));
    return ops.get(job + "/rows");
  }

  private Reply invite(String email) {
    return ops.post(tenant.route("/invitations"), "{'email': '%s'}", email);
  }

  private List<String> members(String parameter, String value) {
    return ops.get(tenant.route("/members?" + parameter + "=" + URLEncoder.encode(value, UTF_8)))
        .each("email");
  }

  @Test
  void twoSpellingsAreOneMember() {
    assertThat(importRows("email\n" + ascii + "\n" + unicode).each("result"))
        .containsExactly("created", "skipped");
    assertThat(importRows("email,given_name\n" + unicode + ",Ada").each("result"))
        .containsExactly("updated");
    String invitation = invite(unicode).expect(201).text("id");
    assertThat(invite(ascii).expect(200).text("id")).isEqualTo(invitation);
    ops.patch(tenant.route("/invitations/" + invitation), "{'email': '%s'}", unicode).expect(200);

    assertThat(members("email", unicode)).containsExactly(ascii);
    assertThat(members("q", "ada " + unicode)).containsExactly(ascii);
  }

  @Test
  void anInvitationIsOfferedToTheAccountWithTheOtherSpelling() {
    node.apply(user.manifest("").replace(user.email(), unicode));
    invite(ascii).expect(201);
    String link = mailbox.next(ascii).link();
    shop.open(browser).signIn(unicode, user.password());
    assertThat(browser.open(node.issuer() + "/account").text()).contains(tenant.slug());

    browser.open(link).submit("decision", "allow");

    assertThat(members("status", "active")).containsExactly(unicode);
    assertThat(members("status", "pending")).isEmpty();
  }

  @Test
  void anAddressThatNoMailCanGoToIsTakenOnlyForAMemberWhoHasIt() {
    String stored = user.username() + "@gmail";
    node.apply(user.manifest(""));
    importRows("email\n" + unicode);
    database.update(
        "update memberships set email = ?, email_key = ? where email = ?", stored, stored, unicode);

    Reply rows =
        importRows("email,given_name\n" + stored + ",Ada\nanna..b@example.com,\nanna@gmail,");

    assertThat(rows.each("result")).containsExactly("updated", "failed", "failed");
    assertThat(rows.body()).contains("stray dot", "not a whole, valid domain");
    assertThat(invite("anna@gmail").expect(400).text("code")).isEqualTo("validation_failed");
    invite(stored).expect(201);

    database.update(
        "update users set email = ?, email_key = ? where username = ?",
        stored,
        stored,
        user.username());
    ops.post(tenant.route("/members"), "{'email': '%s'}", stored).expect(201);
  }
}
