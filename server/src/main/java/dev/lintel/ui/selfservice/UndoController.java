package dev.lintel.ui.selfservice;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Urls;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.ChosenLanguage;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Pages;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.SealedForms;
import dev.lintel.base.web.Who;
import dev.lintel.directory.users.Undo;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;

/**
 * The page behind the link in a warning. Opening it changes nothing, because mail scanners open
 * every link.
 */
@Controller
@RequestMapping(Routes.ACCOUNT)
final class UndoController {
  private final Undo undo;
  private final SealedForms forms;
  private final ChosenLanguage language;
  private final Pages pages;
  private final Issuer issuer;

  UndoController(
      Undo undo, SealedForms forms, ChosenLanguage language, Pages pages, Issuer issuer) {
    this.undo = undo;
    this.forms = forms;
    this.language = language;
    this.pages = pages;
    this.issuer = issuer;
  }

  @GetMapping("/undo")
  @Allowed(Who.ANYONE)
  void offer(HttpServletRequest request, HttpServletResponse response) throws IOException {
    String key = Parameters.find(request, "key").orElse("");
    Undo.Plan plan = undo.plan(key).orElse(null);
    if (plan == null) {
      pages.show(request, response, Page.notice("undo_over").in(language.of(request, "")));
      return;
    }
    // A second click is recognised by the browser's cookie.
    forms.browserId(request, response);
    language.remember(request, response, request.getParameter("ui_locales"));
    pages.show(
        request,
        response,
        Page.of("account-undo")
            .in(language.of(request, plan.person().languages()))
            .with("key", key)
            .with("plan", plan)
            .with("person", plan.person()));
  }

  @PostMapping("/undo")
  @Allowed(Who.ANYONE)
  void undo(HttpServletRequest request, HttpServletResponse response) {
    String route =
        undo.undo(Parameters.find(request, "key").orElse(""))
            .map(
                plan ->
                    Urls.withQuery(
                        "/undone",
                        Map.of(
                            "ui_locales",
                            requireNonNullElse(
                                language.of(request, plan.person().languages()), ""))))
            .orElse("/undo");
    pages.redirect(response, issuer.resolve(Routes.ACCOUNT + route));
  }

  @GetMapping("/undone")
  @Allowed(Who.ANYONE)
  void undone(HttpServletRequest request, HttpServletResponse response) throws IOException {
    language.remember(request, response, request.getParameter("ui_locales"));
    pages.show(
        request, response, Page.notice("undone").with("signInUrl", issuer.resolve(Routes.ACCOUNT)));
  }
}
