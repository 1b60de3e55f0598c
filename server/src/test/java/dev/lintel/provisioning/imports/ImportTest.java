package dev.lintel.provisioning.imports;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.security.crypto.bcrypt.BCrypt;

class ImportTest extends ServerTest {
  private final Organisation tenant = Organisation.create(node);
  private final Api admin = tenant.person("admin").api();
  private final Api ops = Api.admin(node);
  private final User guest = User.fresh();

  private Reply run(Api by, String query, String csv) {
    String job =
        tenant.route(
            "/imports/"
                + by.upload(
                        "POST", tenant.route("/imports" + query), csv.getBytes(UTF_8), "text/csv")
                    .expect(202)
                    .text("id"));
    Together.eventually(
        "the import is done", () -> by.on(otherNode).get(job).text("status").equals("done"));
    return by.get(job);
  }

  private Reply rows(Api by, Reply job) {
    return by.get(tenant.route("/imports/" + job.text("id") + "/rows"));
  }

  private Reply pending() {
    return admin.get(tenant.route("/members?status=pending"));
  }

  @Test
  void aDryRunSaysWhatTheImportThenDoesAndARepeatChangesNothing() {
    ops.patch(tenant.route(), "{'member_limit': 3}").expect(200);
    String csv =
        """
        email;first name;roles;shoe size
        a@import.example;Ada;Teacher, member
        b@import.example;;owner
        c@import.example;;teachr
        d@import.example
        d@import.example
        e@import.example
        """;

    Reply dry = run(admin, "?dry_run=true", csv);
    assertThat(pending().each("email")).isEmpty();
    Reply real = run(admin, "", csv);

    assertThat(rows(admin, real).body()).isEqualTo(rows(admin, dry).body());
    assertThat(rows(admin, real).each("result"))
        .containsExactly("created", "failed", "failed", "created", "skipped", "failed");
    assertThat(real.at("/errors").toString())
        .contains("above their own", "Did you mean", "as many members");
    assertThat(real.texts("/notes"))
        .containsExactly("Row 1: the column \"shoe size\" is not known, and was left out.");
    assertThat(pending().each("roles")).containsExactly("[\"teacher\",\"member\"]", "[\"member\"]");

    List<String> trail = tenant.trail(database, "membership");
    assertThat(run(admin, "", csv).at("/counts/unchanged").asInt()).isEqualTo(2);
    assertThat(tenant.trail(database, "membership")).isEqualTo(trail).hasSize(4);
    assertThat(
            rows(admin, run(admin, "", "email,last name\nA@import.example,Lovelace"))
                .each("result"))
        .containsExactly("updated");
    assertThat(pending().each("given_name")).startsWith("Ada");
  }

  @Test
  void anAccountIsNeitherShownNorChangedAndItsPersonJoinsByAccepting() {
    User known = node.user();

    Reply job =
        run(
            admin,
            "",
            "email,given_name\n%s,Supplied\n%s,Supplied".formatted(known.email(), guest.email()));

    assertThat(rows(admin, job).each("result")).containsExactly("created", "created");
    assertThat(pending().body()).doesNotContain("Kim", "Berg");
    Tokens tokens =
        shop.tokens(
            shop.open(browser, "scope", "openid profile")
                .signIn(known)
                .choose("decision", "allow"));
    assertThat(shop.userInfo(tokens.access()).json())
        .containsEntry("given_name", "Kim")
        .containsEntry("tenant", tenant.slug());
    assertThat(ops.get("/users?email=" + guest.email()).each("id")).isEmpty();
  }

  @Test
  void whoHasDeclinedOrJoinedIsLeftAlone() {
    User declining = node.user();
    Organisation.Person member = tenant.person("viewer");
    String csv =
        "email,roles\n%s,admin\n%s,admin".formatted(declining.email(), member.user().email());
    run(admin, "", csv);

    assertThat(shop.open(browser).signIn(declining).choose("decision", "deny").result())
        .containsKey("code");
    assertThat(pending().each("email"))
        .as("never mailed, so to tell would give the account away")
        .containsExactly(declining.email());
    admin.post(tenant.route("/invitations/imported"), "{}").expect(200);
    shop.open(node.browser()).signIn(declining).choose("decision", "deny");

    assertThat(rows(admin, run(admin, "", csv)).each("result"))
        .containsExactly("skipped", "unchanged");
    assertThat(admin.get(tenant.route("/members/" + member.id())).texts("/roles"))
        .containsExactly("viewer");
  }

  @Test
  void onlyAPlatformAdminImportsHashesAndOnlyIntoNewAccounts() {
    User known = node.user();
    String hash = BCrypt.hashpw(guest.password(), BCrypt.gensalt(4));
    String csv =
        "email,password_hash,email_verified\n%s,%s,yes\n%s,%2$s,yes\nx@import.example,hunter2"
            .formatted(guest.email(), hash, known.email());
    admin.upload("POST", tenant.route("/imports"), csv.getBytes(UTF_8), "text/csv").expect(403);

    Reply job = run(ops, "", csv);

    assertThat(rows(ops, job).each("account")).containsExactly("created", "existing", "");
    assertThat(rows(admin, job).body()).doesNotContain("account", "hunter2");
    assertThat(shop.open(browser).signIn(known.email(), guest.password()).alert())
        .contains("not right");
    assertThat(
            shop.tokens(shop.open(browser).signIn(guest).choose("decision", "allow"))
                .accessClaims())
        .containsEntry("tenant", tenant.slug());
    assertThat(database.dump()).doesNotContain(hash);
  }

  @Test
  void manyRowsAreSharedByTheNodesAndEachCountsOnce() {
    String csv =
        IntStream.range(0, 2500)
            .mapToObj(i -> "p" + i + "@import.example")
            .collect(Collectors.joining("\n", "email\n", ""));

    Reply job = run(admin, "", csv);

    assertThat(job.json()).containsEntry("total", 2500).containsEntry("processed", 2500);
    assertThat(job.at("/counts/created").asInt()).isEqualTo(2500);
    assertThat(tenant.trail(database, "membership.created")).hasSize(2501);
    assertThat(admin.get(tenant.route("/members.csv")).body().lines())
        .hasSize(2502)
        .doesNotHaveDuplicates();
  }

  @Test
  void aNameThatIsAlsoARankIsNotGuessedAt() {
    admin.post(tenant.route("/roles"), "{'key': 'clerk', 'name': 'Admin'}").expect(201);

    Reply job = run(admin, "", "email,roles,\na@import.example,Admin,x\nb@import.example,clerk");

    assertThat(job.at("/errors/0/message").asString()).contains("could be admin or clerk");
    assertThat(job.texts("/notes"))
        .containsExactly("Column 3 has no heading, and was left out; row 2 has a value there.");
  }

  @Test
  void anImportThatCanNeverSucceedFailsAndTheNextGoesOn() {
    database.update(
        "alter table memberships add constraint broken check (email_key <> 'poison@import.example') not valid");
    try {
      String id =
          admin
              .upload(
                  "POST",
                  tenant.route("/imports"),
                  "email\npoison@import.example".getBytes(UTF_8),
                  "text/csv")
              .text("id");
      database.update("update imports set attempts = 19 where id = ?::uuid", id);

      assertThat(run(admin, "", "email\na@import.example").at("/counts/created").asInt())
          .isEqualTo(1);
      assertThat(admin.get(tenant.route("/imports/" + id)).text("status")).isEqualTo("failed");
    } finally {
      database.update("alter table memberships drop constraint broken");
    }
  }

  @Test
  void aFileThatBreaksOffChangesNothing() {
    String csv = "email\n" + "a@import.example\n".repeat(2100) + "\"b@import.example";

    assertThat(
            admin
                .upload("POST", tenant.route("/imports"), csv.getBytes(UTF_8), "text/csv")
                .text("detail"))
        .startsWith("Row 2102 opens");
    admin
        .upload(
            "POST",
            tenant.route("/imports?dryrun=true"),
            "email\na@b.example".getBytes(UTF_8),
            "text/csv")
        .expect(400);
    admin
        .upload(
            "POST",
            tenant.route("/imports"),
            csv.getBytes(UTF_8),
            "multipart/form-data; boundary=x")
        .expect(415);

    assertThat(admin.get(tenant.route("/imports")).each("id")).isEmpty();
    assertThat(
            database.count(
                "import_rows join tenants t on t.id = tenant_id where slug = ?", tenant.slug()))
        .isZero();
  }

  @Test
  void importedPeopleAreInvitedInBulkOnceAndKeepTheirRoles() {
    run(admin, "", "email,given_name,roles\n%s,Ada,teacher".formatted(guest.email()));

    Reply round = admin.post(tenant.route("/invitations/imported"), "{'client_id': 'blog'}");

    assertThat(round.each("result/roles")).containsExactly("[\"teacher\"]");
    assertThat(round.json()).containsEntry("remaining", 0);
    assertThat(
            browser
                .open(mailbox.next(guest.email()).link())
                .html()
                .expectFirst("#given_name")
                .val())
        .isEqualTo("Ada");
    assertThat(admin.post(tenant.route("/invitations/imported"), "{}").each("status")).isEmpty();
  }

  @Test
  void anExportRunsNoFormulaAndCanBeImportedAgain() {
    run(
        admin,
        "",
        "email,given_name,family_name\n+a@import.example,\"=HYPERLINK(\"\"x\"\")\",\"Berg, Jr.;-1\"");

    String export = admin.get(tenant.route("/members.csv")).body();

    assertThat(export)
        .startsWith("\uFEFF\"email\"")
        .contains("\"'+a@import.example\",\"'=HYPERLINK(\"\"x\"\")\",\"Berg, Jr.;'-1\"");
    assertThat(rows(admin, run(admin, "", export)).each("result"))
        .containsExactly("unchanged", "unchanged");
  }
}
