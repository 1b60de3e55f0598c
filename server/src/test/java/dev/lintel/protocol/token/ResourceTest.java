package dev.lintel.protocol.token;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.oauth2.sdk.AuthorizationGrant;
import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import dev.lintel.testing.Api;
import dev.lintel.testing.Relying;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import java.net.URI;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ResourceTest extends ServerTest {
  private static final String A = "https://a.example/";
  private static final String B = "https://b.example/";
  private static final String C = "https://c.example/";

  private Relying client;

  @BeforeEach
  void register() throws Exception {
    client =
        new Relying(
            node,
            clock,
            "grant_types: [authorization_code, refresh_token, client_credentials], audience: [\"%s\", \"%s\", \"%s\"]"
                .formatted(A, B, C));
  }

  @Test
  void eachApiGetsATokenOfItsOwnOutOfThoseThatWereAskedFor() throws Exception {
    var request = client.authorization("openid").resources(URI.create(A), URI.create(B)).build();
    Screen page =
        new Screen(
            browser,
            "",
            browser.exchange("POST", node.issuer() + "/oauth2/authorize", request.toQueryString()));
    AuthorizationGrant code = client.code(browser.open(page.location()).signIn(node.user()));
    assertThat(client.ask(code, "resource", C).error()).isEqualTo("invalid_target");

    Tokens first = client.tokens(client.ask(code, "resource", A));
    assertThat(client.ask(Relying.refresh(first), "resource", B, "resource", C).error())
        .isEqualTo("invalid_target");
    Tokens second = client.tokens(client.ask(Relying.refresh(first), "resource", B));
    Tokens both = client.tokens(client.ask(Relying.refresh(second)));

    assertThat(Stream.of(first, second, both).map(tokens -> tokens.accessClaims().get("aud")))
        .containsExactly(A, B, List.of(A, B));
  }

  @Test
  void oneThatIsNotTheClientsIsRefused() throws Exception {
    assertThat(
            client
                .open(
                    browser,
                    client.authorization("openid").resource(URI.create("https://a.example")))
                .error())
        .isEqualTo("invalid_target");
    assertThat(client.ask(new ClientCredentialsGrant(), "resource", "https://d.example/").error())
        .isEqualTo("invalid_target");
    assertThat(
            client.tokens(client.ask(new ClientCredentialsGrant(), "resource", C)).accessClaims())
        .containsEntry("aud", C);
  }

  @Test
  void aTokenForAnApiNeverOpensLintelsOwn() throws Exception {
    Tokens forApi =
        client.tokens(
            client.ask(client.signIn(node.user(), "openid orders lintel:account"), "resource", A));
    assertThat(forApi.accessClaims())
        .containsEntry("aud", A)
        .containsEntry("scope", "openid orders");
    assertThat(
            client.ask(Relying.refresh(forApi), "resource", A, "resource", node.issuer()).error())
        .isEqualTo("invalid_target");

    new Api(
            node,
            client.tokens(client.ask(Relying.refresh(forApi), "resource", node.issuer())).access())
        .get("/me")
        .expect(200);
  }
}
