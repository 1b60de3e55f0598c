package dev.lintel.trail.statistics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.base.db.Purge;
import dev.lintel.testing.Api;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class FiguresTest extends ServerTest {
  private final Organisation tenant = Organisation.create(node);

  private String today(String route) {
    JsonNode day = Api.admin(node).get(route).at("/items/0");
    return Stream.of("sign_ins", "sign_ins_by_method", "failures", "tokens", "active_people")
        .map(name -> day.path(name).toString())
        .collect(Collectors.joining(" "));
  }

  private void await(String route, String figures) {
    Together.eventually(route + " has " + figures, () -> today(route).equals(figures));
  }

  @Test
  void twoNodesCountEachThingOnceForItsTenantAndClientAndKeepItNinetyDays() {
    // Clear of midnight.
    clock.advance(
        Duration.between(
            clock.instant(),
            clock.instant().truncatedTo(ChronoUnit.DAYS).plus(Duration.ofHours(36))));
    String member = "{tenant: %s}".formatted(tenant.slug());
    User kim = node.user(member);
    node.apply(
        "clients: [{client_id: %s, client_secret: '${SECRET}', grant_types: [client_credentials], tenant: %1$s}]"
            .formatted(tenant.slug()));
    Tokens tokens =
        shop.tokens(
            shop.open(browser, "tenant", tenant.slug()).signIn(kim.email(), "wrong").signIn(kim));
    blog.tokens(blog.open(browser));
    otherNode.app("shop").refresh(tokens.refresh()).tokens();
    otherNode.app("shop").signIn(node.user(member));
    IntStream.range(0, 5).forEach(i -> node.app(tenant.slug()).machineToken().tokens());

    await(tenant.route("/figures?days=1"), "3 {\"password\":3} 1 9 2");
    await(tenant.route("/figures?days=1&client_id=blog"), "1 {\"password\":1} 0 1 1");
    await("/figures?days=1&client_id=" + tenant.slug(), "0 {} 0 5 0");

    // A record that is counted after the purge would bring its row back.
    Together.eventually(
        "every record is counted",
        () ->
            tenant.trail(database, "token.issued").size() >= 4
                && database.count("audit_outbox") == 0);

    Purge purge = node.application().service(Purge.class);
    clock.advance(Duration.ofDays(89));
    purge.run();
    assertThat(today(tenant.route("/figures?days=90"))).startsWith("3 ");
    assertThat(database.count("active_people where user_id = ?", tokens.userId())).isZero();
    clock.advance(Duration.ofDays(2));
    purge.run();
    assertThat(database.count("daily_figures where client_id = ?", tenant.slug())).isZero();
    Api.admin(node).get("/figures?days=91").expect(400);
  }
}
