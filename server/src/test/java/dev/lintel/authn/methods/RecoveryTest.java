package dev.lintel.authn.methods;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Browser;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Http;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RecoveryTest extends ServerTest {
  private static final String NEW = "plinth marmalade 42";
  private static final String WRONG_CODE = "That code is not right.";
  private static final String OVER = "That code has expired";

  private final User user = node.user();

  private Screen ask(Browser in, String name) {
    return shop.open(in).follow("Forgot password?").submit("username", name);
  }

  private Screen prove(Screen page) {
    return page.submit("code", mailbox.next(user.email()).code());
  }

  private static String otherThan(String code) {
    return code.equals("000000") ? "000001" : "000000";
  }

  /** Each number gives another guess, since the same one sent twice at once counts once. */
  static String otherThan(String code, int number) {
    return "%06d".formatted((Integer.parseInt(code) + 1 + number) % 1_000_000);
  }

  @Test
  void aResetContinuesTheSignInEndsEverythingElseAndTellsTheOwner() {
    Browser thief = node.browser();
    Tokens stolen = blog.tokens(blog.open(thief, "scope", "openid offline_access").signIn(user));
    node.apply(user.manifest("memberships: [" + Fixture.NORTH + ", " + Fixture.SOUTH + "]"));

    Screen page = ask(browser.via(node, otherNode), " " + user.username().toUpperCase(Locale.ROOT));
    assertThat(page.html().expectFirst("#code").attr("autocomplete")).isEqualTo("one-time-code");
    String code = mailbox.next(user.email()).code();
    Screen result =
        page.submit("code", " " + code.substring(0, 3) + "\u00a0" + code.substring(3))
            .submit("password", NEW)
            .choose("tenant", "south");

    assertThat(result.result()).containsEntry("state", "the-state");
    assertThat(shop.tokens(result).idClaims())
        .containsEntry("login_method", "recovery")
        .containsEntry("amr", List.of("otp"));
    assertThat(blog.refresh(stolen.refresh()).error()).isEqualTo("invalid_grant");
    assertThat(blog.open(thief, "prompt", "none").error()).isEqualTo("login_required");
    assertThat(shop.open(thief).signIn(user).alert()).contains("not right");
    assertThat(shop.open(node.browser()).signIn(user.email(), NEW).title())
        .isEqualTo("Choose an organisation");
    assertThat(mailbox.next(user.email()).subject()).isEqualTo("Your Lintel password was changed");
    assertThat(
            database.count(
                "audit_events where action = 'password.reset' and actor_id = ?",
                stolen.userId().toString()))
        .isEqualTo(1);
  }

  @Test
  void nothingTellsWhetherANameHasAnAccount() {
    User disabled = User.fresh();
    node.apply(disabled.manifest("status: disabled"));
    node.apply("users: [{username: no-address, password: x}]");
    List<List<String>> journeys = new ArrayList<>();

    for (String name :
        List.of("nobody-" + user.email(), disabled.email(), "no-address", user.email())) {
      Screen page = ask(node.browser(), name);
      String guess = name.equals(user.email()) ? otherThan(mailbox.next(name).code()) : "000000";
      journeys.add(
          Stream.concat(Stream.of(page), Stream.generate(() -> page.submit("code", guess)).limit(6))
              .map(screen -> screen.reply().status() + screen.html().text().replace(name, ""))
              .toList());
    }

    assertThat(journeys).containsOnly(journeys.get(0));
    assertThat(mailbox.all(disabled.email())).isEmpty();
    assertThat(mailbox.all("nobody-" + user.email())).isEmpty();
  }

  @Test
  void aCodeGetsFiveTriesEvenInParallelAndTypingSlipsAreFree() {
    Screen page = ask(browser.via(node, otherNode), user.email());
    String code = mailbox.next(user.email()).code();
    assertThat(page.submit("code", "12345").alert())
        .isEqualTo("Enter the six digits that we sent.");

    List<String> answers = Together.run(12, i -> page.submit("code", otherThan(code, i)).alert());

    assertThat(answers).filteredOn(answer -> answer.startsWith(WRONG_CODE)).hasSize(5);
    assertThat(page.submit("code", code).alert()).startsWith(OVER);
  }

  @Test
  void anAccountGetsTwentyTriesADayUnderAllItsNames() {
    for (int i = 0; i < 4; i++) {
      Screen page = ask(browser, i % 2 == 0 ? user.email() : user.username());
      String wrong = otherThan(mailbox.next(user.email()).code());
      IntStream.range(0, 5).forEach(n -> page.submit("code", wrong));
    }

    assertThat(prove(ask(browser, user.email())).alert()).startsWith(WRONG_CODE);
    clock.advance(Duration.ofDays(1));
    assertThat(prove(ask(browser, user.email())).title()).isEqualTo("Choose a new password");
  }

  @Test
  void aNameGetsFiveCodesAnHour() {
    for (String name : List.of(user.email(), "no-" + user.email())) {
      List<Integer> statuses =
          Together.run(
              8, i -> ask((i % 2 == 0 ? node : otherNode).browser(), name).reply().status());

      assertThat(statuses).filteredOn(status -> status == 429).hasSize(3);
    }
  }

  @Test
  void aCodeHoldsFifteenMinutesAndThenThereAreThirtyForThePassword() {
    Screen late = ask(browser, user.email());
    String code = mailbox.next(user.email()).code();
    clock.advance(Duration.ofMinutes(15));
    assertThat(late.submit("code", code).alert()).startsWith(OVER);

    Screen form = prove(ask(browser, user.email()));
    clock.advance(Duration.ofMinutes(30).minusSeconds(1));
    assertThat(form.submit("password", "short").alert()).isEqualTo("Use at least 10 characters.");
    clock.advanceSeconds(1);
    assertThat(form.submit("password", NEW).alert()).startsWith(OVER);
  }

  @Test
  void thePasswordCannotBeSetWithoutTheCodeNorInAnotherBrowser() {
    Screen page = ask(browser, user.email());
    String action = node.issuer() + "/signin/new-password";
    assertThat(browser.post(action, Http.with(page.hiddenFields(), "password", NEW)).alert())
        .startsWith(OVER);

    Screen form = prove(page);
    assertThat(node.browser().open(form.url()).title()).isEqualTo("Sign in");
    node.browser().post(action, Http.with(form.hiddenFields(), "password", NEW));

    assertThat(shop.signIn(user).access()).isNotNull();
  }

  @Test
  void aProofIsSpentOnceAndVoidsTheOtherCodes() {
    Screen unanswered = ask(node.browser(), user.email());
    String unused = mailbox.next(user.email()).code();
    Screen proved = prove(ask(node.browser(), user.email()));
    Screen form = prove(ask(browser, user.email()));

    Together.run(4, i -> form.submit("password", NEW + i));

    assertThat(
            database.column(
                "select password_version from users where username = ?", user.username()))
        .containsExactly("1");
    assertThat(unanswered.submit("code", unused).alert()).startsWith(WRONG_CODE);
    assertThat(proved.submit("password", "another plinth 77").alert()).startsWith(OVER);
  }

  @Test
  void aCodeIsOfNoUseOnceTheAccountHasAnotherAddress() {
    Screen form = prove(ask(browser, user.email()));
    node.apply(user.manifest("").replace(user.email(), "moved-" + user.email()));

    assertThat(form.submit("password", NEW).alert()).startsWith(OVER);
  }

  @Test
  void aNewPasswordMustBeLongUncommonAndNewInAnyScript() {
    Screen form = prove(ask(browser, user.email()));

    Map.of(
            "nine char",
            "at least 10",
            "🔑🌲🎻🧭🪁",
            "at least 10",
            "x1".repeat(129),
            "at most 256",
            "password123",
            "too common",
            "1234567890",
            "too common",
            "Qwertyuiop",
            "too common",
            "ｐａｓｓｗｏｒｄ１２",
            "too common",
            "a".repeat(200),
            "too common",
            user.email(),
            "too common",
            user.password(),
            "current password")
        .forEach(
            (password, fault) -> {
              Screen again = form.submit("password", password);
              assertThat(again.html().select("label[for=password] + [role=alert]").text())
                  .as(password)
                  .contains(fault);
            });
    assertThat(form.submit("password", "городской сад зимой").result()).containsKey("code");
  }

  @Test
  void noSignInWithTheOldPasswordOutlivesAReset() {
    Screen form = prove(ask(browser, user.email()));
    List<Browser> thieves = Stream.generate(node::browser).limit(6).toList();
    List<Screen> forms = thieves.stream().map(thief -> shop.open(thief)).toList();

    Together.run(7, i -> i == 0 ? form.submit("password", NEW) : forms.get(i - 1).signIn(user));

    assertThat(thieves)
        .allMatch(thief -> "login_required".equals(shop.open(thief, "prompt", "none").error()));
  }

  @Test
  void anAdministratorCanForceAResetButSetsNoPassword() {
    Tokens tokens = shop.signIn(user, "scope", "offline_access");
    String route = "/api/v1/users/%s/password-reset";
    String[] admin = {
      "Authorization", "Bearer " + node.app("ops").machineToken().tokens().access()
    };
    node.apply("users: [{username: unreachable, password: x}]");
    String unreachable =
        database.column("select id from users where username = 'unreachable'").get(0);

    assertThat(node.post(route.formatted(tokens.userId()), "").status()).isEqualTo(401);
    assertThat(node.post(route.formatted("nobody"), "", admin).status()).isEqualTo(404);
    assertThat(node.post(route.formatted(unreachable), "", admin).text("code"))
        .isEqualTo("no_way_to_reset");
    assertThat(node.post(route.formatted(tokens.userId()), "", admin).status()).isEqualTo(204);

    assertThat(shop.isActive(tokens.refresh())).isFalse();
    assertThat(mailbox.next(user.email()).subject())
        .isEqualTo("Please choose a new Lintel password");
    Screen refused = shop.open(browser).signIn(user);
    assertThat(refused.alert()).contains("withdrawn");
    Screen form = prove(refused.follow("Forgot password?").submit("username", user.email()));
    assertThat(form.submit("password", user.password()).alert()).contains("current password");
    shop.tokens(form.submit("password", NEW));
    assertThat(shop.open(node.browser()).signIn(user.email(), NEW).result()).containsKey("code");
  }

  @Test
  void theLastWrongCodeLeadsToANewOneAndSoDoesALateReload() {
    Screen page = ask(browser, user.email());
    String code = mailbox.next(user.email()).code();
    for (int i = 0; i < 5; i++) {
      assertThat(page.html().select("#code")).hasSize(1);
      page = page.submit("code", otherThan(code, i));
    }
    assertThat(page.alert()).contains("last try");
    assertThat(page.html().select("#code")).isEmpty();

    Screen waiting = page.submit("username", user.email());
    clock.advance(Duration.ofMinutes(16));
    assertThat(browser.open(waiting.url()).alert()).startsWith(OVER);
  }

  @Test
  void aResetEndsThePauseInEveryBrowser() {
    Browser known = node.browser();
    shop.open(known).signIn(user);
    for (Browser each : List.of(known, node.browser())) {
      for (int i = 0; i < 5; i++) {
        shop.open(each, "prompt", "login").signIn(user.email(), "wrong " + i);
      }
      assertThat(shop.open(each, "prompt", "login").signIn(user).reply().status()).isEqualTo(429);
    }

    prove(ask(browser, user.email())).submit("password", NEW);

    for (Browser each : List.of(known, node.browser())) {
      assertThat(shop.open(each, "prompt", "login").signIn(user.email(), NEW).result())
          .containsKey("code");
    }
  }

  @Test
  void aNewPasswordIsNotThePersonsName() {
    node.apply(user.manifest("").replace("Kim", "Wilhelmina").replace("Berg", "Oberstrass"));

    assertThat(prove(ask(browser, user.email())).submit("password", "WilhelminaOberstrass").alert())
        .isNotEmpty();
    assertThat(
            node.browser()
                .open(node.issuer() + "/account/password")
                .signIn(user)
                .submit("password", "Oberstrass Wilhelmina")
                .alert())
        .isNotEmpty();
    Screen registration =
        shop.open(node.browser(), "prompt", "create")
            .submit(
                "email",
                "new-" + user.email(),
                "given_name",
                "Wilhelmina",
                "family_name",
                "Oberstrass");
    assertThat(
            registration
                .submit("code", mailbox.next("new-" + user.email()).code())
                .submit("password", "WilhelminaOberstrass")
                .alert())
        .isNotEmpty();
  }

  @Test
  void noNameSharesTheCountOfAnAccountWhosePasswordWasReset() {
    prove(ask(browser, user.email())).submit("password", NEW);
    for (int i = 0; i < 5; i++) {
      shop.open(node.browser()).signIn(user.email(), "wrong");
    }

    assertThat(shop.open(node.browser()).signIn(user.email() + "\n1", "wrong").reply().status())
        .isEqualTo(200);
  }
}
