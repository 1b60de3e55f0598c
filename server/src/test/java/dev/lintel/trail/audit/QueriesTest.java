package dev.lintel.trail.audit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.base.db.Database;
import dev.lintel.base.input.Json;
import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.io.IOException;
import java.io.StringReader;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QueriesTest extends ServerTest {
  private final Api ops = Api.admin(node);
  private final Organisation tenant = Organisation.create(node);

  private static Api staff(String role) {
    User user = User.fresh();
    node.apply(user.manifest("platform_role: " + role));
    return new Api(node, node.app("office").signIn(user, "scope", "lintel:admin").access());
  }

  @Test
  void aRecordSaysWhoDidWhatAndEachFilterFindsIt() {
    Organisation.Person owner = tenant.person("owner");
    clock.advanceSeconds(5);
    Instant then = clock.instant();
    Reply change = owner.api().patch(tenant.route(), "{'name': 'Renamed'}").expect(200);
    String trace = change.header("X-Request-ID");

    Reply found = ops.get("/audit-events?trace_id=" + trace);
    assertThat(found.each("action")).containsExactly("tenant.updated");
    assertThat(
            Stream.of(
                    "source",
                    "outcome",
                    "actor/id",
                    "tenant_id",
                    "resource/id",
                    "before/name",
                    "after/name",
                    "details/changed",
                    "ip_address")
                .map(member -> found.each(member).get(0)))
        .containsExactly(
            "lintel",
            "success",
            owner.id().toString(),
            change.text("id"),
            change.text("id"),
            tenant.slug(),
            "Renamed",
            "[\"name\"]",
            "127.0.0.1");
    assertThat(found.each("user_agent").get(0)).startsWith("Java-http-client");

    Map<String, String> matchingAndNot =
        Map.of(
            "action=tenant.updated",
            "action=tenant.created",
            "actor=" + owner.id(),
            "actor=ops",
            "resource=" + change.text("id"),
            "resource=other",
            "resource_type=tenant",
            "resource_type=user",
            "outcome=success",
            "outcome=failure",
            "source=lintel",
            "source=client:ops",
            "from=" + then,
            "from=" + then.plusSeconds(1),
            "to=" + then.plusSeconds(1).atOffset(ZoneOffset.ofHours(2)).toString(),
            "to=" + then);
    matchingAndNot.forEach(
        (yes, no) -> {
          assertThat(ops.get("/audit-events?trace_id=" + trace + "&" + yes).each("id"))
              .as(yes)
              .hasSize(1);
          assertThat(ops.get("/audit-events?trace_id=" + trace + "&" + no).each("id"))
              .as(no)
              .isEmpty();
        });
  }

  @ParameterizedTest
  @CsvSource({
    "acton=x, Did you mean",
    "from=yesterday, must be a time",
    "outcome=maybe, one of",
    "cursor=eA, cursor",
    "cursor=MjAyNi0wMS0wMSB4, cursor",
    "user_id=1, UUID"
  })
  void aBadFilterIsRefusedAndNotIgnored(String query, String message) {
    assertThat(ops.get("/audit-events?" + query).expect(400).text("detail")).contains(message);
  }

  @Test
  void pagesNeitherSkipNorRepeatWhileRecordsOfTheSameInstantAreAdded() {
    IntStream.range(0, 7).forEach(i -> ops.patch(tenant.route(), "{'name': 'N%s'}", i));
    List<String> names = new ArrayList<>();
    for (String cursor = ""; cursor != null; ) {
      Reply page =
          ops.get(tenant.route("/audit-events?action=tenant.updated&limit=3&cursor=" + cursor));
      names.addAll(page.each("after/name"));
      cursor = page.text("next_cursor");
      ops.patch(tenant.route(), "{'name': 'Later%s'}", names.size());
    }
    assertThat(names).containsExactly("N6", "N5", "N4", "N3", "N2", "N1", "N0");
  }

  @Test
  void aTenantSeesOnlyItsOwnEvenIfAQueryForgetsToSaySo() {
    Api owner = tenant.person("owner").api();
    String own = owner.get(tenant.route()).text("id");
    Organisation.Person stranger = Organisation.create(node).person("owner");

    assertThat(owner.get(tenant.route("/audit-events")).each("tenant_id")).containsOnly(own);
    assertThat(owner.get(tenant.route("/audit-events?user_id=" + stranger.id())).each("id"))
        .isEmpty();
    Database server = node.application().service(Database.class);
    assertThat(server.exists("select from audit_events")).isFalse();
    assertThat(
            server.inTenant(
                UUID.fromString(own),
                () -> server.list("select * from audit_events", row -> row.text("tenant_id"))))
        .containsOnly(own);
  }

  @Test
  void aFailedSignInIsATenantsBusinessOnlyIfThePersonBelongsThere() {
    Organisation.Person member = tenant.person("owner");
    for (User user : List.of(member.user(), node.user())) {
      shop.open(node.browser(), "tenant", tenant.slug()).signIn(user.email(), "wrong");
    }
    assertThat(member.api().get(tenant.route("/audit-events?action=signin.failed")).each("user_id"))
        .containsExactly(member.id().toString());
  }

  @Test
  void addressesAndPersonalDetailsAreMaskedUnlessTheRoleAllowsThem() {
    Organisation.Person member =
        tenant.signIn(
            node.user(
                "{tenant: %s, profiles: [{key: parent, name: Parent of Tom, roles: [guardian]}]}"
                    .formatted(tenant.slug())));
    ops.post("/revocations", "{'user_id': '%s', 'reason': 'Kim lost a phone'}", member.id())
        .expect(204);
    String about = "/audit-events?user_id=" + member.id();
    String[] personal = {
      member.user().email(), "Berg", "Parent of Tom", ":0:0:0:1", "Java-http-client"
    };

    for (Api reader : List.of(ops, staff("auditor"), tenant.person("owner").api())) {
      assertThat(reader.get(tenant.route(about)).body()).contains(personal).doesNotContain("***");
    }
    for (Api reader : List.of(staff("support"), tenant.person("admin").api())) {
      for (String route :
          List.of(
              about, about.replace("?", "/export?"), about.replace("?", "/export?format=jsonl&"))) {
        assertThat(reader.get(tenant.route(route)).body())
            .as(route)
            .doesNotContain(personal)
            .contains("guardian", "2001:db8:***");
      }
    }
    assertThat(ops.get(about).body()).contains("Kim lost a phone");
    assertThat(staff("support").get(about).body())
        .doesNotContain(personal)
        .doesNotContain("Kim", member.user().username())
        .contains("\"email\":\"***\"");
  }

  @Test
  void readingAndBeingRefusedAreOnRecord() {
    Organisation.Person admin = tenant.person("admin");
    Organisation.Person member = tenant.person("member");
    admin.api().get(tenant.route("/audit-events?action=user.created"));
    admin.api().get(tenant.route("/audit-events/export"));
    member.api().get(tenant.route("/audit-events")).expect(403);

    Reply readings = ops.get("/audit-events?resource_type=audit&actor=" + admin.id());
    assertThat(readings.each("action")).containsExactly("audit.exported", "audit.read");
    assertThat(readings.each("details/filter/action")).containsExactly("", "user.created");
    assertThat(
            ops.get(
                    tenant.route(
                        "/audit-events?action=access.denied&outcome=failure&actor=" + member.id()))
                .each("details/route"))
        .containsExactly("GET /api/v1/tenants/{t}/audit-events");
  }

  @Test
  void anExportHasEveryRecordAndNoFormula() throws IOException {
    String record =
        "{'id': '%s-%s', 'action': 'order.placed', 'tenant': '%1$s', 'resource': {'type': 'order', 'id': '=SUM(A1)'}, 'user_agent': 'Grüße, x'}";
    for (int from : List.of(0, 500)) {
      ops.post(
              "/audit-events/batch",
              IntStream.range(from, from + 500)
                  .mapToObj(i -> record.formatted(tenant.slug(), i))
                  .collect(Collectors.joining(",", "{'items': [", "]}")))
          .expect(200);
    }

    String csv = ops.get(tenant.route("/audit-events/export?action=order.placed")).body();
    List<CSVRecord> rows =
        CSVFormat.RFC4180
            .builder()
            .setHeader()
            .get()
            .parse(new StringReader(csv.substring(1)))
            .getRecords();
    assertThat(rows.stream().map(row -> row.get("id")).distinct())
        .hasSize(1000)
        .hasSameSizeAs(rows);
    assertThat(rows.get(0).toMap())
        .containsEntry("resource_id", "'=SUM(A1)")
        .containsEntry("user_agent", "Grüße, x");
    assertThat(
            ops.get(tenant.route("/audit-events/export?action=order.placed&format=jsonl"))
                .body()
                .lines()
                .map(line -> Json.MAPPER.readTree(line).at("/resource/id").asString()))
        .hasSize(1000)
        .containsOnly("=SUM(A1)");
  }

  @Test
  void tokensOfPeopleAreRecordedAndMachinesOnlyCounted() {
    Organisation.Person person = tenant.person("member");
    Reply machine = node.app("machine").machineToken().expect(200);
    Tokens refreshed = node.app("office").refresh(person.tokens().refresh()).tokens();
    Reply impersonation =
        ops.post(
                "/impersonations",
                "{'user_id': '%s', 'client_id': 'shop', 'reason': 'A ticket'}",
                person.id())
            .expect(201);

    String issued = tenant.route("/audit-events?action=token.issued");
    Together.eventually("they are recorded", () -> ops.get(issued).each("id").size() == 3);
    assertThat(ops.get(issued).each("details/grant_type"))
        .containsExactly("impersonation", "refresh_token", "authorization_code");
    assertThat(ops.get(issued).each("impersonator/id")).containsExactly("ops", "", "");
    assertThat(ops.get(issued).each("details/token_id").get(1))
        .isEqualTo(refreshed.accessClaims().get("jti"));
    assertThat(
            ops.get("/audit-events?trace_id=" + machine.header("X-Request-ID"))
                .expect(200)
                .each("id"))
        .isEmpty();
    assertThat(ops.get(tenant.route("/audit-events")).body())
        .doesNotContain(
            refreshed.refresh(), refreshed.access(), impersonation.text("access_token"));
  }

  @Test
  void refusedRequestsAreRecordedWithTheirCauseButCannotFloodTheTrail() {
    String id = tenant.slug();
    node.apply(
        "clients: [{client_id: %s, client_secret: '${SECRET}', redirect_uris: '%s', scope: openid}]"
            .formatted(id, App.CALLBACK));
    App app = node.app(id);
    app.open(browser, "redirect_uri", "https://client.example/other");
    app.open(browser, "scope", "more");
    node.post(
        "/oauth2/token",
        "grant_type=client_credentials",
        "Authorization",
        App.basic(id, "a-wrong-secret"));
    IntStream.range(0, 70).forEach(i -> app.introspect("not-a-token"));

    Reply refused = ops.get("/audit-events?action=request.refused&resource=" + id);
    assertThat(refused.each("details/error"))
        .containsExactly("invalid_client", "invalid_scope", "invalid_request");
    assertThat(refused.each("details/redirect_uri")).endsWith("https://client.example/other");
    assertThat(refused.body()).doesNotContain("a-wrong-secret");
    assertThat(
            ops.get("/audit-events?limit=100&action=token.introspection_failed&actor=" + id)
                .each("details/kind"))
        .hasSize(60)
        .containsOnly("unknown_or_expired");
  }

  @Test
  void aLargeValueGivesWayToANoteOfItsSize() {
    for (String letter : List.of("a", "b")) {
      ops.patch(tenant.route(), "{'attributes': {'essay': '%s'}}", letter.repeat(15_000))
          .expect(200);
    }
    Reply record = ops.get(tenant.route("/audit-events?action=tenant.updated&limit=1"));
    assertThat(record.body())
        .contains("[15012 characters]", "\"changed\":[\"attributes\"]")
        .hasSizeLessThan(17_000);
  }

  @Test
  void aRefusalByAServiceOrForAnotherTenantIsOnRecordToo() {
    Organisation.Person admin = tenant.person("admin");
    admin.api().patch(tenant.route("/members/" + admin.id()), "{'roles': ['owner']}").expect(403);
    admin.api().get("/tenants/north/members").expect(404);
    admin.api().get(tenant.route("/members/" + UUID.randomUUID())).expect(404);

    assertThat(
            ops.get("/audit-events?action=access.denied&actor=" + admin.id())
                .each("details/reason"))
        .containsExactly("not_found", "forbidden");
  }
}
