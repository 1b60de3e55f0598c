package dev.lintel.ui.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.Http;
import dev.lintel.testing.Screen;
import dev.lintel.testing.Together;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FormsTest extends ConsoleTest {
  @Test
  void aRefusalKeepsWhatWasTypedAndStandsBesideItsField() {
    Screen page =
        send(
            open(admin, "/clients/-/new"),
            "kind",
            "spa",
            "client_name",
            "\"Quoted\" <b>",
            "redirect_uris",
            "https://app.example/#fragment");

    assertThat(page.reply().status()).isEqualTo(400);
    assertThat(page.html().select("#field-redirect_uris-fault").text())
        .isEqualTo("Redirect address must not have a #fragment or credentials.");
    assertThat(page.html().select("[name=client_name]").val()).isEqualTo("\"Quoted\" <b>");
    assertThat(page.html().select("[name=kind][checked]").val()).isEqualTo("spa");
    assertThat(send(page, "redirect_uris", "https://app.example/\r\n\r\n").title())
        .isEqualTo("\"Quoted\" <b> is ready");
    assertThat(
            send(open(admin, tenant.route("/settings")), "attributes", "{nope")
                .html()
                .select(".fault")
                .text())
        .isEqualTo("For conditions is not valid JSON: see line 1.");
  }

  @Test
  void aFormThatIsSentTwiceActsOnce() {
    Screen page = open(admin, tenant.route("/api-keys/-/new"));
    List<Screen> answers =
        Together.run(4, i -> send(page, "name", "Once", "scopes", "lintel:admin"));

    assertThat(ops.get(tenant.route("/api-keys")).each("name")).containsExactly("Once");
    new Api(
            node,
            secret(
                answers.stream()
                    .filter(answer -> answer.title().equals("Your API key"))
                    .findFirst()
                    .orElseThrow()))
        .get(tenant.route())
        .expect(200);
  }

  @Test
  void ofTwoAdminsEditingOneThingTheSecondIsToldAndLosesNothing() {
    Screen first = open(admin, tenant.route("/settings"));
    Screen second = open(enter(tenant.person("admin").user()), tenant.route("/settings"));
    ops.patch(tenant.route(), "{'colour': '#123456'}");

    assertThat(notice(send(first, "name", "Theirs")))
        .as("another field is no conflict")
        .isEqualTo("Saved.");
    Screen refused = send(second, "name", "Mine", "contact.name", "Office");
    assertThat(refused.alert()).startsWith("Someone else changed this");
    assertThat(refused.html().select("#field-name-theirs").text()).isEqualTo("Stored now: Theirs");
    assertThat(ops.get(tenant.route()).text("name")).isEqualTo("Theirs");
    send(refused);
    assertThat(ops.get(tenant.route()).body()).contains("Mine", "Office", "#123456");

    Screen same = open(admin, tenant.route("/settings"));
    assertThat(
            Together.run(
                4,
                i ->
                    admin
                        .post(
                            same.url(),
                            Http.with(same.hiddenFields(), "name", "N" + i, "status", "active"))
                        .reply()
                        .status()))
        .containsOnlyOnce(200)
        .containsOnly(200, 409);
  }

  @Test
  void savingAnUntouchedFormChangesNothingAndEmptyingAFieldRemovesIt() {
    ops.patch(
            tenant.route(), "{'attributes': {'a': 1, 'b': {'c': [2], 'd': 3}}, 'member_limit': 9}")
        .expect(200);
    for (String route :
        List.of(
            "/clients/brief/settings",
            "/clients/public/settings",
            "/clients/api/settings",
            "/roles/teacher",
            tenant.route("/settings"),
            tenant.route("/settings/policy"))) {
      assertThat(notice(send(open(admin, route)))).as(route).isEqualTo("Nothing was changed.");
    }
    send(
        open(admin, tenant.route("/settings")),
        "attributes",
        "{\"b\": {\"d\": 4}}",
        "member_limit",
        "");

    assertThat(ops.get(tenant.route()).json())
        .containsEntry("attributes", Map.of("b", Map.of("d", 4)))
        .doesNotContainKey("member_limit");
  }

  @Test
  void whatTheManifestManagesIsMarkedAndNothingElse() {
    assertThat(open(admin, "/clients/shop/settings").text()).contains("the next apply overwrites");
    assertThat(open(admin, "/tenants?q=North+School").html().select("tbody .badge").eachText())
        .contains("manifest");
    assertThat(open(admin, tenant.route("/members/" + tenant.person("member").id())).text())
        .contains("the next apply overwrites");
    assertThat(open(admin, tenant.route("/settings")).text()).doesNotContain("manifest");
  }

  @Test
  void aListIsSearchedAndPagedOnTheServer() {
    assertThat(open(admin, tenant.route("/members")).text()).contains("Invite someone, or import");
    String rows =
        IntStream.range(0, 120)
            .mapToObj(i -> "%s%03d@example.com".formatted(i < 60 ? "anna" : "ben", i))
            .collect(Collectors.joining("\n", "email\n", ""));
    ops.upload("POST", tenant.route("/imports"), rows.getBytes(UTF_8), "text/csv").expect(202);
    Together.eventually(
        "it is imported", () -> !tenant.trail(database, "import.finished").isEmpty());

    Screen first = open(admin, tenant.route("/members?q=ANNA"));
    Screen second = first.follow("Next page");
    assertThat(
            Stream.of(first, second)
                .flatMap(page -> page.html().select("tbody a").eachText().stream()))
        .hasSize(60)
        .doesNotHaveDuplicates()
        .allMatch(name -> name.startsWith("anna"));
    assertThat(second.text()).contains("First page").doesNotContain("Next page");
    assertThat(open(admin, tenant.route("/members?q=zoe")).text()).contains("Nothing matches");
    assertThat(open(admin, "/tenants?q=%25").text()).contains("Nothing matches");
    assertThat(open(admin, "/audit-events?user_id=7").html().select(".fault").text())
        .contains("must be an id");
  }

  @Test
  void aFormPastItsLimitsIsRefusedByName() {
    String token = open(admin, "/legal-documents/-/new").hiddenFields().get("token");
    String part = "--b\r\nContent-Disposition: form-data; name=\"%s\"\r\n\r\n%s\r\n";
    admin.header("Content-Type", "multipart/form-data; boundary=b");
    Map.of("x".repeat(1 << 20), "1 MB of text", "a\0b", "NUL byte")
        .forEach(
            (text, message) ->
                assertThat(
                        admin
                            .exchange(
                                "POST",
                                node.issuer() + "/admin/legal-documents/-/new",
                                part.formatted("token", token)
                                    + part.formatted("text", text)
                                    + "--b--")
                            .body())
                    .contains(message));
    assertThat(
            admin
                .exchange(
                    "POST", node.issuer() + "/admin/legal-documents/-/new", "--b\r\nContent-Dis")
                .status())
        .isIn(400, 403);
  }
}
