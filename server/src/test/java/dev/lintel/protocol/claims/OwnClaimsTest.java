package dev.lintel.protocol.claims;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.directory.clients.TokenClaim;
import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OwnClaimsTest extends ServerTest {
  private static final AtomicInteger COUNT = new AtomicInteger();
  private static final String SCOPES = "openid profile email teams payroll";

  private final String name = "own-" + COUNT.incrementAndGet();
  private final Api admin = Api.admin(node);
  private final App app = node.app(name);
  private final User kim = User.fresh();

  @BeforeEach
  void furnish() {
    node.apply(
        """
        attributes:
          - {key: crews, type: list, editable_by: user}
          - {key: floor, type: number}
          - {key: desk, scope: teams}
          - {key: salary, type: number, sensitive: true, scope: payroll}
          - {key: diagnosis, sensitive: true}
        tenants: [{slug: %s, name: Own, attributes: {tier: gold, seats: 12, beta: true, limits: {rate: 1.5}}}]
        """
                .formatted(name)
            + kim.manifest(
                "attributes: {crews: [red, 'blue, dark'], floor: 3, desk: D4, salary: 12345678, diagnosis: secret}, memberships: [{tenant: %s, attributes: {site: Kiel}}]"
                    .formatted(name)));
  }

  private void client(String claims, String more) {
    node.apply(
        "clients: [{client_id: %s, client_secret: '${SECRET}', redirect_uris: '%s', scope: %s, grant_types: [authorization_code, refresh_token, client_credentials], token_claims: [%s], %s}]"
            .formatted(name, App.CALLBACK, SCOPES, claims, more));
  }

  private List<Map<String, Object>> everywhere(Tokens tokens) {
    return List.of(
        tokens.accessClaims(),
        tokens.idClaims(),
        app.userInfo(tokens.access()).json(),
        app.introspect(tokens.access()).json());
  }

  @Test
  void valuesKeepTheirTypeEverywhereAndAfterARefresh() {
    client(
        """
        {name: tier, value: tenant.attributes.tier}, {name: seats, value: tenant.attributes.seats + 1},
        {name: beta, value: tenant.attributes.beta}, {name: limits, value: tenant.attributes.limits},
        {name: 'https://shop.example/crews', value: user.attributes.crews}, {name: level, value: user.attributes.floor},
        {name: site, value: membership.attributes.site}, {name: azp, value: client.id},
        {name: how, value: '{"by": signin.login_method, "member": "member" in membership.roles, "as": user.given_name}'},
        {name: missing, value: tenant.attributes.none}, {name: nothing, value: 'null'}, {name: broken, value: 1 / (user.attributes.floor - 3)}
        """,
        "");
    Tokens first = app.signIn(kim);

    for (Tokens tokens : List.of(first, app.refresh(first.refresh()).tokens())) {
      assertThat(everywhere(tokens))
          .allSatisfy(
              claims ->
                  assertThat(claims)
                      .containsAllEntriesOf(
                          Map.of(
                              "tier",
                              "gold",
                              "seats",
                              13,
                              "beta",
                              true,
                              "limits",
                              Map.of("rate", 1.5),
                              "https://shop.example/crews",
                              List.of("red", "blue, dark"),
                              "level",
                              3,
                              "site",
                              "Kiel",
                              "azp",
                              name,
                              "how",
                              Map.of("by", "password", "member", true, "as", "Kim")))
                      .doesNotContainKeys("missing", "nothing", "broken"));
    }
  }

  @Test
  void inAndScopeSayWhereAClaimGoes() {
    client(
        "{name: a, value: '1', in: [id_token]}, {name: b, value: '2', in: [access_token]}, {name: c, value: '3', scope: teams}, {name: name, value: user.family_name, in: userinfo}",
        "");

    List<Map<String, Object>> plain = everywhere(app.signIn(kim, "scope", "openid profile"));

    assertThat(plain)
        .map(claims -> claims.containsKey("a"))
        .containsExactly(false, true, false, false);
    assertThat(plain)
        .map(claims -> claims.containsKey("b"))
        .containsExactly(true, false, false, true);
    assertThat(plain)
        .map(claims -> claims.get("name"))
        .containsExactly(null, "Kim Berg", "Berg", null);
    assertThat(plain).noneMatch(claims -> claims.containsKey("c"));
    assertThat(everywhere(app.signIn(kim, "scope", "openid teams")))
        .allMatch(claims -> claims.containsKey("c"));
  }

  @Test
  void introspectionAndARefreshFollowTheFactsAndTheTenant() {
    client(
        "{name: tier, value: tenant.attributes.tier}, {name: site, value: membership.attributes.site}",
        "");
    Tokens tokens = app.signIn(kim);
    node.apply("tenants: [{slug: %s-b, attributes: {tier: tin}}]".formatted(name));
    node.apply(
        kim.manifest("memberships: [{tenant: %s-b, attributes: {site: Ulm}}]".formatted(name)));

    admin.patch("/tenants/" + name, "{'attributes': {'tier': null}}").expect(200);

    assertThat(app.introspect(tokens.access()).json())
        .containsEntry("site", "Kiel")
        .doesNotContainKey("tier");
    assertThat(app.refresh(tokens.refresh(), "tenant", name + "-b").tokens().accessClaims())
        .containsEntry("tier", "tin")
        .containsEntry("site", "Ulm");
  }

  @Test
  void aSensitiveAttributeNeedsItsScopeHoweverItIsReached() {
    client(
        "{name: pay, value: user.attributes.salary}, {name: all, value: user}, {name: indexed, value: 'user.attributes[\"diagnosis\"]'}",
        "");

    assertThat(everywhere(app.signIn(kim)).toString())
        .contains("red")
        .doesNotContain("12345678", "secret");
    Tokens allowed = app.signIn(kim, "scope", "openid payroll");
    assertThat(allowed.accessClaims()).containsEntry("pay", 12345678).doesNotContainKey("indexed");
    assertThat(
            admin
                .get(
                    "/clients/"
                        + name
                        + "/token-preview?scope=openid+payroll&tenant="
                        + name
                        + "&user_id="
                        + allowed.userId())
                .expect(200)
                .body())
        .contains("••••78")
        .doesNotContain("12345678", "secret");
    Reply asStaff =
        admin
            .post(
                "/impersonations",
                "{'user_id': '%s', 'client_id': '%s', 'tenant': '%s', 'reason': 'A question about pay'}",
                allowed.userId(),
                name,
                name)
            .expect(201);
    assertThat(Tokens.part(asStaff.text("access_token"), 1))
        .containsKey("all")
        .doesNotContainKey("pay");
  }

  @Test
  void aMachineHasClientAndTenantAndThePreviewSaysWhatIsLeftOut() {
    client(
        "{name: tier, value: tenant.attributes.tier}, {name: mail, value: user.email}, {name: kind, value: 'has(user.id) ? 1 : 2'}",
        "tenant: " + name);

    String token = app.machineToken().tokens().access();
    Reply preview = admin.get("/clients/" + name + "/token-preview").expect(200);

    assertThat(List.of(Tokens.part(token, 1), app.introspect(token).json()))
        .allSatisfy(
            claims ->
                assertThat(claims)
                    .containsEntry("tier", "gold")
                    .containsEntry("kind", 2)
                    .doesNotContainKey("mail"));
    assertThat(preview.at("/access_token/tier").asString()).isEqualTo("gold");
    assertThat(preview.at("/left_out/mail").asString()).contains("email");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {name: roles, value: '1'}                           | roles is Lintel's own claim
          {name: azp, value: '"other"'}                       | only the value client.id
          {name: a, value: 'user.'}                           | not a valid CEL expression
          {name: a, value: gold}                              | needs quotes of its own
          {name: a, value: user.emial}                        | email
          {name: a, value: tenant.tier}                       | attributes
          {name: a, value: user.attributes.flor}              | floor
          {name: a, value: user.attributes.diagnosis}         | has no scope
          {name: a, value: user.name + user.name}             | may use + only
          {name: a, value: 'user.name.matches("a")'}          | cannot use matches
          {name: a, value: '1', scope: other}                 | one of the client's scopes
          {name: a, value: '1', in: []}                       | at least one
          {name: a, value: '1'}, {name: a, value: '2'}        | twice
          """)
  void aMistakeIsNamedWhenItIsSaved(String claims, String message) {
    assertThatThrownBy(() -> client(claims, "")).hasMessageContaining(message);
  }

  @Test
  void everyNameThatLintelSetsIsProtected() {
    client("", "introspect_any: true");
    Tokens tokens = app.signIn(kim);

    assertThat(
            Stream.of(
                    tokens.accessClaims().keySet(),
                    app.introspect(tokens.access()).json().keySet(),
                    TokenClaims.SUBJECT,
                    List.of("nonce", "email", "email_verified", "cnf"))
                .flatMap(Collection::stream))
        .contains("device", "grant_id")
        .noneMatch(claim -> TokenClaim.maySet(claim, "x", name));
  }

  @Test
  void claimsThatAreTooLargeAreRefusedByNameAndSpendNothing() {
    client("{name: tier, value: tenant.attributes.tier}, {name: id, value: tenant.id}", "");
    Tokens tokens = app.signIn(kim);

    admin.patch("/tenants/" + name, "{'attributes': {'tier': '%s'}}", "x".repeat(4096)).expect(200);
    assertThat(app.refresh(tokens.refresh()).expect(400).text("error_description"))
        .contains("may have 4096", "largest is tier");

    admin.patch("/tenants/" + name, "{'attributes': {'tier': '%s'}}", "x".repeat(4000)).expect(200);
    clock.advanceSeconds(120);
    assertThat(app.refresh(tokens.refresh()).tokens().access().length()).isLessThan(8000);
  }

  @Test
  void theIdTokenHasWhatItsScopesReleaseButNothingSensitive() {
    client("", "");
    Tokens tokens = app.signIn(kim, "scope", SCOPES);

    for (Tokens each : List.of(tokens, app.refresh(tokens.refresh()).tokens())) {
      assertThat(each.idClaims())
          .containsAllEntriesOf(
              Map.of(
                  "name", "Kim Berg", "email", kim.email(), "email_verified", true, "desk", "D4"))
          .doesNotContainKey("salary");
      assertThat(each.accessClaims()).doesNotContainKeys("name", "email", "desk");
    }
    assertThat(app.userInfo(tokens.access()).json()).containsKey("salary");
    assertThat(app.signIn(kim, "scope", "openid email").idClaims())
        .containsKey("email")
        .doesNotContainKeys("name", "desk");

    client("{name: tier, value: tenant.attributes.tier}", "minimal_id_token: true");
    assertThat(app.signIn(kim, "scope", SCOPES).idClaims())
        .containsKey("tier")
        .doesNotContainKeys("name", "email", "desk");
  }

  @Test
  void largeAttributesStayOutOfTheIdToken() {
    client("", "");
    node.apply("attributes: [{key: rooms, type: list, scope: teams}]");
    node.apply(
        kim.manifest(
            "attributes: {rooms: %s}"
                .formatted(Stream.generate(UUID::randomUUID).limit(200).toList())));

    Tokens tokens = app.signIn(kim, "scope", "openid email teams");

    assertThat(tokens.idClaims()).containsKey("email").doesNotContainKey("rooms");
    assertThat(app.userInfo(tokens.access()).at("/rooms")).hasSize(200);
  }

  @Test
  void aListIsEditedInTheManifestTheApiAndTheForm() {
    String user = "/users/" + shop.signIn(kim).userId();
    Supplier<String> crews = () -> admin.get(user).at("/attributes/crews").toString();

    node.apply(kim.manifest("attributes: {crews: [red, green]}"));
    assertThat(crews.get()).isEqualTo(Api.json("['red','green']"));
    admin.patch(user, "{'attributes': {'crews': ['a', 'b']}}").expect(200);
    admin
        .patch(user, "{'attributes': {'crews': %s}}", IntStream.range(0, 201).boxed().toList())
        .expect(400);
    Screen form = node.browser().open(node.issuer() + "/account/profile").signIn(kim);
    assertThat(form.html().expectFirst("textarea").wholeText()).isEqualTo("a\nb");

    assertThat(form.submit("attributes.crews", "x\r\n\r\n y \r\nx").text()).contains("x, y");
    assertThat(crews.get()).isEqualTo(Api.json("['x','y']"));
    admin.patch(user, "{'attributes': {'crews': []}}").expect(200);
    assertThat(admin.get(user).at("/attributes").has("crews")).isFalse();
  }
}
