package dev.lintel.base.messaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.lintel.base.input.Json;
import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Mailbox;
import dev.lintel.testing.Node;
import dev.lintel.testing.Screen;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Against a stand-in gateway that wants its key and well-formed JSON. */
class SmsTest {
  private static final List<JsonNode> SENT = new CopyOnWriteArrayList<>();
  private static final AtomicInteger OUTAGES = new AtomicInteger();
  private static volatile int outageStatus;
  private static HttpServer gateway;
  private static Installation installation;
  private static Node node;

  private final App shop = node.app("shop");

  @BeforeAll
  static void start() throws IOException {
    gateway = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    gateway.createContext(
        "/send",
        exchange -> {
          JsonNode body =
              Json.MAPPER.readTree(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
          boolean known =
              "Bearer key".equals(exchange.getRequestHeaders().getFirst("Authorization"));
          int status = !known ? 401 : OUTAGES.getAndDecrement() > 0 ? outageStatus : 202;
          if (status == 202) {
            SENT.add(body);
          }
          exchange.sendResponseHeaders(status, -1);
          exchange.close();
        });
    gateway.start();
    installation =
        new Mailbox()
            .configure(new Installation())
            .with("LINTEL_REGISTRATION", "open")
            .with("LINTEL_SMS_URL", "http://127.0.0.1:" + gateway.getAddress().getPort() + "/send")
            .with("LINTEL_SMS_AUTHORIZATION", "Bearer key")
            .with("LINTEL_SMS_COUNTRIES", "DE, AT")
            .with("LINTEL_SMS_DAILY_CAP", "3");
    node = installation.start();
  }

  @AfterAll
  static void stop() {
    installation.close();
    gateway.stop(0);
  }

  @BeforeEach
  void newDay() {
    installation.clock.advance(Duration.ofHours(25));
    SENT.clear();
    OUTAGES.set(0);
    outageStatus = 503;
  }

  @Test
  void aMessageWaitsWhileTheGatewaysAddressIsWrong() {
    outageStatus = 404;
    OUTAGES.set(1);
    Screen page = ask("+49 170 4040404");
    Together.eventually(
        "it waits",
        () ->
            installation.database.count("messages where state = 'queued' and last_error ~ '404'")
                == 1);

    installation.clock.advanceSeconds(5);

    assertThat(shop.tokens(page.submit("code", code(0))).access()).isNotNull();
  }

  @Test
  void aNumberHoweverWrittenIsOneAccountWithNothingElse() {
    Tokens first = shop.tokens(ask("0151 2345 6789").submit("code", code(0)));
    installation.clock.advanceSeconds(120);
    Tokens second = shop.tokens(ask("+49 (151) 234-56789").submit("code", code(1)));

    assertThat(SENT.get(0).get("to").asString()).isEqualTo("+4915123456789");
    assertThat(second.userId()).isEqualTo(first.userId());
    assertThat(second.idClaims())
        .containsEntry("amr", List.of("sms"))
        .containsEntry("login_method", "sms_code");
    assertThat(shop.userInfo(second.access()).json())
        .containsEntry("phone_number", "+4915123456789")
        .containsEntry("phone_number_verified", true)
        .doesNotContainKey("email");
  }

  @Test
  void aPersonWithOnlyANumberChangesItAndTheOldOneGetsTheLink() {
    Screen page = ask("+49 170 1111111").submit("code", code(0));
    UUID id = shop.tokens(page).userId();

    page = page.browser().open(node.issuer() + "/account/phone").submit("phone", "0170 2222222");
    assertThat(page.submit("code", code(1)).text()).contains("Saved.", "+491702222222");

    code(2);
    assertThat(SENT.get(2).toString()).contains("+491701111111", "/account/undo?key=");
    assertThat(shop.tokens(ask("+491702222222").submit("code", code(3))).userId()).isEqualTo(id);
  }

  @Test
  void otherCountriesAndNonsenseAreRefusedBesideTheField() {
    for (String number : List.of("+33 6 12 34 56 78", "12", "\"><b>")) {
      Screen page = ask(number);
      assertThat(page.alert()).contains("valid number");
      assertThat(page.html().expectFirst("#phone").val()).isEqualTo(number);
    }
  }

  @Test
  void theDailyCapHoldsUnderParallelRequests() {
    assertThat(Together.run(8, i -> ask("+49 160 1234560" + i)))
        .filteredOn(page -> page.alert().isEmpty())
        .hasSize(3);
    code(2);
    assertThat(SENT).hasSize(3);
  }

  @Test
  void aGatewayThatIsDownIsTriedAgain() {
    OUTAGES.set(1);
    Screen page = ask("+43 664 1234567");
    Together.eventually(
        "the second try",
        () -> {
          installation.clock.advanceSeconds(1);
          return !SENT.isEmpty();
        });

    assertThat(OUTAGES.get()).isEqualTo(-1);
    assertThat(page.submit("code", code(0)).result()).containsKey("code");
  }

  private Screen ask(String number) {
    return shop.open(node.browser(), "scope", "openid phone email")
        .follow("text message")
        .submit("phone", number);
  }

  private static String code(int index) {
    Together.eventually("the text arrives", () -> SENT.size() > index);
    return SENT.get(index).get("text").asString().substring(0, 6);
  }

  @Test
  void aPasswordSignsInWithTheNumberAndTheNumberGoesOnlyOnceThereIsAnotherWayIn() {
    Screen page = ask("+49 170 3333333").submit("code", code(0));
    UUID id = shop.tokens(page).userId();
    Browser browser = page.browser();
    Screen form = browser.open(node.issuer() + "/account/password");
    assertThat(form.text()).contains("enter +491703333333 as your username");
    form.submit("password", "plinth marmalade 42");

    Tokens tokens =
        shop.tokens(
            shop.open(node.browser(), "scope", "openid lintel:account")
                .signIn("+49 (170) 333 3333", "plinth marmalade 42"));
    assertThat(tokens.userId()).isEqualTo(id);
    assertThat(new Api(node, tokens.access()).delete("/me/phone-number").outcome())
        .isEqualTo("409 last_way_in");

    Api.admin(node).patch("/users/" + id, "{'username': 'three'}").expect(200);
    Screen question = browser.open(node.issuer() + "/account").follow("Remove");
    assertThat(question.title()).isEqualTo("Remove the number +491703333333?");
    assertThat(question.submit().text()).contains("Saved.").doesNotContain("+49170");
    code(2);
    assertThat(SENT.get(2).toString()).contains("phone number was removed", "/account/undo?key=");
  }
}
