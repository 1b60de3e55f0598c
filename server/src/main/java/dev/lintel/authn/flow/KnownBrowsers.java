package dev.lintel.authn.flow;

import dev.lintel.base.web.Cookies;
import dev.lintel.base.web.SealedForms;
import dev.lintel.keys.Digester;
import dev.lintel.keys.RootKey;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** A cookie that proves who has signed in with this browser before, without naming them. */
@Component
public final class KnownBrowsers {
  private static final String COOKIE = "known";
  private static final int MOST_PEOPLE = 10;

  private final Cookies cookies;
  private final SealedForms forms;
  private final Digester marks;

  KnownBrowsers(Cookies cookies, SealedForms forms, RootKey root) {
    this.cookies = cookies;
    this.forms = forms;
    this.marks = root.digester("known browsers");
  }

  /** The browser's id, if this person has signed in with it. */
  public Optional<String> recognise(
      HttpServletRequest request, HttpServletResponse response, @Nullable UUID userId) {
    String browser = forms.browserId(request, response);
    boolean known = read(request).anyMatch(mark -> marks.matches(browser + userId, mark));
    return known ? Optional.of(browser) : Optional.empty();
  }

  void remember(HttpServletRequest request, HttpServletResponse response, UUID userId) {
    String mark = marks.text(forms.browserId(request, response) + userId);
    cookies.write(
        response,
        COOKIE,
        Stream.concat(Stream.of(mark), read(request))
            .distinct()
            .limit(MOST_PEOPLE)
            .collect(Collectors.joining(".")));
  }

  private Stream<String> read(HttpServletRequest request) {
    return cookies.read(request, COOKIE).stream()
        .flatMap(value -> Stream.of(value.split("\\.")))
        .filter(mark -> mark.matches("[\\w-]{43}"))
        .limit(MOST_PEOPLE);
  }
}
