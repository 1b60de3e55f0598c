package dev.lintel.base.web;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.input.Formats;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The language that a person has chosen, for the pages that no app is sending them to. */
@Component
public final class ChosenLanguage {
  private static final String COOKIE = "language";

  private final Cookies cookies;

  ChosenLanguage(Cookies cookies) {
    this.cookies = cookies;
  }

  /** Keeps a {@code ui_locales} for as long as the browser is open. */
  public void remember(
      HttpServletRequest request, HttpServletResponse response, @Nullable String uiLocales) {
    String value =
        Formats.words(Texts.bounded(uiLocales)).stream()
            .filter(tag -> tag.matches("[\\w-]+"))
            .collect(Collectors.joining("."));
    if (!value.isEmpty() && !cookies.read(request, COOKIE).equals(Optional.of(value))) {
      cookies.writeForNow(response, COOKIE, value);
    }
  }

  /**
   * In the form of {@code ui_locales}: the request's own, then the account's, then the one that was
   * remembered.
   */
  public @Nullable String of(HttpServletRequest request, String ofAccount) {
    String languages =
        String.join(
                " ",
                requireNonNullElse(request.getParameter("ui_locales"), ""),
                ofAccount,
                cookies.read(request, COOKIE).orElse("").replace('.', ' '))
            .strip();
    return languages.isEmpty() ? null : Texts.bounded(languages);
  }
}
