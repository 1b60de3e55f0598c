package dev.lintel.ui.selfservice;

import dev.lintel.authn.flow.AccountGate;
import dev.lintel.authn.sessions.Login;
import dev.lintel.base.api.Confinement;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Urls;
import dev.lintel.base.web.ChosenLanguage;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Pages;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.SealedForms;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Names;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import org.springframework.stereotype.Component;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.util.UriTemplate;

/**
 * What all account pages share: the check of their {@link AccountRoute} and form token, and their
 * layout.
 */
@Component
final class AccountPageSupport implements HandlerInterceptor {
  private static final String PURPOSE = "account";

  /** The fields that say which step a person is at. They hold no secret in the clear. */
  private static final List<String> STEP = List.of("pending", "what", "id", "tenant", "move");

  /** Why a form was not taken, as the end of a text's key. */
  private static final Set<String> UNSENT = Set.of("signed_in", "stale");

  /** One request of a person who has passed the gate. */
  record Call(
      HttpServletRequest request, HttpServletResponse response, Login login, Account account) {
    String field(String name) {
      return Parameters.find(request, name).orElse("");
    }

    UUID sessionId() {
      return login.sessionId();
    }

    UUID userId() {
      return account.id();
    }

    Confinement confinement() {
      return login.confinement();
    }

    boolean isPost() {
      return request.getMethod().equals("POST");
    }
  }

  private final AccountGate gate;
  private final Accounts accounts;
  private final SealedForms forms;
  private final Pages pages;
  private final Issuer issuer;
  private final ChosenLanguage language;

  AccountPageSupport(
      AccountGate gate,
      Accounts accounts,
      SealedForms forms,
      Pages pages,
      Issuer issuer,
      ChosenLanguage language) {
    this.gate = gate;
    this.accounts = accounts;
    this.forms = forms;
    this.pages = pages;
    this.issuer = issuer;
    this.language = language;
  }

  @Override
  public boolean preHandle(
      HttpServletRequest request, HttpServletResponse response, Object handler) {
    AccountRoute rule =
        handler instanceof HandlerMethod method
            ? method.getMethodAnnotation(AccountRoute.class)
            : null;
    if (rule == null) {
      return true;
    }
    String route =
        new UriTemplate(Routes.ACCOUNT + rule.returnTo())
            .expand(Parameters.inPath(request))
            .toString();
    boolean post = request.getMethod().equals("POST");
    Optional<UUID> formSession =
        Parameters.find(request, "token")
            .flatMap(token -> forms.open(request, PURPOSE, token, UUID.class))
            .filter(SealedForms.Opened::sameBrowser)
            .map(SealedForms.Opened::state);
    if (post && formSession.isEmpty()) {
      // Another site's POST comes without cookies, and must not be given new ones.
      pages.redirect(response, issuer.resolve(route + "?unsent=stale"));
      return false;
    }
    Login login =
        gate.enter(request, response, () -> resuming(request, response, route), rule.needs())
            .orElse(null);
    if (login == null) {
      return false;
    } else if (post && !formSession.get().equals(login.sessionId())) {
      pages.redirect(response, issuer.resolve(Routes.ACCOUNT + "?unsent=stale"));
      return false;
    }
    Account account = accounts.find(login.userId()).orElseThrow();
    request.setAttribute(Call.class.getName(), new Call(request, response, login, account));
    return true;
  }

  void show(Call call, Page page) throws IOException {
    HttpServletRequest request = call.request();
    language.remember(request, call.response(), request.getParameter("ui_locales"));
    pages.show(
        request,
        call.response(),
        page.in(language.of(request, call.account().person().languages()))
            .with(
                "unsent",
                call.isPost()
                    ? null
                    : Parameters.find(request, "unsent").filter(UNSENT::contains).orElse(null))
            .with("person", call.account().person())
            .with("token", forms.seal(request, call.response(), PURPOSE, call.sessionId())));
  }

  /** The address that was typed into a form which then had to wait for a sign-in. */
  Optional<String> typedBefore(Call call) {
    return forms
        .open(call.request(), "typed address", call.field("typed"), String.class)
        .filter(SealedForms.Opened::sameBrowser)
        .map(SealedForms.Opened::state);
  }

  /**
   * For a page that follows the end of the session, and so cannot ask the account for its language.
   */
  Optional<Page> leaveFor(Call call, String route) {
    String languages = language.of(call.request(), call.account().person().languages());
    return goTo(
        call, languages == null ? route : Urls.withQuery(route, Map.of("ui_locales", languages)));
  }

  /** Ends an action by going back to the overview, which then says {@code account.done.what}. */
  Optional<Page> done(Call call, String what) {
    return goTo(call, Routes.ACCOUNT + "?done=" + what);
  }

  Optional<Page> goTo(Call call, String route) {
    pages.redirect(call.response(), issuer.resolve(route));
    return Optional.empty();
  }

  /** The form again, with the text {@code setback.reason} beside one field. */
  static Optional<Page> again(Page form, String field, String reason) {
    return Optional.of(form.status(400).with("field", field).with("setback", reason));
  }

  /**
   * The form again, with the text {@code setback.code} for a conflict. Any other refusal is passed
   * on.
   */
  static Optional<Page> refused(Page form, Problem refusal) {
    if (refusal.status() != 409) {
      throw refusal;
    }
    return Optional.of(form.status(409).with("setback", refusal.code()));
  }

  /**
   * Where to come back to after a sign-in: the same step, with what was typed. A form is not sent
   * by itself then, and a password is not kept, or a stranger could fill one in and leave the
   * confirming to the owner.
   */
  private String resuming(HttpServletRequest request, HttpServletResponse response, String route) {
    Map<String, String> query = new TreeMap<>();
    STEP.forEach(
        name ->
            Parameters.find(request, name)
                .filter(value -> value.length() <= 4000)
                .ifPresent(value -> query.put(name, value)));
    if (request.getMethod().equals("POST")) {
      query.put("unsent", "signed_in");
      Parameters.find(request, "email")
          .or(() -> Parameters.find(request, "phone"))
          .filter(text -> text.length() <= Names.MAX_LENGTH)
          .ifPresent(
              text -> query.put("typed", forms.seal(request, response, "typed address", text)));
    }
    return query.isEmpty() ? route : Urls.withQuery(route, query);
  }
}
