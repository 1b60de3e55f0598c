package dev.lintel.ui.selfservice;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.authn.flow.AccountGate.Needs;
import dev.lintel.authn.steps.FirstAddresses;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.SealedForms;
import dev.lintel.ui.selfservice.AccountPageSupport.Call;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Optional;
import java.util.UUID;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.servlet.HandlerInterceptor;

/** A new email address or phone number, confirmed by a code sent there. */
@Controller
final class ContactController implements HandlerInterceptor {
  static final String PATH = Routes.ACCOUNT + "/{kind:email|phone}";
  private static final String PURPOSE = "contact";

  record Pending(UUID userId, UUID codeId, String address) {}

  private final AccountPageSupport pages;
  private final ContactCodes codes;
  private final Overview overview;
  private final SealedForms forms;
  private final FirstAddresses addresses;

  ContactController(
      AccountPageSupport pages,
      ContactCodes codes,
      Overview overview,
      SealedForms forms,
      FirstAddresses addresses) {
    this.pages = pages;
    this.codes = codes;
    this.overview = overview;
    this.forms = forms;
    this.addresses = addresses;
  }

  /** Runs before the sign-in, so that no one signs in for a page that is not there. */
  @Override
  public boolean preHandle(
      HttpServletRequest request, HttpServletResponse response, Object handler) {
    if (!overview.changeableContacts().contains(Parameters.inPath(request).get("kind"))) {
      throw new Problem(404, "not_found", "This server cannot send a code there.");
    }
    return true;
  }

  @RequestMapping(
      path = PATH,
      method = {RequestMethod.GET, RequestMethod.POST})
  @AccountRoute(needs = Needs.FRESH_SIGN_IN, returnTo = "/{kind}")
  Optional<Page> change(@PathVariable String kind, Call call) {
    Page form = Page.of("account-contact").with("kind", kind);
    if (call.field("pending").isEmpty()) {
      return call.isPost()
          ? send(call, kind, form)
          : Optional.of(
              form.with(
                  "name",
                  pages
                      .typedBefore(call)
                      .or(
                          () ->
                              addresses
                                  .invited(call.login())
                                  .filter(address -> kind.equals("email")))
                      .orElse(null)));
    }
    Pending pending =
        forms
            .open(call.request(), PURPOSE, call.field("pending"), Pending.class)
            .map(SealedForms.Opened::state)
            .filter(found -> found.userId().equals(call.userId()))
            .orElse(null);
    if (pending == null) {
      return Optional.of(form.status(400).with("setback", "start_again"));
    }
    return call.isPost()
        ? confirm(call, form, pending)
        : Optional.of(askForCode(form, pending, call.field("pending"), false));
  }

  /**
   * The code's id follows from the form, so that a reload finds the code that was sent and mails no
   * other.
   */
  private Optional<Page> send(Call call, String kind, Page form) {
    form.with("name", call.field(kind));
    String address;
    try {
      address = codes.address(kind, call.field(kind));
    } catch (IllegalArgumentException e) {
      return AccountPageSupport.again(form, kind, kind);
    }
    UUID codeId = UUID.nameUUIDFromBytes((call.field("token") + " " + address).getBytes(UTF_8));
    if (!codes.wasSent(codeId) && !codes.send(codeId, call.account(), address)) {
      return AccountPageSupport.again(form, kind, "codes_later");
    }
    Pending pending = new Pending(call.userId(), codeId, address);
    return Optional.of(
        askForCode(
            form, pending, forms.seal(call.request(), call.response(), PURPOSE, pending), false));
  }

  private Page askForCode(Page form, Pending pending, String sealed, boolean wrong) {
    form.with("name", pending.address());
    if (!codes.canBeTried(pending.codeId())) {
      return form.status(400).with("setback", wrong ? "code_wrong_last" : "start_again");
    }
    form.with("pending", sealed);
    return wrong ? form.status(400).with("field", "code").with("setback", "code_wrong") : form;
  }

  private Optional<Page> confirm(Call call, Page form, Pending pending) {
    return switch (codes.confirm(
        call.userId(), call.sessionId(), pending.codeId(), call.field("code"))) {
      case RIGHT -> pages.done(call, "saved");
      case WRONG -> Optional.of(askForCode(form, pending, call.field("pending"), true));
      case SPENT ->
          Optional.of(
              form.with("name", pending.address()).status(400).with("setback", "start_again"));
    };
  }
}
