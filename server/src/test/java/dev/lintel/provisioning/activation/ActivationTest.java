package dev.lintel.provisioning.activation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ActivationTest extends ServerTest {
  private final Organisation tenant = Organisation.create(node);
  private final Api admin = Api.admin(node);

  private List<String> issue(int count, String more) {
    return admin
        .post(tenant.route("/access-codes"), "{'plan': 'basic', 'count': %d" + more + "}", count)
        .expect(201)
        .each("code");
  }

  private Api person() {
    return new Api(node, shop.signIn(node.user(), "scope", "openid lintel:account").access());
  }

  private static String redeem(Api person, String code) {
    Reply reply = person.post("/me/activation", "{'code': '%s'}", code);
    return reply.status() + " " + reply.text(reply.status() == 200 ? "state" : "code");
  }

  @Test
  void aCodeMakesAMemberAndStartsACycleThatTokensNameUntilItEnds() {
    List<String> codes =
        issue(2, ", 'cohort': 'c1', 'region': 'BE', 'group': 'g', 'duration': '1h'");
    User user = node.user();
    Api own = new Api(node, shop.signIn(user, "scope", "openid lintel:account").access());
    assertThat(own.get("/me/activation").text("state")).isEqualTo("registered");
    assertThat(codes).allMatch(code -> code.matches("[A-Z0-9-]{8,32}"));

    assertThat(redeem(own, " " + codes.get(0).toLowerCase(Locale.ROOT).replace("-", " - ")))
        .isEqualTo("200 service_started");
    String cycle = own.get("/me/activation").text("uci");
    Tokens tokens = shop.signIn(user, "scope", "openid lintel:account");
    assertThat(tokens.accessClaims())
        .containsAllEntriesOf(
            Map.of("uci", cycle, "plan", "basic", "cohort", "c1", "region", "BE"));
    assertThat(redeem(own, codes.get(1))).isEqualTo("409 service_already_started");

    clock.advanceSeconds(3600);
    tokens = shop.refresh(tokens.refresh()).tokens();
    own = new Api(node, tokens.access());
    assertThat(tokens.accessClaims()).doesNotContainKeys("uci", "plan");
    assertThat(own.get("/me/activation").text("state")).isEqualTo("service_ended");
    assertThat(redeem(own, codes.get(1))).isEqualTo("200 service_started");
    assertThat(shop.refresh(tokens.refresh()).tokens().accessClaims().get("uci"))
        .isNotNull()
        .isNotEqualTo(cycle);
  }

  @Test
  void eachRefusalHasItsOwnErrorAndNoCodeIsKept() {
    String expiring = issue(1, ", 'expires_at': '" + clock.instant().plusSeconds(10) + "'").get(0);
    Reply revoked = admin.post(tenant.route("/access-codes"), "{'plan': 'basic'}");
    admin.delete(tenant.route("/access-codes/" + revoked.each("batch_id").get(0))).expect(204);
    clock.advanceSeconds(10);
    Api own = person();

    assertThat(redeem(own, "AAAA-AAAA-AAAA")).isEqualTo("400 invalid_code");
    assertThat(redeem(own, revoked.each("code").get(0))).isEqualTo("400 invalid_code");
    assertThat(redeem(own, expiring)).isEqualTo("400 code_expired");
    assertThat(redeem(own, issue(1, ", 'require_gesundheitsid': true").get(0)))
        .isEqualTo("409 gesundheitsid_required");
    assertThat(admin.get(tenant.route("/access-codes?status=unused")).each("hint"))
        .hasSize(2)
        .contains(expiring.substring(expiring.length() - 4));
    assertThat(
            database.column(
                "select c::text from access_codes c union all select a::text from audit_events a where action like 'ac%'"))
        .noneMatch(
            row ->
                row.toUpperCase(Locale.ROOT).replace("-", "").contains(expiring.replace("-", "")));
  }

  @Test
  void ofManyAtOnceOneRedeemsACodeAndOnePersonStartsOneCycle() {
    List<String> codes = issue(5, "");
    List<Api> people = Stream.generate(this::person).limit(4).toList();
    Api own = person();

    assertThat(
            Together.run(
                4, i -> redeem(people.get(i).on(i % 2 == 0 ? node : otherNode), codes.get(4))))
        .containsOnlyOnce("200 service_started")
        .containsOnly("200 service_started", "409 code_already_used");
    assertThat(Together.run(4, i -> redeem(own, codes.get(i))))
        .containsOnlyOnce("200 service_started")
        .containsOnly("200 service_started", "409 service_already_started");
    assertThat(admin.get(tenant.route("/access-codes?status=used")).each("id")).hasSize(2);
  }

  @Test
  void guessesAreLimitedByTheMinuteAndByTheHour() {
    String code = issue(1, "").get(0);
    Api own = person();
    for (int minute = 0; minute < 2; minute++) {
      for (int i = 0; i < 5; i++) {
        assertThat(redeem(own, "WRONG-WRONG")).isEqualTo("400 invalid_code");
      }
      assertThat(
              own.post("/me/activation", "{'code': '%s'}", code).expect(429).header("Retry-After"))
          .isEqualTo("60");
      clock.advanceSeconds(60);
    }

    assertThat(own.post("/me/activation", "{'code': '%s'}", code).expect(429).header("Retry-After"))
        .isEqualTo("3480");
    assertThat(redeem(person(), code)).isEqualTo("200 service_started");
  }

  @Test
  void aClientThatRequiresActivationAsksOnceAndABrowserCannotGuessForManyPeople() {
    node.apply(
        "clients: [{client_id: therapy, client_secret: '${SECRET}', redirect_uris: '%s', require_activation: true}]"
            .formatted(App.CALLBACK));
    App therapy = node.app("therapy");
    List<String> codes = issue(2, "");
    Screen page = therapy.open(browser).signIn(node.user());
    assertThat(therapy.open(browser, "prompt", "none").error()).isEqualTo("interaction_required");
    assertThat(page.submit("decision", "deny").error()).isEqualTo("access_denied");

    for (int i = 0; i < 4; i++) {
      page = page.submit("code", "WRONG-WRONG");
      assertThat(page.alert()).contains("not valid");
    }
    assertThat(therapy.tokens(page.submit("code", codes.get(0))).accessClaims()).containsKey("uci");
    assertThat(therapy.open(browser, "prompt", "none").result()).containsKey("code");

    Screen next =
        therapy.open(browser, "prompt", "login").signIn(node.user()).submit("code", codes.get(1));
    assertThat(next.alert()).containsIgnoringCase("too many");
  }

  @Test
  void aCodeIsNotSpentBySomeoneWhomItsTenantWouldNotLetIn() {
    String code = issue(1, "").get(0);
    admin.patch(tenant.route(), "{'login_methods': ['passkey']}").expect(200);

    assertThat(redeem(person(), code)).isEqualTo("409 login_method_not_allowed");
    assertThat(admin.get(tenant.route("/access-codes")).each("status")).containsExactly("unused");
  }
}
