package dev.lintel.protocol.clientregistration;

import static dev.lintel.testing.SelfRegistered.METADATA;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jwt.JWTClaimsSet;
import dev.lintel.base.db.Changes;
import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Browser;
import dev.lintel.testing.DocumentHost;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Node;
import dev.lintel.testing.Relying;
import dev.lintel.testing.Screen;
import dev.lintel.testing.SelfRegistered;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class MetadataDocumentTest {
  @AutoClose private static final DocumentHost host = new DocumentHost();

  @AutoClose
  private static final Installation installation =
      new Installation()
          .with("LINTEL_CLIENT_REGISTRATION", "open")
          .with("LINTEL_OUTBOUND_TIMEOUT", "30s");

  private static final Node node = installation.start();
  private static final Node otherNode = installation.start();
  private static final User user = node.user(Fixture.NORTH);

  private final String path = "/" + UUID.randomUUID() + ".json";
  private final String id = host.url(path);
  private final String route =
      "/clients/" + Base64.getUrlEncoder().withoutPadding().encodeToString(id.getBytes(UTF_8));
  private final SelfRegistered client = new SelfRegistered(node, id);

  /** All documents are at one host, whose fetches are counted by the minute. */
  @BeforeEach
  void later() {
    installation.clock.advance(Duration.ofMinutes(2));
  }

  @AfterEach
  void resume() {
    host.resume();
  }

  private static Api ops() {
    return Api.admin(node);
  }

  private static void assertStarts(Screen page) {
    assertThat(page.html().select("input[name=password]")).as(page.text()).hasSize(1);
  }

  @Test
  void aClientSignsInByItsDocumentAndTheConsentPageNamesTheHost() {
    node.apply("apis: [{key: notes, audience: 'https://notes.example', scopes: [{name: notes}]}]");
    Together.eventually(
        "the other node knows the API",
        () ->
            otherNode
                .get("/.well-known/openid-configuration")
                .texts("/scopes_supported")
                .contains("notes"));
    otherNode.application().service(Changes.class).poll();
    host.publish(
        path,
        METADATA + ", 'require_consent': false, 'self_registered': false, 'audience': ['api']");

    Screen consent =
        client.open("scope", "notes", "resource", "https://notes.example").signIn(user);

    assertThat(consent.text())
        .contains(
            "Allow Assistant access?",
            "comes from " + host.url("").substring(8),
            "go on to client.example")
        .doesNotContain("on this device");
    Tokens tokens = client.allow(consent).tokens();
    assertThat(new SelfRegistered(otherNode, id).refresh(tokens).tokens().accessClaims())
        .containsEntry("client_id", id)
        .containsEntry("aud", "https://notes.example");
    assertThat(client.open("redirect_uri", "https://other.example/").text())
        .contains("redirect_uri");
    assertThat(client.open("resource", "api").text()).contains("invalid_target");
    assertThat(host.fetches(path)).isOne();
    assertThat(node.get("/.well-known/oauth-authorization-server").json())
        .containsEntry("client_id_metadata_document_supported", true);
  }

  @Test
  void aSignInForAProgramOnTheDeviceHasAWarningAndAnyPort() {
    host.publish(path, "'redirect_uris': ['http://localhost/callback']");

    Screen consent =
        client
            .open("redirect_uri", "http://localhost:51004/callback", "ui_locales", "de")
            .signIn(user);

    assertThat(consent.text())
        .contains("Zugriff für localhost", "stammt von localhost:", "auf diesem Gerät");
  }

  @Test
  void aDeviceAndAPushedRequestStartByADocumentToo() {
    host.publish(path, METADATA);
    String code =
        client.call("/oauth2/device_authorization", Map.of()).expect(200).text("user_code");
    SelfRegistered pushing = new SelfRegistered(node, host.publish(path + "2", METADATA));

    assertThat(
            node.browser()
                .open(node.issuer() + "/device")
                .submit("user_code", code)
                .signIn(user)
                .text())
        .contains("comes from localhost:");
    pushing.call("/oauth2/par", node.app(pushing.id()).request()).expect(201);
  }

  @Test
  void aClientWithAKeyMustUseIt() throws Exception {
    ECKey key = Relying.newKey();
    host.serve(path + "-keys", 200, new JWKSet(key).toString());
    host.publish(
        path,
        METADATA
            + ", 'token_endpoint_auth_methods_supported': ['private_key_jwt'], 'jwks_uri': '"
            + id
            + "-keys'");
    String assertion =
        Relying.sign(
                key,
                new JWTClaimsSet.Builder()
                    .issuer(id)
                    .subject(id)
                    .audience(node.issuer())
                    .jwtID(path)
                    .expirationTime(Date.from(installation.clock.instant().plusSeconds(60))))
            .serialize();

    assertThat(client.allow(client.open().signIn(user)).error()).isEqualTo("invalid_client");
    client
        .allow(
            client.open().signIn(user),
            "client_assertion_type",
            "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
            "client_assertion",
            assertion)
        .expect(200);
  }

  @ParameterizedTest
  @CsvSource({
    "max-age=600, 600",
    "public, 3600",
    "no-store, 60",
    "max-age=0, 60",
    "max-age=999999999, 86400"
  })
  void aDocumentIsKeptAsLongAsItSaysWithinBounds(String cacheControl, int seconds) {
    host.publish(path, METADATA, "Cache-Control", cacheControl);
    assertStarts(client.open());
    host.publish(path, "'redirect_uris': ['https://moved.example/']");

    installation.clock.advance(Duration.ofSeconds(seconds / 2));
    assertStarts(client.open());
    installation.clock.advance(Duration.ofSeconds(seconds / 2 + 1));

    assertThat(client.open().text()).contains("redirect_uri");
    assertStarts(client.open("redirect_uri", "https://moved.example/"));
    assertThat(host.fetches(path)).isEqualTo(2);
  }

  @Test
  void aDocumentThatHasGoneStopsSignInsUntilItIsBack() {
    host.publish(path, METADATA, "Cache-Control", "no-cache");
    Tokens tokens = client.signIn(user);
    ops().patch(route, "{'request_limit': 50}").expect(200);
    host.serve(path, 404, "");
    installation.clock.advance(Duration.ofMinutes(2));

    assertThat(client.open().text()).contains("invalid_client", id, "404");
    assertThat(node.browser().open(node.app(id).url().replace("?", "?client_id=&")).text())
        .contains("invalid_client", "404");
    assertThat(
            node.post(
                    "/oauth2/device_authorization",
                    "",
                    "Authorization",
                    App.basic(URLEncoder.encode(id, UTF_8), ""))
                .body())
        .contains("404");
    client.refresh(tokens).expect(200);
    host.publish(path, METADATA);
    assertStarts(client.open());
    assertThat(ops().get(route).json()).containsEntry("request_limit", 50);
    assertThat(
            installation.database.count(
                "audit_events where action like 'client.%' and resource_id = '" + id + "'"))
        .isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          'client_secret': 'x'                               | client_secret
          'token_endpoint_auth_method': 'client_secret_post' | client_secret_post
          'platform_role': 'admin'                           | platform_role
          'scope': 'lintel:admin'                            | lintel:admin
          'post_logout_redirect_uris': ['http://x.example']  | http://x.example
          'client_id': 'shop'                                | JSON
          """)
  void aFaultyDocumentIsRefusedAndNotStored(String member, String cause) {
    host.publish(path, METADATA + ", " + member);

    assertThat(client.open().text()).contains("invalid_client", cause);
    ops().get(route).expect(404);
  }

  @Test
  void onlyASmallJsonDocumentAboutItselfCounts() {
    String other = host.publish(path + "2", METADATA);
    host.serve(path, 302, "", "Location", other);
    assertThat(client.open().text()).contains("302");
    assertThat(host.fetches(path + "2")).isZero();
    host.serve(path, 200, Api.json("{'client_id': 'shop', " + METADATA + "}"));
    assertThat(client.open().text()).contains("exactly the document's address", "shop");
    host.serve(path, 200, Api.json("{'client_id': 'Your account is locked'}"));
    assertThat(client.open().text()).contains("locked").doesNotContain("account is locked");
    host.publish(path, METADATA, "Content-Type", "text/plain");
    assertThat(client.open().text()).contains("Content-Type");
    host.publish(path, METADATA + ", 'more': '" + "x".repeat(17_000) + "'");
    assertThat(client.open().text()).contains("larger than 16 KB");
    host.serve(path, 200, "[]");
    assertThat(client.open().text()).contains("JSON object");
    assertThat(new SelfRegistered(node, other.replace("localhost", "127.0.0.1")).open().text())
        .as("the certificate is for another name")
        .contains("cannot be used");
    assertThat(host.fetches(path + "2")).isZero();
    ops().get(route).expect(404);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "/", "/a/../b", "/a/%2e%2e/b", "/./a", "/a#b", "/LONG"})
  void anAddressOfTheWrongFormIsNotFetched(String faulty) {
    String sent = faulty.replace("LONG", "x".repeat(200));

    assertThat(new SelfRegistered(node, host.url(sent)).open().text())
        .contains("The client_id must");
    assertThat(host.fetches(sent)).isZero();
  }

  @Test
  void anApisAddressIsNoClientsId() {
    ops()
        .post("/apis", "{'key': 'same', 'audience': '%s'}", host.publish(path, METADATA))
        .expect(201);

    assertThat(client.open().text()).contains("cannot be an address of Lintel or of an API");
  }

  @Test
  void anOperatorsClientIsNeverReplacedNotEvenByAFetchThatIsUnderWay() {
    host.publish(path, METADATA);
    host.hang();
    CompletableFuture<Screen> waiting = CompletableFuture.supplyAsync(client::open);
    Together.eventually("the fetch has begun", () -> host.fetches(path) == 1);

    node.apply(
        "clients: [{client_id: '%s', client_name: Ours, token_endpoint_auth_method: none, redirect_uris: 'https://ours.example/'}]"
            .formatted(id));
    host.resume();

    assertThat(waiting.join().text()).contains("redirect_uri");
    installation.clock.advance(Duration.ofDays(2));
    assertStarts(client.open("redirect_uri", "https://ours.example/"));
    assertThat(host.fetches(path)).isOne();
    assertThat(ops().get(route).json())
        .containsEntry("client_name", "Ours")
        .containsEntry("self_registered", false);
  }

  @Test
  void aClientThatIsSparedConsentNoLongerFollowsItsDocument() {
    host.publish(path, METADATA);
    assertStarts(client.open());
    ops().patch(route, "{'require_consent': false}").expect(200);
    host.publish(path, "'redirect_uris': ['https://moved.example/']");
    installation.clock.advance(Duration.ofHours(2));

    assertThat(client.open("redirect_uri", "https://moved.example/").text())
        .contains("redirect_uri");
    assertThat(host.fetches(path)).isOne();
  }

  @Test
  void anAdminFindsAndDisablesItInTheConsoleAndItStaysDisabled() {
    host.publish(path, METADATA.replace("Assistant", "Unwanted"));
    assertStarts(client.open());
    User staff = User.fresh();
    node.apply(staff.manifest("platform_role: admin"));
    Browser admin = node.browser();
    admin.open(node.issuer() + "/admin").signIn(staff);

    Screen page = admin.open(node.issuer() + "/admin/clients?q=Unwanted").follow("Unwanted");
    assertThat(page.text()).contains(id, "By the metadata document");
    for (String tab : List.of("Settings", "Token preview", "Refused requests")) {
      page.follow(tab).reply().expect(200);
    }
    Screen question = page.follow("Disable");
    assertThat(
            admin
                .post(
                    question.url(),
                    Map.of(
                        "token", question.html().expectFirst("form.form input[name=token]").val()))
                .text())
        .contains("is disabled");
    assertThat(
            installation.database.count(
                "clients where unused_until is not null and client_id = '" + id + "'"))
        .as("what release 1 deletes")
        .isZero();
    installation.clock.advance(Duration.ofDays(2));
    node.application().service(Registrations.class).removeUnused();

    assertThat(client.open().text()).contains("No active client");
    assertThat(host.fetches(path)).isOne();
  }

  @Test
  void aPersonEndsItsAccessAndDisablingEndsEveryones() {
    host.publish(path, METADATA);
    Tokens tokens = client.signIn(user);
    node.apply(
        "clients: [{client_id: own, client_secret: '${SECRET}', scope: 'openid lintel:account', redirect_uris: '%s'}]"
            .formatted(App.CALLBACK));

    new Api(node, node.app("own").signIn(user, "scope", "lintel:account").access())
        .delete(route.replace("/clients", "/me/apps"))
        .expect(204);

    assertThat(client.refresh(tokens).error()).isEqualTo("invalid_grant");
    tokens = client.signIn(user);
    ops().patch(route, "{'status': 'disabled'}").expect(200);
    assertThat(client.refresh(tokens).error()).isEqualTo("invalid_client");
  }

  @Test
  void firstSignInsAtOnceOnTwoNodesMakeOneClient() {
    host.publish(path, METADATA);

    Together.run(6, i -> new SelfRegistered(i % 2 == 0 ? node : otherNode, id).open())
        .forEach(MetadataDocumentTest::assertStarts);

    assertThat(
            installation.database.count(
                "audit_events where action like 'client.%' and resource_id = '" + id + "'"))
        .isOne();
  }

  @Test
  void fetchesAreLimitedByCallerAndByHost() {
    host.publish(path + "-known", METADATA, "Cache-Control", "no-cache");
    SelfRegistered known = new SelfRegistered(node, id + "-known");
    assertStarts(known.open());
    later();
    Browser one = node.browser();

    assertThat(IntStream.range(0, 21).map(i -> node.app(id).open(one).reply().status()))
        .containsOnlyOnce(429)
        .endsWith(400, 429);
    assertThat(IntStream.range(0, 41).map(i -> client.open().reply().status()))
        .containsOnlyOnce(429)
        .endsWith(400, 429);

    assertThat(host.fetches(path)).isEqualTo(60);
    assertStarts(known.open());
  }

  @Test
  void aDocumentThatKeepsChangingUsesUpItsCallersFetches() {
    List<Integer> statuses = new ArrayList<>();
    Browser one = node.browser();
    for (int version = 0; version < 21; version++) {
      host.publish(
          path, METADATA.replace("Assistant", "Version " + version), "Cache-Control", "no-store");
      statuses.add(node.app(id).open(one).reply().status());
      installation.clock.advanceSeconds(61);
    }

    assertThat(statuses).containsOnlyOnce(429).endsWith(200, 429);
  }

  @Test
  void oneCallerHoldsOnlyTwoFetches() {
    host.publish(path, METADATA);
    host.hang();
    Browser one = node.browser();
    CompletableFuture<List<Screen>> waiting =
        CompletableFuture.supplyAsync(() -> Together.run(2, i -> node.app(id).open(one)));
    Together.eventually("both are waiting", () -> host.fetches(path) == 2);

    node.app(id).open(one).reply().expect(503);
    host.resume();
    assertStarts(client.open());
    assertThat(waiting.join()).hasSize(2);
  }

  @Test
  void aSlowHostHoldsOnlySixteenRequests() {
    host.publish(path, METADATA);
    host.hang();
    CompletableFuture<List<Screen>> waiting =
        CompletableFuture.supplyAsync(() -> Together.run(16, i -> client.open()));
    Together.eventually("all are waiting", () -> host.fetches(path) == 16);

    client.open().reply().expect(503);
    assertStarts(node.app("shop").open(node.browser()));
    host.resume();
    waiting.join().forEach(MetadataDocumentTest::assertStarts);
  }

  @ParameterizedTest
  @CsvSource({
    "token, 127.0.0.0/8, are not accepted here",
    "off, 127.0.0.0/8, are not accepted here",
    "open, '', LINTEL_TENANT_PRIVATE_NETWORKS"
  })
  void nothingIsFetchedUnlessRegistrationIsOpenAndTheNetworkAllowed(
      String mode, String networks, String cause) {
    host.publish(path, METADATA);
    try (Installation other =
        new Installation()
            .with("LINTEL_CLIENT_REGISTRATION", mode)
            .with("LINTEL_CLIENT_REGISTRATION_TOKEN", Fixture.SECRET)
            .with("LINTEL_TENANT_PRIVATE_NETWORKS", networks)) {
      Node closed = other.start();

      assertThat(new SelfRegistered(closed, id).open().text()).contains(cause);
      assertThat(
              closed
                  .get("/.well-known/openid-configuration")
                  .json()
                  .containsKey("client_id_metadata_document_supported"))
          .isEqualTo(mode.equals("open"));
      assertThat(host.fetches(path)).isZero();
    }
  }
}
