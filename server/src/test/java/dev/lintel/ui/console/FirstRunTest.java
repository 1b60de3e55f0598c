package dev.lintel.ui.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.app.cli.Application;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.standins.Ports;
import dev.lintel.testing.AuthenticatorApp;
import dev.lintel.testing.Http;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Node;
import dev.lintel.testing.Screen;
import dev.lintel.testing.Together;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FirstRunTest {
  @Test
  void theLinkCreatesOneAdminWhoMustThenSetUpASecondFactor() {
    Installation installation = new Installation();
    int port = Ports.next();
    Settings settings = new Settings(installation.variables).with(Setting.PORT, "" + port);
    try (Application application =
        Application.serve(settings, installation.clock, List.of(), null)) {
      Node node = new Node(installation.issuer(), port, application);
      FirstRun firstRun = application.service(FirstRun.class);
      String stale = firstRun.link().orElseThrow().value();
      installation.clock.advance(Duration.ofHours(1));
      String link = firstRun.link().orElseThrow().value();
      for (String useless :
          List.of(
              stale,
              link + "x",
              link.replaceFirst("key=\\d", "key=9"),
              link.replaceFirst("\\?.*", ""))) {
        assertThat(node.browser().open(useless).reply().status()).as(useless).isEqualTo(410);
      }

      Screen weak =
          node.browser().open(link).submit("email", "nonsense", "password", "password123");
      assertThat(weak.html().select(".fault").eachText())
          .hasSize(2)
          .contains("Password is too common, or too easy to guess.");
      assertThat(
              node.browser()
                  .open(link)
                  .submit(
                      "email",
                      "a@example.com",
                      "given_name",
                      "Jördis",
                      "family_name",
                      "Quandt",
                      "password",
                      "QuandtJoerdis1987")
                  .text())
          .contains("too easy to guess");
      assertThat(
              node.browser()
                  .post(
                      weak.action(),
                      Http.with(
                          weak.hiddenFields(),
                          "email",
                          "a@example.com",
                          "password",
                          "plinth marmalade 42"))
                  .reply()
                  .status())
          .as("from another browser")
          .isEqualTo(410);
      List<Screen> forms = Stream.generate(() -> node.browser().open(link)).limit(4).toList();
      List<Screen> answers =
          Together.run(
              4,
              i ->
                  forms
                      .get(i)
                      .submit(
                          "email",
                          "admin" + i + "@example.com",
                          "password",
                          "plinth marmalade 42"));

      assertThat(installation.database.column("select platform_role from users"))
          .containsExactly("admin");
      assertThat(firstRun.link()).isEmpty();
      Screen setUp =
          answers.stream()
              .filter(answer -> answer.reply().status() == 200)
              .findFirst()
              .orElseThrow();
      Screen codes =
          setUp.submit("code", AuthenticatorApp.from(setUp).code(installation.clock.instant()));
      assertThat(codes.choose("decision", "allow").title()).isEqualTo("Overview");

      installation.database.update("update users set valid_until = '2999-01-01'");
      assertThat(firstRun.link()).isEmpty();
      installation.database.update("update users set platform_role = null");
      assertThat(
              node.browser()
                  .open(link)
                  .submit("email", "late@example.com", "password", "plinth marmalade 42")
                  .reply()
                  .status())
          .isEqualTo(410);
    }
  }
}
