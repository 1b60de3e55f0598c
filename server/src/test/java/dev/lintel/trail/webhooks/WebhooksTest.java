package dev.lintel.trail.webhooks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.base.db.Database;
import dev.lintel.base.input.OperatorError;
import dev.lintel.directory.users.AccountDeletions;
import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Receiver;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class WebhooksTest extends ServerTest {
  @AutoClose private final Receiver receiver = new Receiver();
  private final Api ops = Api.admin(node);
  private final Organisation tenant = Organisation.create(node);
  private final List<String> created = new ArrayList<>();
  private String route;
  private String secret;

  private void subscribe(String owner, Receiver to, String events) {
    Reply reply =
        ops.post(
                owner + "/webhooks",
                "{'url': '%s/hook?key=in-the-address', 'events': %s}",
                to.url(),
                events.replace('\'', '"'))
            .expect(201);
    route = owner + "/webhooks/" + reply.text("id");
    secret = reply.text("secret");
    created.add(route);
  }

  @AfterEach
  void unsubscribe() {
    created.forEach(ops::delete);
  }

  private void rename(Object name) {
    ops.patch(tenant.route(), "{'name': '%s'}", name).expect(200);
  }

  private JsonNode afterAttempts(int count) {
    Together.eventually(
        "attempt " + count + " is noted",
        () -> ops.get(route + "/deliveries").at("/items/0/attempts").size() == count);
    return ops.get(route + "/deliveries").at("/items/0");
  }

  @Test
  void aDeliveryIsAStandardWebhookWithoutPersonalDetails() throws Exception {
    subscribe("", receiver, "['user.created', 'membership.*']");
    Organisation.Person person = tenant.person("member");

    Receiver.Call call =
        receiver.await(3).stream()
            .filter(each -> each.at("/type").equals("membership.created"))
            .findFirst()
            .orElseThrow();
    new com.standardwebhooks.Webhook(secret)
        .verify(
            call.body(),
            Stream.of("webhook-id", "webhook-timestamp", "webhook-signature")
                .collect(Collectors.toMap(name -> name, name -> List.of(call.header(name)))));
    assertThat(call.header("Content-Type")).isEqualTo("application/json");
    assertThat(call.path()).isEqualTo("/hook?key=in-the-address");
    assertThat(
            Stream.of(
                    "/timestamp",
                    "/data/id",
                    "/data/version",
                    "/data/tenant",
                    "/data/user_id",
                    "/data/after/roles")
                .map(call::at))
        .containsExactly(
            clock.instant().toString(),
            call.header("webhook-id"),
            "1",
            tenant.slug(),
            person.id().toString(),
            "[\"member\"]");
    assertThat(receiver.each("/type"))
        .containsExactlyInAnyOrder("user.created", "membership.created", "membership.activated");
    assertThat(receiver.each("").toString()).doesNotContain(person.user().email(), "Berg");
    assertThat(ops.get(tenant.route("/audit-events?action=membership.created")).each("id"))
        .containsExactly(call.header("webhook-id"));
  }

  @Test
  void aTenantsWebhookHearsOnlyOfItsTenantAndOfWhatWasCommittedAfterItWasMade() {
    rename("Before");
    subscribe(tenant.route(), receiver, "['tenant.*', 'user.*']");
    Organisation.create(node).person("member");
    assertThatThrownBy(
            () ->
                node.apply(
                    "{tenants: [{slug: %s, name: Undone}, {slug: lost, parent: nowhere}]}"
                        .formatted(tenant.slug())))
        .isInstanceOf(OperatorError.class);
    Database server = node.application().service(Database.class);
    server.rehearse(
        () -> node.apply("tenants: [{slug: %s, name: Undone}]".formatted(tenant.slug())));
    rename("After");

    afterAttempts(1);
    assertThat(ops.get(route + "/deliveries").each("body/data/after/name"))
        .containsExactly("After");
  }

  @Test
  void itIsRetriedForADayThenDeadUntilReplayed() throws Exception {
    receiver.status = 500;
    subscribe(tenant.route(), receiver, "['tenant.updated']");
    rename("Once");
    Instant first = clock.instant();

    Instant next = Instant.parse(afterAttempts(1).path("next_attempt_at").asString());
    assertThat(next).isBetween(first.plusSeconds(5), first.plusMillis(5500));
    for (int attempt = 2; attempt <= 10; attempt++) {
      clock.advanceSeconds(Duration.between(clock.instant(), next).toSeconds() + 1);
      receiver.await(attempt);
      int count = attempt;
      Together.eventually(
          "it is noted",
          () ->
              database.count(
                      "deliveries where event_id = ? and failures = ?",
                      receiver.calls.get(0).header("webhook-id"),
                      count)
                  == 1);
      next =
          ((java.sql.Timestamp)
                  database
                      .rows(
                          "select * from deliveries where event_id = ?",
                          receiver.calls.get(0).header("webhook-id"))
                      .get(0)
                      .get("next_attempt_at"))
              .toInstant();
    }
    assertThat(Duration.between(first, clock.instant()))
        .isBetween(Duration.ofHours(24), Duration.ofHours(28));
    assertThat(
            receiver.calls.stream().map(call -> call.header("webhook-id") + call.body()).distinct())
        .hasSize(1);
    assertThat(receiver.calls.get(9).header("webhook-timestamp"))
        .isEqualTo("" + clock.instant().getEpochSecond());
    assertThat(receiver.calls.get(9).isSignedWith(secret)).isTrue();

    clock.reset();
    Reply dead = ops.get(route + "/deliveries?state=dead");
    assertThat(dead.each("attempts/9/status")).containsExactly("500");
    receiver.status = 200;
    assertThat(ops.post(route + "/replay", "{}").expect(202).at("/replayed").asInt()).isEqualTo(1);
    assertThat(afterAttempts(11).path("state").asString()).isEqualTo("delivered");
    ops.post(route + "/replay", "{'delivery_id': '%s'}", dead.each("id").get(0)).expect(202);
    receiver.await(12);
    ops.post(route + "/replay", "{'delivery_id': '0'}").expect(404);
  }

  @Test
  void aRedirectIsAFailureAndIsNotFollowed() {
    try (Receiver elsewhere = new Receiver()) {
      receiver.status = 307;
      receiver.location = elsewhere.url();
      subscribe(tenant.route(), receiver, "['tenant.updated']");
      rename("Once");

      assertThat(afterAttempts(1).at("/attempts/0/error").asString())
          .contains("redirects are not followed");
      assertThat(elsewhere.calls).isEmpty();
    }
  }

  @Test
  void goneSwitchesItOffUntilSomeoneSwitchesItOn() {
    receiver.status = 410;
    subscribe(tenant.route(), receiver, "['tenant.updated']");
    rename("Once");

    Together.eventually("it is off", () -> !ops.get(route).at("/enabled").asBoolean());
    assertThat(ops.post(route + "/replay", "{}").outcome()).isEqualTo("409 disabled");
    receiver.status = 200;
    ops.patch(route, "{'enabled': true}").expect(200);
    ops.post(route + "/replay", "{}").expect(202);
    assertThat(afterAttempts(2).path("state").asString()).isEqualTo("delivered");
  }

  @Test
  void bothSecretsSignDuringTheOverlapAndATestGoesToOneWebhookAlone() throws Exception {
    try (Receiver neighbour = new Receiver()) {
      subscribe(tenant.route(), neighbour, "['webhook.tested', 'tenant.updated']");
      subscribe(tenant.route(), receiver, "['user.created']");
      String next = ops.post(route + "/secret", "{'overlap': '1m'}").text("secret");
      ops.post(route + "/test", "{}").expect(202);
      Receiver.Call during = receiver.await(1).get(0);
      clock.advanceSeconds(60);
      Together.eventually(
          "no thread has the old one",
          () -> {
            int before = receiver.calls.size();
            ops.post(route + "/test", "{}").expect(202);
            return !receiver
                .await(before + 1)
                .get(before)
                .header("webhook-signature")
                .contains(" ");
          });
      Receiver.Call after = receiver.calls.get(receiver.calls.size() - 1);

      assertThat(during.at("/type")).isEqualTo("webhook.tested");
      assertThat(
              List.of(
                  during.isSignedWith(secret),
                  during.isSignedWith(next),
                  after.isSignedWith(secret),
                  after.isSignedWith(next)))
          .containsExactly(true, true, false, true);
      assertThat(ops.get(route).body() + ops.get(tenant.route("/audit-events")).body())
          .doesNotContain("whsec_");
      assertThat(ops.get(tenant.route("/audit-events")).body()).doesNotContain("in-the-address");
      rename("Last");
      neighbour.await(1);
      assertThat(neighbour.each("/type")).containsExactly("tenant.updated");
    }
  }

  @Test
  void aReceiverThatHangsHoldsUpNeitherSignInsNorOthersAndTwoNodesSendEachEventOnce() {
    try (Receiver stuck = new Receiver()) {
      stuck.hang();
      subscribe(tenant.route(), stuck, "['tenant.updated', 'grant.created']");
      String stuckRoute = route;
      subscribe(tenant.route(), receiver, "['tenant.updated', 'grant.created']");
      IntStream.range(0, 30).forEach(this::rename);
      // One node has at most four calls to a webhook under way.
      stuck.await(8);
      tenant.person("member");

      receiver.await(31);
      assertThat(ops.get(stuckRoute + "/deliveries").each("attempts"))
          .as("none has even timed out")
          .containsOnly("[]");
      stuck.answer();
      Together.eventually(
          "all are delivered",
          () -> ops.get(stuckRoute + "/deliveries?state=delivered").each("id").size() == 31);
      assertThat(stuck.each("/data/id"))
          .doesNotHaveDuplicates()
          .containsExactlyInAnyOrderElementsOf(receiver.each("/data/id"));
    }
  }

  @Test
  void oneThatAsksGetsNamesAndAddressesWhichAreNeverStoredAndEndWithErasure() throws Exception {
    subscribe("", receiver, "['user.created']");
    ops.patch(route, "{'personal_data': true}").expect(200);
    String email = User.fresh().email();
    String id =
        ops.post(
                "/users",
                "{'email': '%s', 'given_name': 'Robin', 'birthdate': '1990-12-31'}",
                email)
            .expect(201)
            .text("id");

    Receiver.Call call = receiver.await(1).get(0);
    assertThat(call.isSignedWith(secret)).isTrue();
    assertThat(List.of(call.at("/data/after/email"), call.at("/data/after/given_name")))
        .containsExactly(email, "Robin");
    assertThat(call.body()).doesNotContain("1990-12-31");
    String delivery = afterAttempts(1).path("id").asString();
    assertThat(database.count("deliveries where body like ?", "%" + email + "%")).isZero();

    ops.delete("/users/" + id).expect(204);
    database.update(
        "update users set deleted_at = deleted_at - interval '31 days' where id = ?::uuid", id);
    node.application().service(AccountDeletions.class).anonymiseDue();
    Together.eventually(
        "it is erased",
        () ->
            database.count("audit_events where user_id = ?::uuid and personal is not null", id)
                == 0);
    ops.post(route + "/replay", "{'delivery_id': '%s'}", delivery).expect(202);
    assertThat(receiver.await(2).get(1).body()).contains(id).doesNotContain(email, "Robin");
  }

  @Test
  void aTenantGetsItsMembersNamesFromTheTimeThatItAsks() {
    subscribe(tenant.route(), receiver, "['membership.created', 'user.*']");
    tenant.person("member");
    String earlier = afterAttempts(1).path("id").asString();
    clock.advanceSeconds(1);
    assertThat(ops.patch(route, "{'personal_data': true}").json())
        .containsEntry("personal_data", true);
    ops.patch(route, "{'description': 'Billing'}").expect(200);

    Organisation.create(node).person("member");
    String email = tenant.person("member").user().email();
    assertThat(receiver.await(2).get(1).at("/data/after/email")).isEqualTo(email);
    ops.post(route + "/replay", "{'delivery_id': '%s'}", earlier).expect(202);
    receiver.await(3);
    ops.patch(route, "{'personal_data': false}").expect(200);

    tenant.person("member");

    receiver.await(4);
    assertThat(receiver.each("/data/after/email")).containsExactly("", email, "", "");
  }

  @Test
  void aGatewayHearsOfTokensAndKeys() {
    subscribe("", receiver, "['token.*', 'key.rotation_requested']");
    App gateway = node.app("gateway");
    node.apply(
        "clients: [{client_id: %s, client_secret: '${SECRET}', grant_types: [client_credentials], tenant: %1$s}]"
            .formatted(tenant.slug()));
    Tokens machine = node.app(tenant.slug()).machineToken().tokens();
    node.app(tenant.slug()).revoke(machine.access());
    assertThat(gateway.isActive(machine.access())).isFalse();

    String id = (String) machine.accessClaims().get("jti");
    assertThat(
            receiver
                .await(
                    call ->
                        call.at("/type").equals("token.issued")
                            && call.at("/data/tenant").equals(tenant.slug()))
                .at("/data/details/token_id"))
        .isEqualTo(id);
    assertThat(
            receiver
                .await(call -> call.at("/type").equals("token.revoked"))
                .at("/data/resource/id"))
        .isEqualTo(id);
    assertThat(
            receiver
                .await(call -> call.at("/type").equals("token.introspection_failed"))
                .at("/data/details/token_id"))
        .isEqualTo(id);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "'url': 'https://10.1.2.3/', 'events': '*' | LINTEL_TENANT_PRIVATE_NETWORKS does not list",
        "'url': 'http://hooks.example/', 'events': '*' | must use https",
        "'url': 'https://user:pw@hooks.example/', 'events': '*' | credentials",
        "'url': 'https://hooks.example/', 'events': ['user.craeted'] | Did you mean",
        "'url': 'https://hooks.example/', 'events': [] | at least one",
        "'events': '*' | url or topic",
        "'topic': 'projects/p/topics/events', 'events': '*' | Only the installation"
      })
  void aBadOneIsRefusedByName(String members, String message) {
    // Switched off, so that nothing would be sent even if it were accepted.
    assertThat(
            ops.post(tenant.route("/webhooks"), "{'enabled': false, " + members + "}")
                .text("detail"))
        .contains(message);
  }

  @Test
  void noOneReachesAnothersWebhookAndReadersDoNotSeeItsWholeAddress() {
    subscribe("", receiver, "['key.moved']");
    String installations = route;
    subscribe(tenant.route(), receiver, "['key.moved']");
    Organisation other = Organisation.create(node);
    Api stranger = other.person("owner").api();
    for (String id : List.of(installations, route.substring(route.indexOf("/webhooks")))) {
      stranger.get(other.route(id + "/deliveries")).expect(404);
      stranger.post(other.route(id + "/secret"), "{}").expect(404);
      stranger.delete(other.route(id)).expect(404);
    }
    User auditor = User.fresh();
    node.apply(auditor.manifest("platform_role: auditor"));
    assertThat(
            new Api(node, node.app("office").signIn(auditor, "scope", "lintel:admin").access())
                .get(route)
                .text("url"))
        .isEqualTo(receiver.url() + "/…");
    assertThat(database.dump())
        .doesNotContain(
            secret.substring(6),
            HexFormat.of().formatHex(Base64.getDecoder().decode(secret.substring(6))));
  }
}
