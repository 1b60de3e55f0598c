package dev.lintel.base.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.Http;
import dev.lintel.testing.OpenApi;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.User;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.springframework.core.io.ClassPathResource;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/** Calls every route in {@code routes.txt} as every kind of caller. */
class AccessTableTest extends ServerTest {
  /**
   * "in" means that the access rule let the caller through, whatever the route then makes of an
   * empty request. "same" means the same answer as without a token.
   */
  private static final String EXPECTED =
      """
      rule                anonymous viewer member admin owner stranger auditor support key  app-key app  platform
      public              in        in     in     in    in    in       in      in      in   in      in   in
      page                same      same   same   same  same  same     same    same    same same    same same
      gateway             401       401    401    401   401   401      401     401     401  in      in   401
      no-or-initial-token in        401    401    401   401   401      401     401     401  401     401  401
      mail-provider       401       401    401    401   401   401      401     401     401  401     401  401
      service             401       403    403    403   403   403      403     403     403  401     401  403
      any-token           401       in     in     in    in    in       in      in      403  401     in   in
      person              401       in     in     in    in    in       in      in      403  401     401  in
      staff               401       403    403    403   403   403      in      in      403  401     401  in
      support             401       403    403    403   403   403      403     in      403  401     401  in
      platform-admin      401       403    403    403   403   403      403     403     403  401     401  in
      members-read        401       in     in     in    in    404      in      in      in   401     401  in
      admins-read         401       403    403    in    in    404      in      in      in   401     401  in
      admins-write        401       403    403    in    in    404      403     403     in   401     401  in
      admins-write-no-key 401       403    403    in    in    404      403     403     403  401     401  in
      owners-write        401       403    403    403   in    404      403     403     403  401     401  in
      platform-writes     401       403    403    403   403   404      403     403     403  401     401  in
      """;

  private final Organisation tenant = Organisation.create(node);

  @Test
  void theTableHasEveryRoute() throws IOException {
    Set<String> routes = new TreeSet<>();
    node.application()
        .service(RequestMappingHandlerMapping.class)
        .getHandlerMethods()
        .forEach(
            (mapping, handler) -> {
              assertThat(mapping.getMethodsCondition().getMethods())
                  .as("the methods of " + handler)
                  .isNotEmpty();
              mapping
                  .getMethodsCondition()
                  .getMethods()
                  .forEach(
                      method ->
                          mapping
                              .getPatternValues()
                              .forEach(path -> routes.add(method + " " + path)));
            });

    assertThat(table().stream().map(row -> row[0] + " " + row[1]))
        .containsExactlyInAnyOrderElementsOf(routes);
  }

  @Test
  void everyCallerGetsAsFarAsTheTableSays() throws IOException {
    Map<String, String> tokens = callers();
    // No sign-in is fresh any more, so that DELETE /me deletes no one.
    clock.advance(Duration.ofMinutes(11));
    List<List<String>> expected = EXPECTED.lines().map(line -> List.of(line.split(" +"))).toList();
    SoftAssertions softly = new SoftAssertions();

    for (String[] row : table()) {
      List<String> wanted =
          expected.stream().filter(line -> line.get(0).equals(row[2])).findFirst().orElseThrow();
      int anonymous = call(row[0], row[1], null).status();
      for (int column = 1; column < wanted.size(); column++) {
        String caller = expected.get(0).get(column);
        Reply reply = call(row[0], row[1], tokens.get(caller));
        String got =
            row[2].equals("page") && reply.status() == anonymous && anonymous < 500
                ? "same"
                : verdict(reply);
        softly
            .assertThat(got)
            .as("%s %s as %s: %s", row[0], row[1], caller, reply.body())
            .isEqualTo(wanted.get(column));
      }
    }
    softly.assertAll();
  }

  @Test
  void anotherTenantsThingsAreNotFoundUnderOnesOwn() {
    Organisation other = Organisation.create(node);
    Organisation.Person theirs = other.person("owner");
    List<String> things =
        List.of(
            "/members/" + theirs.id(),
            "/invitations/"
                + theirs
                    .api()
                    .post(other.route("/invitations"), "{'email': '%s'}", User.fresh().email())
                    .text("id"),
            "/api-keys/" + theirs.api().post(other.route("/api-keys"), "{}").text("id"),
            "/roles/" + theirs.api().post(other.route("/roles"), "{'key': 'secret'}").text("key"));
    String job =
        theirs
            .api()
            .upload(
                "POST", other.route("/imports"), "email\na@example.com".getBytes(UTF_8), "text/csv")
            .text("id");
    String assignment =
        theirs
            .api()
            .post(other.route("/assignments"), "{'user_id': '%s', 'role': 'teacher'}", theirs.id())
            .text("id");
    Api ours = tenant.person("owner").api();

    for (String thing : things) {
      assertThat(ours.get(tenant.route(thing)).status()).as(thing).isEqualTo(404);
      assertThat(ours.delete(tenant.route(thing)).status()).as(thing).isEqualTo(404);
      theirs.api().get(other.route(thing)).expect(200);
    }
    ours.get(tenant.route("/imports/" + job + "/rows")).expect(404);
    ours.delete(tenant.route("/assignments/" + assignment)).expect(404);
    assertThat(
            ours.post(
                    tenant.route("/invitations"), "{'email': 'a@example.com', 'roles': ['secret']}")
                .outcome())
        .isEqualTo("400 unknown_role");
  }

  @Test
  void aTokenCountsOnlyInItsOwnTenantAndProfile() {
    Organisation other = Organisation.create(node);
    User user =
        node.user(
            "{tenant: %s, roles: [owner]}".formatted(other.slug()),
            "{tenant: %s, profiles: [{key: boss, roles: [admin]}, {key: parent}]}"
                .formatted(tenant.slug()));

    Api boss = tenant.signIn(user, "profile", "boss").api();

    boss.get(tenant.route("/members")).expect(200);
    boss.get(other.route("/members")).expect(404);
    tenant.signIn(user, "profile", "parent").api().get(tenant.route("/members")).expect(403);
  }

  private Map<String, String> callers() {
    Map<String, String> tokens = new HashMap<>();
    Stream.of("viewer", "member", "admin", "owner")
        .forEach(rank -> tokens.put(rank, tenant.person(rank).api().token()));
    tokens.put("stranger", Organisation.create(node).person("owner").api().token());
    Map.of("auditor", "auditor", "support", "support", "platform", "admin")
        .forEach(
            (caller, role) -> {
              User user = User.fresh();
              node.apply(user.manifest("platform_role: " + role));
              tokens.put(
                  caller,
                  node.app("office").signIn(user, "scope", "lintel:admin lintel:account").access());
            });
    Api owner = new Api(node, tokens.get("owner"));
    tokens.put(
        "key",
        owner
            .post(tenant.route("/api-keys"), "{'scopes': ['lintel:admin'], 'request_limit': 1000}")
            .text("key"));
    tokens.put(
        "app-key",
        owner
            .post(tenant.route("/api-keys"), "{'scopes': ['orders'], 'roles': ['admin']}")
            .text("key"));
    tokens.put(
        "app",
        shop.signIn(node.user("{tenant: %s, roles: [owner]}".formatted(tenant.slug()))).access());
    return tokens;
  }

  /** It names things that do not exist, with a body that no route can use but the one for moves. */
  private Reply call(String method, String pattern, String token) {
    String path =
        pattern
            .replace("{t}", tenant.slug())
            .replace("{id}", UUID.randomUUID().toString())
            .replace("{colour:[0-9a-f]{6}}", "123456")
            .replace("{kind:email|phone}", "email")
            .replaceAll("\\{\\w+}", "nothing");
    String body =
        method.equals("GET") || method.equals("DELETE")
            ? null
            : path.endsWith("/moves") ? Api.json("{'tenant': 'north'}") : "{\"unknown\": 1}";
    String[] headers =
        token == null
            ? new String[] {"Content-Type", "application/json"}
            : new String[] {"Content-Type", "application/json", "Authorization", "Bearer " + token};
    Reply reply = Http.send(method, node.issuer() + path, body, headers);
    return path.matches("/(api|access)/.*")
        ? OpenApi.conforming(node, method.toLowerCase(Locale.ROOT), path, reply)
        : reply;
  }

  private static String verdict(Reply reply) {
    boolean letThrough =
        switch (reply.status()) {
          case 401 -> reply.body().contains("insufficient_user_authentication");
          case 404 ->
              !reply.body().contains("no such tenant.")
                  && !reply.body().contains("nothing at this address");
          default -> reply.status() != 403 && reply.status() != 405 && reply.status() < 429;
        };
    return letThrough ? "in" : Integer.toString(reply.status());
  }

  static List<String[]> table() throws IOException {
    return new ClassPathResource("routes.txt")
        .getContentAsString(UTF_8)
        .lines()
        .filter(line -> !line.isBlank() && !line.startsWith("#"))
        .map(line -> line.split(" +"))
        .toList();
  }
}
