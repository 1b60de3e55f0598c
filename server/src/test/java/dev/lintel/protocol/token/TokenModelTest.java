package dev.lintel.protocol.token;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.oauth2.sdk.token.TokenTypeURI;
import dev.lintel.directory.clients.Client;
import dev.lintel.testing.Api;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Node;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Random sequences of acts on two nodes. After each, every token so far is as alive as a simple
 * model says.
 */
@Tag("slow")
class TokenModelTest extends ServerTest {
  private static final int STEPS = 60;

  /** The model's grant. */
  private static final class Family {
    final List<String> refreshTokens = new ArrayList<>();
    Visitor visitor;
    String idToken;
    String tenant;
    boolean offline;
    boolean ended;
    long rotatedAt;
  }

  private record Visitor(int person, Browser browser) {}

  private record Access(String value, Family family, String tenant, Access parent) {}

  private final Api ops = Api.admin(node);
  private final List<String> tenants =
      List.of(Organisation.create(node).slug(), Organisation.create(node).slug());
  private final List<User> people =
      Stream.generate(
              () ->
                  node.user("{tenant: " + tenants.get(0) + "}", "{tenant: " + tenants.get(1) + "}"))
          .limit(2)
          .toList();
  private final List<Family> families = new ArrayList<>();
  private final List<Access> accessTokens = new ArrayList<>();
  private final Set<Access> revoked = new HashSet<>();
  private final Set<String> suspended = new HashSet<>();
  private final List<String> story = new ArrayList<>();
  private Random random;
  private long now;

  @ParameterizedTest(name = "seed {0}")
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void noTokenIsAliveThatShouldBeDeadNorTheReverse(long seed) {
    random = new Random(seed);
    node.apply(
        "clients: [{client_id: relay, client_secret: \"${SECRET}\", grant_types: [\"urn:ietf:params:oauth:grant-type:token-exchange\"], audience: [api], introspect_any: true}]");
    Set<Boolean> seen = new HashSet<>();
    for (int step = 0; step < STEPS; step++) {
      act(families.stream().allMatch(family -> family.ended) ? 0 : random.nextInt(16));
      // The newest every time, and all now and then.
      for (Access token :
          accessTokens.subList(
              step % 10 == 9 ? 0 : Math.max(0, accessTokens.size() - 6), accessTokens.size())) {
        assertThat(anyNode().app("api").isActive(token.value()))
            .as("token %s after %s", accessTokens.indexOf(token), story)
            .isEqualTo(isAlive(token));
        seen.add(isAlive(token));
      }
    }
    families.forEach(
        family ->
            assertThat(shop.isActive(last(family)))
                .as("after %s", story)
                .isEqualTo(!family.ended && isMember(family, family.tenant)));
    assertThat(seen).containsOnly(true, false);
  }

  private void act(int kind) {
    if (kind < 3) {
      enter();
      return;
    }
    Family family =
        pick(families.stream().filter(each -> !each.ended || random.nextInt(4) == 0).toList());
    Access token =
        accessTokens.get(
            accessTokens.size() - 1 - random.nextInt(Math.min(6, accessTokens.size())));
    story.add(
        kind + " on grant " + families.indexOf(family) + ", token " + accessTokens.indexOf(token));
    switch (kind) {
      case 3, 4 -> refresh(family, family.tenant);
      case 5, 6 -> refresh(family, pick(tenants));
      case 7, 8 -> replay(family);
      case 9 -> suspendOrResume(family.visitor.person(), pick(tenants));
      case 10 -> {
        anyNode().app(token.parent() == null ? "shop" : "relay").revoke(token.value()).expect(200);
        revoked.add(token);
      }
      case 11 -> {
        anyNode().app("shop").revoke(pick(family.refreshTokens)).expect(200);
        family.ended = true;
      }
      case 12 -> {
        shop.logout(node.browser().via(anyNode()), "id_token_hint", family.idToken);
        families.stream()
            .filter(each -> each.visitor.equals(family.visitor))
            .forEach(
                each -> {
                  each.ended |= !each.offline;
                  each.visitor = new Visitor(each.visitor.person(), node.browser());
                });
      }
      case 13, 14 -> exchange(token);
      default -> {
        int seconds = random.nextInt(14);
        clock.advanceSeconds(seconds);
        now += seconds;
      }
    }
  }

  /** In a new browser, or by single sign-on in one that is known. */
  private void enter() {
    Family family = new Family();
    family.visitor =
        families.isEmpty() || random.nextBoolean()
            ? new Visitor(random.nextInt(people.size()), node.browser().via(node, otherNode))
            : pick(families).visitor;
    family.tenant = pick(tenants);
    family.offline = random.nextInt(3) == 0;
    story.add(
        "sign-in of "
            + family.visitor.person()
            + " to "
            + family.tenant
            + (family.offline ? ", offline" : ""));
    Screen page =
        shop.open(
            family.visitor.browser(),
            "tenant",
            family.tenant,
            "scope",
            family.offline ? "openid offline_access" : "openid");
    if (page.location() == null) {
      family.visitor = new Visitor(family.visitor.person(), node.browser().via(node, otherNode));
      page =
          shop.open(
                  family.visitor.browser(),
                  "tenant",
                  family.tenant,
                  "scope",
                  family.offline ? "openid offline_access" : "openid")
              .signIn(people.get(family.visitor.person()));
    }
    if (isMember(family, family.tenant)) {
      Tokens tokens = anyNode().app("shop").tokens(page);
      family.idToken = tokens.id();
      families.add(family);
      rotated(family, tokens);
    } else {
      assertThat(page.error()).as("after %s", story).isEqualTo("access_denied");
      suspendOrResume(family.visitor.person(), family.tenant);
    }
  }

  private void refresh(Family family, String tenant) {
    Reply reply =
        expect(
            !family.ended && isMember(family, tenant),
            anyNode().app("shop").refresh(last(family), "tenant", tenant));
    if (reply.status() == 200) {
      family.tenant = tenant;
      rotated(family, reply.tokens());
    }
  }

  private void replay(Family family) {
    int back = family.refreshTokens.size() - 2 - random.nextInt(2);
    if (back < 0) {
      refresh(family, family.tenant);
      return;
    }
    boolean retry = back == family.refreshTokens.size() - 2 && now - family.rotatedAt < 10;
    Reply reply =
        expect(
            retry && !family.ended && isMember(family, family.tenant),
            anyNode().app("shop").refresh(family.refreshTokens.get(back)));
    family.ended |= !retry;
    if (reply.status() == 200) {
      assertThat(reply.tokens().refresh()).isEqualTo(last(family));
      accessTokens.add(new Access(reply.tokens().access(), family, family.tenant, null));
    }
  }

  private void exchange(Access token) {
    Reply reply =
        expect(
            isAlive(token),
            anyNode()
                .app("relay")
                .machineToken(
                    "grant_type",
                    Client.TOKEN_EXCHANGE,
                    "subject_token",
                    token.value(),
                    "subject_token_type",
                    TokenTypeURI.ACCESS_TOKEN.toString()));
    if (reply.status() == 200) {
      accessTokens.add(new Access(reply.tokens().access(), token.family(), token.tenant(), token));
    }
  }

  private void suspendOrResume(int person, String tenant) {
    boolean suspend = !suspended.remove(person + tenant) && suspended.add(person + tenant);
    String id = ops.get("/users?email=" + people.get(person).email()).each("id").get(0);
    ops.on(anyNode())
        .patch(
            "/tenants/" + tenant + "/members/" + id,
            "{'status': '%s'}",
            suspend ? "suspended" : "active")
        .expect(200);
  }

  private void rotated(Family family, Tokens tokens) {
    family.refreshTokens.add(tokens.refresh());
    family.rotatedAt = now;
    accessTokens.add(new Access(tokens.access(), family, family.tenant, null));
  }

  private boolean isAlive(Access token) {
    return !token.family().ended
        && !revoked.contains(token)
        && isMember(token.family(), token.tenant())
        && (token.parent() == null || isAlive(token.parent()));
  }

  private boolean isMember(Family family, String tenant) {
    return !suspended.contains(family.visitor.person() + tenant);
  }

  private Reply expect(boolean success, Reply reply) {
    assertThat(reply.status())
        .as("%s after %s", reply.body(), story)
        .isEqualTo(success ? 200 : 400);
    return reply;
  }

  private static String last(Family family) {
    return family.refreshTokens.get(family.refreshTokens.size() - 1);
  }

  private Node anyNode() {
    return random.nextBoolean() ? node : otherNode;
  }

  private <T> T pick(List<T> among) {
    return among.get(random.nextInt(among.size()));
  }
}
