package dev.lintel.account;

import static java.util.Objects.requireNonNull;

import dev.lintel.account.AccountPages.Call;
import dev.lintel.account.AccountPages.Needs;
import dev.lintel.accounts.Codes;
import dev.lintel.accounts.Contacts;
import dev.lintel.platform.Allowed;
import dev.lintel.platform.Issuer;
import dev.lintel.platform.Problem;
import dev.lintel.platform.Who;
import dev.lintel.web.Page;
import dev.lintel.web.Pages;
import dev.lintel.web.Parameters;
import dev.lintel.web.Routes;
import dev.lintel.web.SealedForms;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import java.util.UUID;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/**
 * A new email address or phone number, confirmed by a code sent there, and the link that undoes it.
 */
@Controller
@RequestMapping(Routes.ACCOUNT)
final class ContactController {
  private static final String PURPOSE = "contact";

  record Pending(UUID userId, UUID codeId, String address) {}

  private final AccountPages account;
  private final ContactCodes codes;
  private final Contacts contacts;
  private final Overview overview;
  private final SealedForms forms;
  private final Pages pages;
  private final Issuer issuer;

  ContactController(
      AccountPages account,
      ContactCodes codes,
      Contacts contacts,
      Overview overview,
      SealedForms forms,
      Pages pages,
      Issuer issuer) {
    this.account = account;
    this.codes = codes;
    this.contacts = contacts;
    this.overview = overview;
    this.forms = forms;
    this.pages = pages;
    this.issuer = issuer;
  }

  @RequestMapping(
      path = "/{kind:email|phone}",
      method = {RequestMethod.GET, RequestMethod.POST})
  @Allowed(Who.ANYONE)
  void change(@PathVariable String kind, HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    if (!overview.changeableContacts().contains(kind)) {
      throw new Problem(404, "not_found", "This server cannot send a code there.");
    }
    Page form = Page.of("account-contact").with("kind", kind);
    account.serve(
        request,
        response,
        "/" + kind,
        Needs.FRESH_SIGN_IN,
        call -> {
          if (!request.getMethod().equals("POST")) {
            return Optional.of(form);
          }
          return call.field("pending").isEmpty() ? send(call, kind, form) : confirm(call, form);
        });
  }

  /** Only shows a button, because mail scanners open every link. */
  @GetMapping("/undo")
  @Allowed(Who.ANYONE)
  void offerUndo(HttpServletRequest request, HttpServletResponse response) throws IOException {
    String key = Parameters.find(request, "key").orElse("");
    pages.show(
        request,
        response,
        contacts.canUndo(key)
            ? Page.of("account-undo").with("key", key)
            : Page.notice("undo_over"));
  }

  @PostMapping("/undo")
  @Allowed(Who.ANYONE)
  void undo(HttpServletRequest request, HttpServletResponse response) {
    boolean undone = contacts.undo(Parameters.find(request, "key").orElse(""));
    pages.redirect(response, issuer.resolve(Routes.ACCOUNT + (undone ? "/undone" : "/undo")));
  }

  @GetMapping("/undone")
  @Allowed(Who.ANYONE)
  void undone(HttpServletRequest request, HttpServletResponse response) throws IOException {
    pages.show(request, response, Page.notice("undone"));
  }

  private Optional<Page> send(Call call, String kind, Page form) {
    form.with("name", call.field(kind));
    String address;
    try {
      address = codes.address(kind, call.field(kind));
    } catch (IllegalArgumentException e) {
      return AccountPages.again(form, kind, kind);
    }
    return codes
        .send(call.account(), address)
        .map(
            id ->
                Optional.of(
                    form.with("name", address)
                        .with(
                            "pending",
                            forms.seal(
                                call.request(),
                                call.response(),
                                PURPOSE,
                                new Pending(call.userId(), id, address)))))
        .orElseGet(() -> AccountPages.again(form, kind, "codes_later"));
  }

  private Optional<Page> confirm(Call call, Page form) {
    Pending pending =
        forms
            .open(call.request(), PURPOSE, call.field("pending"), Pending.class)
            .map(SealedForms.Opened::state)
            .filter(found -> found.userId().equals(call.userId()))
            .orElse(null);
    Codes.Answer answer =
        pending == null
            ? Codes.Answer.SPENT
            : codes.confirm(call.userId(), call.sessionId(), pending.codeId(), call.field("code"));
    return switch (answer) {
      case RIGHT -> account.done(call, "saved");
      case WRONG ->
          AccountPages.again(
              form.with("pending", call.field("pending"))
                  .with("name", requireNonNull(pending).address()),
              "code",
              "code_wrong");
      case SPENT -> Optional.of(form.status(400).with("setback", "start_again"));
    };
  }
}
