package dev.lintel.base.web;

import dev.lintel.base.input.Urls;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A page to show: a template, and what goes into it. */
public final class Page {
  final String template;
  final Map<String, Object> model = new HashMap<>();
  int status = 200;
  List<String> frameSources = List.of();
  @Nullable String locales;
  @Nullable String formAction = "'self'";

  private Page(String template) {
    this.template = template;
  }

  public static Page of(String template) {
    return new Page(template);
  }

  /** A page that only says something: the texts {@code key.title} and {@code key.text}. */
  public static Page notice(String key) {
    return new Page("notice").with("key", key);
  }

  public String template() {
    return template;
  }

  public @Nullable Object value(String name) {
    return model.get(name);
  }

  public Page with(String name, @Nullable Object value) {
    if (value != null) {
      model.put(name, value);
    }
    return this;
  }

  /** Shows the tenant's name, logo and colour instead of the product's. */
  public Page branded(@Nullable Brand brand) {
    return with("brand", brand);
  }

  public Page status(int code) {
    status = code;
    return this;
  }

  /** The languages that the app asked for, as in {@code ui_locales}. */
  public Page in(@Nullable String uiLocales) {
    locales = uiLocales;
    return this;
  }

  /** Browsers apply {@code form-action} to the redirects after a form too, so name the last one. */
  public Page leadingTo(String validatedUri) {
    formAction = "'self' " + source(validatedUri);
    return this;
  }

  /** For a page that takes no secret, and whose form leads to a site that may redirect anywhere. */
  public Page leadingAnywhere() {
    formAction = null;
    return this;
  }

  /** Has the browser load these addresses in hidden frames. */
  public Page loading(List<String> validatedUris) {
    frameSources = validatedUris.stream().map(Page::source).distinct().toList();
    return with("frames", validatedUris.isEmpty() ? null : validatedUris);
  }

  /** As a content security policy names it, which has no way to write an IPv6 address. */
  private static String source(String validatedUri) {
    URI uri = URI.create(validatedUri);
    boolean byOrigin = Urls.isWeb(uri) && !uri.getHost().startsWith("[");
    return byOrigin ? Urls.origin(uri) : uri.getScheme() + ":";
  }
}
