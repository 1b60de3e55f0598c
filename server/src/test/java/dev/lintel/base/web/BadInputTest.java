package dev.lintel.base.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.App;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Http;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever is sent, the answer is a refusal that says why, and never a failure of the server. */
class BadInputTest extends ServerTest {
  private static final List<String> FOR_PROGRAMS =
      List.of("/oauth2/token", "/oauth2/introspect", "/oauth2/revoke", "/userinfo");
  private static final List<String> FOR_PEOPLE =
      List.of("/oauth2/authorize", "/connect/logout", "/signin/password", "/signin/tenant");
  private static final String BASIC = App.basic("shop", Fixture.SECRET);

  static Stream<Arguments> badBodies() {
    return Stream.of(
        Arguments.of("client_id=a%00b", 400, "client_id has a NUL byte"),
        Arguments.of("a%00=b", 400, "has a NUL byte"),
        Arguments.of("a%01=b", 400, "control character"),
        Arguments.of("token=%zz", 400, "percent-encoded"),
        Arguments.of("token=%", 400, "percent-encoded"),
        Arguments.of("token=%ff%fe", 400, "UTF-8"),
        Arguments.of("a=b&".repeat(101), 400, "at most 100"),
        Arguments.of("token=" + "x".repeat(65_536), 413, "64 KB"));
  }

  @ParameterizedTest(name = "{2}")
  @MethodSource("badBodies")
  void anUnreadableBodyIsRefusedEverywhere(String body, int status, String cause) {
    for (String route : FOR_PROGRAMS) {
      Reply reply = node.post(route, body, "Authorization", BASIC);
      assertThat(reply.status()).as(route).isEqualTo(status);
      assertThat(reply.error()).isEqualTo("invalid_request");
      assertThat(reply.text("error_description")).contains(cause);
    }
    for (String route : FOR_PEOPLE) {
      Reply reply = node.post(route, body);
      assertThat(reply.status()).as(route).isEqualTo(status);
      assertThat(reply.body()).contains("This request did not work", cause);
    }
  }

  @Test
  void aRepeatedParameterIsNamed() {
    assertThat(
            node.post(
                    "/oauth2/token",
                    "grant_type=refresh_token&tenant=a&tenant=b",
                    "Authorization",
                    BASIC)
                .json())
        .containsEntry("error_description", "The parameter tenant was sent more than once.");
    assertThat(node.get("/connect/logout?state=a&state=b").body())
        .contains("state was sent more than once");
  }

  @Test
  void aWrongMethodOrTypeIsNamed() {
    Reply get = node.get("/oauth2/token");
    Reply json = node.post("/oauth2/token", "{}", "Content-Type", "application/json");

    assertThat(get.status()).isEqualTo(405);
    assertThat(get.header("Allow")).isEqualTo("POST");
    assertThat(json.text("error_description")).contains("application/x-www-form-urlencoded");
    assertThat(Http.send("PUT", node.issuer() + "/signin", "").status()).isEqualTo(405);
    assertThat(node.get("/nothing").body()).contains("Page not found");
    assertThat(node.get("/.well-known/nothing").error()).isEqualTo("not_found");
  }

  static Stream<String> malformedRequests() {
    String end = " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n";
    String form = "Content-Type: application/x-www-form-urlencoded";
    return Stream.of(
        "GET /oauth2/authorize?client_id=%zz" + end + "\r\n",
        "GET /oauth2/authorize?client_id=\"<>" + end + "\r\n",
        "GET /oauth2/%zz" + end + "\r\n",
        "GET /oauth2/token%00" + end + "\r\n",
        "GET /oauth2/token;x" + end + "\r\n",
        "GET //oauth2/token" + end + "\r\n",
        "GET /assets/x/../../lintel/db/changelog.xml" + end + "\r\n",
        "GET /assets/x/..%2f..%2fdb%2fchangelog.xml" + end + "\r\n",
        "GET /userinfo?x=" + "x".repeat(33_000) + end + "\r\n",
        "GET /userinfo" + end + "User-Agent: a\0b\r\n\r\n",
        "GET /signin" + end + "Accept: \u0085\r\n\r\n",
        "TRACE /" + end + "\r\n",
        "BREW /oauth2/token" + end + "\r\n",
        "POST /oauth2/token" + end + form + "; charset=nonsense\r\nContent-Length: 3\r\n\r\na=b",
        "POST /oauth2/token"
            + end
            + "Content-Type: multipart/form-data\r\nContent-Length: 3\r\n\r\na=b",
        "POST /signin/password" + end + "Content-Type: ;;/\r\nContent-Length: 3\r\n\r\na=b",
        "POST /oauth2/token" + end + form + "\r\nTransfer-Encoding: chunked\r\n\r\nzz\r\n",
        "POST /oauth2/token"
            + end
            + form
            + "\r\nTransfer-Encoding: chunked\r\n\r\n10001\r\n"
            + "x".repeat(65_537)
            + "\r\n0\r\n\r\n");
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("malformedRequests")
  void malformedHttpShowsNothingOfTheServer(String request) throws IOException {
    assertThat(Http.raw(node.port(), request))
        .matches("(?s)HTTP/1.1 [34]\\d\\d.*")
        .doesNotContain("Exception", "Tomcat", "org.apache", "databaseChangeLog");
  }

  @Test
  void noMixOfOddValuesFailsTheServer() {
    Tokens tokens = signIn();
    String flow = shop.open(browser, "prompt", "login").hiddenFields().get("request");
    List<String> values =
        List.of(
            " ",
            "\t\n",
            "é🔑",
            "\u202e",
            "'\"\\",
            "${x}#{x}__${1}__",
            "-1",
            "9".repeat(30),
            "x".repeat(3000),
            "null",
            "{}",
            "[]",
            "{\"userinfo\":[1]}",
            "..",
            "a.b.c",
            "%00",
            "://",
            "none",
            "openid",
            "form_post",
            "refresh_token",
            "authorization_code",
            "client_credentials",
            "public",
            tokens.id(),
            tokens.access(),
            flow);
    List<String> names = new ArrayList<>(new TreeSet<>(shop.request().keySet()));
    names.addAll(
        List.of(
            "grant_type",
            "code",
            "code_verifier",
            "refresh_token",
            "token",
            "token_type_hint",
            "client_secret",
            "tenant",
            "profile",
            "prompt",
            "max_age",
            "ui_locales",
            "login_hint",
            "id_token_hint",
            "post_logout_redirect_uri",
            "response_mode",
            "request",
            "username",
            "password",
            "access_token",
            "claims"));
    Random random = new Random(20261221);

    for (int i = 0; i < 1200; i++) {
      boolean program = i % 2 == 0;
      String route = (program ? FOR_PROGRAMS : FOR_PEOPLE).get(random.nextInt(4));
      Map<String, String> form = shop.request("grant_type", "refresh_token", "refresh_token", "x");
      if (route.startsWith("/signin")) {
        form.put("request", flow);
      }
      for (int changes = 0; changes < 3; changes++) {
        form.put(
            names.get(random.nextInt(names.size())), values.get(random.nextInt(values.size())));
      }
      Reply reply =
          program
              ? node.post(route, Http.encode(form), "Authorization", BASIC)
              : browser.post(node.issuer() + route, form).reply();
      assertThat(reply.status()).as("%s %s", route, form).isLessThan(500);
    }
  }
}
