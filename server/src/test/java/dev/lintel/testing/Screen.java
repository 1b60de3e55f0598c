package dev.lintel.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;

/** Where a {@link Browser} has come to rest: on a page, or on its way to an app. */
public record Screen(Browser browser, String url, Reply reply) {
  public Document html() {
    return Jsoup.parse(reply.body(), url);
  }

  /** The page's heading, or null if the browser was sent to an app. */
  public String title() {
    return location() != null ? null : html().select("h1").text();
  }

  public String alert() {
    return html().select("[role=alert]").text();
  }

  public String location() {
    return reply.header("Location");
  }

  /** What the app receives, by redirect or by form post. */
  public Map<String, String> result() {
    if (location() != null) {
      return Http.query(location());
    }
    assertThat(html().select("form[data-submits-itself]")).as(html().text()).hasSize(1);
    return hiddenFields();
  }

  /** Where a redirect, or a page that moves on by itself, leads. */
  public String destination() {
    return location() != null ? location() : html().expectFirst("main a").absUrl("href");
  }

  public String error() {
    return result().get("error");
  }

  public List<String> choices(String name) {
    return html().select("button[name=" + name + "]").eachAttr("value");
  }

  public Screen signIn(User user) {
    return signIn(user.email(), user.password());
  }

  public Screen signIn(String username, String password) {
    assertThat(html().select("input[name=username], input[name=password]")).as(title()).hasSize(2);
    return submit("username", username, "password", password);
  }

  /** Presses a button that is on the page. */
  public Screen choose(String name, String value) {
    assertThat(choices(name)).as(title()).contains(value);
    return submit(name, value);
  }

  public Screen follow(String linkText) {
    return browser.open(html().expectFirst("a:contains(" + linkText + ")").absUrl("href"));
  }

  public Screen submit(String... fields) {
    return browser.post(action(), Http.with(hiddenFields(), fields));
  }

  /** Presses the button with this text, in whichever form it is. */
  public Screen press(String label, String... fields) {
    Element button = html().expectFirst("button:contains(" + label + ")");
    Element form = button.closest("form");
    Map<String, String> values = hiddenFields(form);
    if (button.hasAttr("name")) {
      values.put(button.attr("name"), button.val());
    }
    return browser.post(form.absUrl("action"), Http.with(values, fields));
  }

  public Screen reload() {
    return browser.open(url);
  }

  public String action() {
    return html().expectFirst("form[method=post]").absUrl("action");
  }

  /** For pages with several forms: sends the one whose action ends in this route. */
  public Screen submitTo(String route, String... fields) {
    Element form = html().expectFirst("form[action$='" + route + "']");
    return browser.post(form.absUrl("action"), Http.with(hiddenFields(form), fields));
  }

  public String text() {
    return html().select("main").text();
  }

  public Map<String, String> hiddenFields() {
    return hiddenFields(html().expectFirst("form[method=post]"));
  }

  private static Map<String, String> hiddenFields(Element form) {
    return form.select("input[type=hidden]").stream()
        .collect(Collectors.toMap(input -> input.attr("name"), Element::val));
  }
}
