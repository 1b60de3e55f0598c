package dev.lintel.base.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Http;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.UpstreamTest;
import dev.lintel.testing.User;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;

/** Opens every account page in {@code routes.txt} with every kind of session. */
class AccountAccessTableTest extends UpstreamTest {
  private final Organisation tenant = Organisation.create(node);

  @Test
  void withoutASession() throws IOException {
    opensOnly(Map.of(), "anyone");
  }

  @Test
  void withAFreshSignIn() throws IOException {
    account(browser, "").signIn(node.user());

    opensOnly(
        formToken(), "anyone", "session", "whole-account", "fresh-whole-account", "fresh-sign-in");
  }

  @Test
  void withAFreshSignInButAFormOfAnotherBrowser() throws IOException {
    User user = node.user();
    account(browser, "").signIn(user);
    Browser other = node.browser();
    Map<String, String> form = account(other, "").signIn(user).hiddenFields();

    for (String[] row : accountPages()) {
      if (row[0].equals("POST") && !row[3].equals("anyone")) {
        assertThat(send(row, form).header("Location")).as(row[1]).endsWith("?unsent=stale");
      }
    }
  }

  @Test
  void withAnOldSignIn() throws IOException {
    account(browser, "").signIn(node.user());
    clock.advanceSeconds(601);

    opensOnly(formToken(), "anyone", "session", "whole-account");
  }

  @Test
  void withAConfinedSession() throws IOException {
    shop.tokens(signInAtTheTenantsProvider(tenant.person("member").user()));

    opensOnly(formToken(), "anyone", "session");
  }

  @Test
  void withAConfinedSessionOfAnAccountThatHasNothingElse() throws IOException {
    User newcomer = User.fresh();
    Api.admin(node)
        .post(tenant.route("/invitations"), "{'email': '%s'}", newcomer.email())
        .expect(201);
    shop.tokens(signInAtTheTenantsProvider(newcomer).choose("decision", "allow"));

    opensOnly(formToken(), "anyone", "session", "whole-account", "fresh-whole-account");
  }

  private void opensOnly(Map<String, String> form, String... needs) throws IOException {
    SoftAssertions softly = new SoftAssertions();
    for (String[] row : accountPages()) {
      Reply reply = send(row, form);
      String location = Objects.toString(reply.header("Location"), "");
      boolean sentAway = location.contains("/signin") || location.endsWith("?unsent=stale");
      String page = String.join(" ", row);
      softly.assertThat(reply.status()).as(page).isIn(200, 302, 303, 400);
      softly.assertThat(!sentAway).as(page).isEqualTo(Stream.of(needs).anyMatch(row[3]::equals));
    }
    softly.assertAll();
  }

  /** A form has only its token, so that it changes nothing. */
  private Reply send(String[] row, Map<String, String> form) {
    String url = node.issuer() + row[1].replace("{kind:email|phone}", "email");
    return browser.exchange(row[0], url, row[0].equals("POST") ? Http.encode(form) : null);
  }

  private Map<String, String> formToken() {
    return Map.of("token", account(browser, "").hiddenFields().get("token"));
  }

  private Screen signInAtTheTenantsProvider(User user) {
    node.apply(
        upstream.manifest(
            key, "oidc", "authoritative_domains: [example.com], tenants: [" + tenant.slug() + "]"));
    Object[] claims = {
      "sub",
      key,
      "email",
      user.email(),
      "email_verified",
      true,
      "auth_time",
      clock.instant().getEpochSecond()
    };
    return upstream.signIn(leave(browser), claims);
  }

  private static List<String[]> accountPages() throws IOException {
    List<String[]> rows =
        AccessTableTest.table().stream().filter(row -> row[1].startsWith("/account")).toList();
    assertThat(rows).isNotEmpty().allSatisfy(row -> assertThat(row).as(row[1]).hasSize(4));
    return rows;
  }
}
