package dev.lintel.bench;

import java.io.IOException;
import java.net.HttpCookie;
import java.net.URI;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Element;

/** Just enough of a browser for one sign-in: cookies, redirects and a form. It loads no assets. */
final class Browser {
  private static final int MOST_REDIRECTS = 10;

  private final Connection http;
  private final String redirectUri;
  private final Map<String, String> cookies = new LinkedHashMap<>();

  Browser(Connection http, String redirectUri) {
    this.http = http;
    this.redirectUri = redirectUri;
  }

  /** Returns the address at which the person is sent back to the app, without going there. */
  URI signIn(URI authorization, Provider.Person person) throws IOException {
    Reply page = follow(http.get(authorization, headers()));
    page.requireOk();
    Element form = Jsoup.parse(page.text()).selectFirst("form:has(input[name=password])");
    if (form == null) {
      throw page.unexpected("a password form");
    }
    Map<String, String> fields = new HashMap<>();
    form.select("input[type=hidden]").forEach(input -> fields.put(input.attr("name"), input.val()));
    fields.put("username", person.username());
    fields.put("password", person.password());

    Reply last = follow(http.post(page.address().resolve(form.attr("action")), headers(), fields));
    return last.redirect().orElseThrow(() -> last.unexpected("a redirect to the app"));
  }

  /** Stops at a page, or at the redirect to the app. */
  private Reply follow(Reply first) throws IOException {
    Reply reply = first;
    for (int i = 0; i < MOST_REDIRECTS; i++) {
      reply.headers("Set-Cookie").forEach(this::keep);
      Optional<URI> next = reply.redirect();
      if (next.isEmpty() || next.get().toString().startsWith(redirectUri)) {
        return reply;
      }
      reply = http.get(next.get(), headers());
    }
    throw reply.unexpected("an end to the redirects");
  }

  private void keep(String header) {
    for (HttpCookie cookie : HttpCookie.parse(header)) {
      if (cookie.hasExpired()) {
        cookies.remove(cookie.getName());
      } else {
        cookies.put(cookie.getName(), cookie.getName() + "=" + cookie.getValue());
      }
    }
  }

  private Map<String, String> headers() {
    return cookies.isEmpty()
        ? Map.of("Accept", "text/html")
        : Map.of("Accept", "text/html", "Cookie", String.join("; ", cookies.values()));
  }
}
