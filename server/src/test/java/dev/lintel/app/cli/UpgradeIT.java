package dev.lintel.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.lintel.standins.Ports;
import dev.lintel.testing.EntraStandIn;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Http;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Mailbox;
import dev.lintel.testing.Node;
import dev.lintel.testing.OpenIdStandIn;
import dev.lintel.testing.Receiver;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.TestDatabase;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An upgrade from each earlier release, as it was built, and the way back. */
class UpgradeIT extends CommandTest {
  /** Not the fixture, which may use keys that an earlier release does not know. */
  private static final String MANIFEST =
      """
      clients:
        - client_id: shop
          client_secret: ${SECRET}
          grant_types: [authorization_code, refresh_token]
          redirect_uris: [https://client.example/callback]
          scope: openid lintel:account
          audience: [api]
        - {client_id: api, client_secret: "${SECRET}", grant_types: []}
        - {client_id: machine, client_secret: "${SECRET}", grant_types: [client_credentials], audience: [api], tenant: north}
        - {client_id: ops, client_secret: "${SECRET}", grant_types: [client_credentials], scope: "lintel:admin", platform_role: admin}
      roles: [{key: teacher, permissions: [students.create]}]
      tenants: [{slug: north, name: North}]
      users:
      """;

  private static final String PERSON =
      "  - {email: %s, email_verified: true, password: %s, memberships: [{tenant: north, roles: [teacher]}]}\n";

  private record Webhook(String route, String secret, int firstName) {}

  @AutoClose private final Mailbox mailbox = new Mailbox().start();
  @AutoClose private final Receiver receiver = new Receiver();

  private final Installation installation =
      mailbox.configure(Installation.withEmptyDatabase()).with("LINTEL_ISSUER", server.issuer());
  private final TestDatabase database = installation.database;
  private final Node oldNode = server;
  private final Node newNode = new Node(server.issuer(), Ports.next(), null);
  private final Balancer lintel = new Balancer();
  private final List<User> people = Stream.generate(User::fresh).limit(40).toList();
  private final IssuedByRelease handouts =
      new IssuedByRelease(lintel, server.issuer(), mailbox, new ArrayDeque<>(people));
  private final List<Webhook> webhooks = new ArrayList<>();

  /** The names that the tenant has been given, each with one event and one machine token. */
  private final List<String> names = new ArrayList<>();

  @ParameterizedTest(name = "format {0}")
  @CsvSource({
    "1, 8e74d55",
  })
  void whatEitherReleaseHandsOutWorksOnTheOtherAndNothingIsLost(int format, String commit)
      throws Exception {
    Files.writeString(folder.resolve("lintel.yaml"), manifest());
    Path release = build(commit);
    Launched old = jar(release, installation.variables, serve(oldNode)).ready();
    lintel.sendTo(oldNode);
    addWebhooks();
    List<Executable> fromBefore = handouts.obtainAll();

    Map<String, String> columnsBefore = columnsByTable();
    Launched current = migrateWhileTheOldNodeServes();
    assertSameColumns(columnsBefore);
    readMembers();
    assertThat(current.output()).as("the same manifest changes nothing").doesNotContain("Applied");
    lintel.sendTo(newNode);
    use("from format " + format + " on the new node", fromBefore);

    addWebhooks();
    List<Executable> fromNew = handouts.obtainAll();
    lintel.sendTo(oldNode);
    use("from the new node on the old one", fromNew);

    lintel.sendTo(oldNode, newNode);
    use("in turns, the old node first", handouts.obtainAll());
    lintel.sendTo(newNode, oldNode);
    use("in turns, the new node first", handouts.obtainAll());
    assertThatTheOldNodeRefusesNewTypesOfProvider();
    assertThatWhatIsKeptBesideAMembershipFollowsTheOldNode();
    assertThatTheOldNodeBearsWhatItDoesNotKnow();
    assertThatTheOldNodeRefusesAnAccessTokenOfTheTypeJwt();
    assertThatWorkIsDeliveredAndCounted();
    rotateKeys(oldNode, newNode);
    rotateKeys(newNode, oldNode);

    // Either node may take a job, so only one that is alone shows that it can.
    stop(old);
    lintel.sendTo(newNode);
    assertThatWorkIsDeliveredAndCounted();

    stop(current);
    Launched back = jar(release, installation.variables, serve(oldNode)).ready();
    assertThat(back.output()).doesNotContain("Applied");
    lintel.sendTo(oldNode);
    assertThatWorkIsDeliveredAndCounted();
    stop(back);

    assertThat(lintel(installation.variables, "audit verify").ends(0))
        .startsWith("The trail is intact");
  }

  private Path build(String commit) throws IOException, InterruptedException {
    Path log = folder.resolve("build.log");
    Process script =
        new ProcessBuilder("../scripts/release-jar.sh", commit).redirectError(log.toFile()).start();
    String jar = script.inputReader().readLine();
    assumeTrue(script.waitFor() != 3, Files.readString(log));
    assertThat(script.waitFor()).as(Files.readString(log)).isZero();
    return Path.of(jar);
  }

  private String manifest() {
    return people.stream()
        .map(person -> PERSON.formatted(person.email(), person.password()))
        .collect(Collectors.joining("", MANIFEST, ""));
  }

  private static String serve(Node node) {
    return "serve --manifest lintel.yaml --port " + node.port();
  }

  private Launched migrateWhileTheOldNodeServes() throws IOException {
    readMembers();
    Launched starting = lintel(installation.variables, serve(newNode));
    CompletableFuture<Launched> ready = CompletableFuture.supplyAsync(starting::ready);
    do {
      work();
      LockSupport.parkNanos(100_000_000);
    } while (!ready.isDone());
    return ready.join();
  }

  /** So often that the driver prepares the statement, which it does at a connection's fifth use. */
  private void readMembers() {
    for (int i = 0; i < 100; i++) {
      lintel.get("/tenants/north/members?limit=1");
    }
  }

  private Map<String, String> columnsByTable() {
    return database
        .rows(
            """
            select relname::text, string_agg(attname || ' ' || format_type(atttypid, atttypmod)
              || coalesce(' collate ' || nullif(collname, 'default'), ''), ', ' order by attnum) as columns
            from pg_class c join pg_attribute on attrelid = c.oid left join pg_collation l on l.oid = attcollation
            where relnamespace = 'public'::regnamespace and relkind in ('r', 'p', 'v', 'm')
              and attnum > 0 and not attisdropped
            group by relname
            """)
        .stream()
        .collect(
            Collectors.toMap(
                row -> (String) row.get("relname"), row -> (String) row.get("columns")));
  }

  private void assertSameColumns(Map<String, String> before) {
    Map<String, String> after = columnsByTable();
    assertThat(before).containsKey("memberships");
    assertThat(before.keySet())
        .filteredOn(table -> !before.get(table).equals(after.get(table)))
        .map(
            table ->
                "%s had (%s) and has (%s)".formatted(table, before.get(table), after.get(table)))
        .as(
            """
            A migration must not change the columns of a released table. Running nodes have prepared \
            statements such as "select *", which then fail with "cached plan must not change result \
            type". Put new values into a new table\
            """)
        .isEmpty();
  }

  private void assertThatWhatIsKeptBesideAMembershipFollowsTheOldNode() {
    lintel.sendTo(newNode);
    User guest = User.fresh();
    String link = handouts.invite(guest);
    assertThat(database.count("membership_inviters")).isOne();
    lintel.sendTo(oldNode);
    handouts.join(link, guest);
    assertThat(database.count("membership_inviters")).as("once it is accepted").isZero();

    String token = newNode.app("shop").signIn(guest, "scope", "openid lintel:account").access();
    Http.send(
            "DELETE",
            newNode.direct(newNode.issuer() + "/api/v1/me/tenants/north"),
            null,
            "Authorization",
            "Bearer " + token)
        .expect(204);
    assertThat(database.count("memberships_left_freely")).isOne();
    lintel.api("POST", "/tenants/north/members", "{'email': '%s'}", guest.email()).expect(201);
    assertThat(database.count("memberships_left_freely")).as("once they are back").isZero();
    lintel.sendTo(newNode, oldNode);
  }

  private void assertThatTheOldNodeBearsWhatItDoesNotKnow() {
    lintel.sendTo(newNode);
    String user =
        "/users/"
            + lintel
                .api("POST", "/users", "{'email': '%s', 'nickname': 'Kim'}", User.fresh().email())
                .expect(201)
                .text("id");
    lintel
        .api(
            "POST",
            "/clients",
            "{'client_id': 'strict', 'redirect_uris': ['https://a.example/in'], 'frontchannel_logout_uri': 'https://a.example/out', 'minimal_id_token': true, 'require_dpop_nonce': true}")
        .expect(201);

    lintel.sendTo(oldNode);
    assertThat(lintel.get("/clients/strict").text("client_id")).isEqualTo("strict");
    lintel.api("PATCH", user, "{'given_name': 'Kimberly'}").expect(200);

    lintel.sendTo(newNode);
    assertThat(lintel.get(user).json())
        .containsEntry("given_name", "Kimberly")
        .containsEntry("nickname", "Kim");
    lintel.sendTo(newNode, oldNode);
  }

  private void assertThatTheOldNodeRefusesAnAccessTokenOfTheTypeJwt() {
    lintel.sendTo(newNode);
    lintel
        .api(
            "POST",
            "/clients",
            "{'client_id': 'plain', 'client_secret': '%s', 'grant_types': ['client_credentials'], 'access_token_typ': 'JWT'}",
            Fixture.SECRET)
        .expect(201);
    User user = User.fresh();
    handouts.join(handouts.invite(user), user);
    String fromNew = newNode.app("plain").machineToken().tokens().access();
    Tokens fromOld = oldNode.app("shop").signIn(user);

    assertThat(newNode.app("plain").isActive(fromNew)).isTrue();
    assertThat(oldNode.app("plain").isActive(fromNew)).isFalse();
    assertThat(newNode.app("shop").isActive(fromOld.access())).isTrue();
    assertThat(newNode.app("shop").isActive(fromOld.id())).isFalse();
    lintel.sendTo(newNode, oldNode);
  }

  /** It would take them for oidc, and know people by another subject. */
  private void assertThatTheOldNodeRefusesNewTypesOfProvider() {
    lintel.sendTo(newNode);
    try (EntraStandIn entra = new EntraStandIn(Clock.systemUTC())) {
      String entry =
          "{'key': 'entra', 'type': 'microsoft', 'issuer': '%s', 'client_id': '%s', 'client_secret': '%s'}";
      lintel
          .api("POST", "/providers", entry, entra.issuer(), OpenIdStandIn.CLIENT_ID, Fixture.SECRET)
          .expect(201);
      Together.eventually(
          "the old node has the entry",
          () -> oldNode.app("shop").open(oldNode.browser()).text().contains("Microsoft"));
      Function<Node, Screen> signIn =
          node ->
              entra.signInFrom(
                  EntraStandIn.DIRECTORY,
                  UUID.randomUUID().toString(),
                  node.app("shop").open(node.browser(), "provider", "entra"));

      assertThat(signIn.apply(oldNode).alert()).contains("cannot be reached");
      assertThat(signIn.apply(newNode).result()).containsKey("code");
      lintel.api("DELETE", "/providers/entra", null).expect(204);
    }
    lintel.sendTo(newNode, oldNode);
  }

  private void use(String heading, List<Executable> uses) {
    assertAll(heading, Stream.concat(uses.stream(), Stream.of(this::assertQuietLogs)));
  }

  private void stop(Launched node) {
    node.close();
    assertQuietLogs();
  }

  /** A job that fails shows only here, and so does the cause of a failed request. */
  private void assertQuietLogs() {
    assertThat(outputs().flatMap(String::lines))
        .filteredOn(line -> line.contains("\"ERROR\"") || line.contains("will be retried"))
        .isEmpty();
  }

  /** They hear of the names that are given from now on. */
  private void addWebhooks() {
    for (String owner : List.of("", "/tenants/north")) {
      Reply made =
          lintel
              .api(
                  "POST",
                  owner + "/webhooks",
                  "{'url': '%s/%s', 'events': 'tenant.updated'}",
                  receiver.url(),
                  webhooks.size())
              .expect(201);
      webhooks.add(
          new Webhook(owner + "/webhooks/" + made.text("id"), made.text("secret"), names.size()));
    }
  }

  private void work() {
    String name = "North " + names.size();
    lintel.api("PATCH", "/tenants/north", "{'name': '%s'}", name).expect(200);
    lintel.app("machine").machineToken().tokens();
    names.add(name);
  }

  private void assertThatWorkIsDeliveredAndCounted() throws Exception {
    work();
    handouts.signIn(handouts.person());
    for (Webhook webhook : webhooks) {
      assertDelivered(webhook);
    }
    String grants = "audit_events where action = 'grant.created' and tenant_id is not null";
    awaitFigure("/tenants/north/figures?client_id=shop", "sign_ins", database.count(grants));
    awaitFigure(
        "/tenants/north/figures?client_id=shop",
        "active_people",
        database.count(
            "(select distinct user_id, (occurred_at at time zone 'UTC')::date from audit_events where action in ('grant.created', 'token.issued') and user_id is not null and tenant_id is not null) people"));
    awaitFigure("/figures?client_id=machine", "tokens", names.size());
  }

  private void assertDelivered(Webhook webhook) throws Exception {
    String route = webhook.route();
    String last = names.get(names.size() - 1);
    List<String> expected = names.subList(webhook.firstName(), names.size());
    Together.eventually(
        route + " has delivered " + last,
        () ->
            database.count("audit_outbox") == 0
                && database.count("deliveries where state = 'pending'") == 0);
    List<Receiver.Call> calls =
        receiver.calls.stream()
            .filter(call -> call.path().equals("/" + webhooks.indexOf(webhook)))
            .toList();

    assertThat(calls)
        .extracting(call -> call.at("/data/after/name"))
        .containsExactlyInAnyOrderElementsOf(expected);
    for (Receiver.Call call : calls) {
      assertThat(call.isSignedWith(webhook.secret())).isTrue();
    }
    assertThat(lintel.get(route + "/deliveries?state=delivered").each("body/data/after/name"))
        .contains(last);
  }

  /** Over all days, since the test may pass midnight. */
  private void awaitFigure(String route, String figure, long expected) {
    assertThat(expected).isPositive();
    Together.eventually(
        route + " has " + expected + " " + figure,
        () -> lintel.get(route).each(figure).stream().mapToLong(Long::parseLong).sum() == expected);
  }

  private void rotateKeys(Node rotating, Node following) {
    lintel.sendTo(rotating);
    String before = signedBy(following);
    lintel.api("POST", "/keys/rotate", "{'now': true}").expect(200);

    for (Node node : List.of(rotating, following)) {
      Together.eventually("the old key is withdrawn", () -> !node.app("ops").isActive(before));
    }
    assertThat(rotating.app("ops").isActive(signedBy(following))).isTrue();
    assertThat(following.app("ops").isActive(signedBy(rotating))).isTrue();
  }

  private static String signedBy(Node node) {
    return node.app("ops").machineToken().tokens().access();
  }
}
