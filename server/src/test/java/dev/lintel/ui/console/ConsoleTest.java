package dev.lintel.ui.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Http;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.User;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jsoup.nodes.FormElement;

/** Signs a platform admin in to the console, and sends forms as a browser without scripts would. */
abstract class ConsoleTest extends ServerTest {
  final Api ops = Api.admin(node);
  final Organisation tenant = Organisation.create(node);
  final Browser admin = enter(staff("admin"));

  static User staff(String role) {
    User user = User.fresh();
    node.apply(user.manifest("platform_role: " + role));
    return user;
  }

  static Browser enter(User user) {
    Browser browser = node.browser();
    open(browser, "").signIn(user);
    return browser;
  }

  static Screen open(Browser browser, String route) {
    return browser.open(node.issuer() + "/admin" + route);
  }

  /** All of the page's form, with these names set anew. A name may repeat, and null unticks it. */
  static Screen send(Screen page, String... changes) {
    FormElement form = (FormElement) page.html().expectFirst("form.form");
    List<String> changed =
        IntStream.range(0, changes.length / 2).mapToObj(i -> changes[2 * i]).toList();
    List<String> pairs = new ArrayList<>();
    form.formData().stream()
        .filter(field -> !changed.contains(field.key()))
        .forEach(field -> pairs.add(Http.encode(Map.of(field.key(), field.value()))));
    for (int i = 0; i < changes.length; i += 2) {
      assertThat(form.select("[name='" + changes[i] + "']")).as(changes[i]).isNotEmpty();
      pairs.add(changes[i + 1] == null ? "" : Http.encode(Map.of(changes[i], changes[i + 1])));
    }
    pairs.removeIf(String::isEmpty);
    String body = String.join("&", pairs);
    if (form.attr("method").equals("get")) {
      return page.browser().open(page.url().replaceFirst("\\?.*", "") + "?" + body);
    }
    Reply reply = page.browser().exchange("POST", page.url(), body);
    return reply.status() == 303
        ? page.browser().open(reply.header("Location"))
        : new Screen(page.browser(), page.url(), reply);
  }

  static String notice(Screen page) {
    return page.html().select("p.note").text();
  }

  static String secret(Screen page) {
    return page.html().expectFirst(".secret pre").wholeText();
  }
}
