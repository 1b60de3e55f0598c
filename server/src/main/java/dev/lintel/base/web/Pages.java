package dev.lintel.base.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Urls;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Sends pages and redirects to a browser. */
@Component
public final class Pages {
  private static final String POLICY =
      "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; font-src 'self';"
          + " connect-src 'self'; base-uri 'none'; frame-ancestors 'none'";

  private final Templates templates;
  private final Texts texts;
  private final Issuer issuer;
  private final Assets assets;

  Pages(Templates templates, Texts texts, Issuer issuer, Assets assets) {
    this.templates = templates;
    this.texts = texts;
    this.issuer = issuer;
    this.assets = assets;
  }

  public void show(HttpServletRequest request, HttpServletResponse response, Page page)
      throws IOException {
    Locale locale = texts.choose(page.locales != null ? page.locales : askedFor(request), request);
    page.with("base", issuer.path())
        .with("assets", issuer.path() + assets.path())
        .with("lang", locale.toLanguageTag())
        .with("dir", Texts.direction(locale));
    byte[] html = templates.render(page.template, locale, page.model).getBytes(UTF_8);
    keepPrivate(response);
    response.setStatus(page.status);
    response.setHeader("Content-Security-Policy", policy(page));
    response.setHeader("X-Frame-Options", "DENY");
    response.setContentType("text/html;charset=UTF-8");
    response.setContentLength(html.length);
    response.getOutputStream().write(html);
  }

  /** Writes {@code Location} as it is: the servlet API would mangle an app's own scheme. */
  public void redirect(HttpServletResponse response, String url) {
    keepPrivate(response);
    response.setStatus(HttpServletResponse.SC_SEE_OTHER);
    response.setHeader("Location", url);
  }

  /**
   * Sends the browser to an app. After one of our forms, a browser holds every redirect to that
   * form's {@code form-action}, including those that the app makes next, to hosts we cannot know.
   * So there the chain ends in a page, which moves on by itself.
   */
  public void leave(
      HttpServletRequest request,
      HttpServletResponse response,
      String url,
      @Nullable String locales)
      throws IOException {
    if ("navigate".equals(request.getHeader("Sec-Fetch-Mode"))
        && "same-origin".equals(request.getHeader("Sec-Fetch-Site"))
        && Urls.isWeb(URI.create(url))) {
      show(request, response, Page.of("leave").in(locales).with("moveOnTo", url));
    } else {
      redirect(response, url);
    }
  }

  /** The same, after the browser has loaded the addresses in hidden frames. */
  public void leave(
      HttpServletRequest request,
      HttpServletResponse response,
      String url,
      @Nullable String locales,
      List<String> frames)
      throws IOException {
    if (frames.isEmpty()) {
      leave(request, response, url, locales);
    } else {
      show(request, response, movingOn("leave", locales, frames).with("moveOnTo", url));
    }
  }

  /** Sends the browser to an app with a form post (OAuth 2.0 Form Post Response Mode). */
  public void post(
      HttpServletRequest request,
      HttpServletResponse response,
      String url,
      Map<String, String> fields,
      @Nullable String locales,
      List<String> frames)
      throws IOException {
    Page page = movingOn("post", locales, frames).with("url", url).with("fields", fields);
    show(request, response, page.leadingAnywhere());
  }

  /** Repeats a POST as a GET, which unlike another site's POST brings our cookies along. */
  public void repeatAsGet(HttpServletRequest request, HttpServletResponse response) {
    String url =
        Urls.withQuery(issuer.resolve(request.getRequestURI()), Parameters.allButTargets(request));
    for (String resource : Parameters.several(request, "resource")) {
      url = Urls.withQuery(url, Map.of("resource", resource));
    }
    if (url.length() > 24_000) {
      throw Problem.invalidRequest("The parameters are longer than 24,000 characters together.");
    }
    redirect(response, url);
  }

  private static Page movingOn(String template, @Nullable String locales, List<String> frames) {
    return Page.of(template).in(locales).loading(frames).with("script", "move-on.js");
  }

  private static String policy(Page page) {
    return POLICY
        + (page.frameSources.isEmpty() ? "" : "; frame-src " + String.join(" ", page.frameSources))
        + (page.formAction == null ? "" : "; form-action " + page.formAction);
  }

  private static @Nullable String askedFor(HttpServletRequest request) {
    try {
      return request.getParameter("ui_locales");
    } catch (IllegalStateException e) {
      // This is the page that says the parameters cannot be read.
      return null;
    }
  }

  private static void keepPrivate(HttpServletResponse response) {
    response.setHeader("Cache-Control", "no-store");
    // Not "no-referrer": that makes a form post's Origin "null", which some apps refuse.
    response.setHeader("Referrer-Policy", "strict-origin");
  }
}
