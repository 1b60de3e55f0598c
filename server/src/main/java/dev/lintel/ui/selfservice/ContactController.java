package dev.lintel.ui.selfservice;

import dev.lintel.authn.flow.AccountGate;
import dev.lintel.authn.flow.FirstAddresses;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Urls;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.RepeatedForms;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.SealedForms;
import dev.lintel.base.web.Who;
import dev.lintel.directory.users.Codes;
import dev.lintel.ui.selfservice.AccountPages.Call;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/** A new email address or phone number, confirmed by a code sent there. */
@Controller
final class ContactController {
  private static final String PURPOSE = "contact";

  record Pending(UUID userId, UUID codeId, String address) {}

  private final AccountPages pages;
  private final ContactCodes codes;
  private final Overview overview;
  private final SealedForms forms;
  private final FirstAddresses addresses;

  ContactController(
      AccountPages pages,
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

  @RequestMapping(
      path = Routes.ACCOUNT + "/{kind:email|phone}",
      method = {RequestMethod.GET, RequestMethod.POST})
  @Allowed(Who.ANYONE)
  void change(@PathVariable String kind, HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    if (!overview.changeableContacts().contains(kind)) {
      throw new Problem(404, "not_found", "This server cannot send a code there.");
    }
    Page form = Page.of("account-contact").with("kind", kind);
    pages.serve(
        request,
        response,
        "/" + kind,
        AccountGate.Needs.FRESH_SIGN_IN,
        call -> {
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
                  .open(request, PURPOSE, call.field("pending"), Pending.class)
                  .map(SealedForms.Opened::state)
                  .filter(found -> found.userId().equals(call.userId()))
                  .orElse(null);
          if (pending == null) {
            return Optional.of(form.status(400).with("setback", "start_again"));
          }
          return call.isPost()
              ? confirm(call, kind, pending)
              : Optional.of(askForCode(call, form, pending));
        });
  }

  /** The page for the code has an address of its own, so that a reload sends no other. */
  private Optional<Page> send(Call call, String kind, Page form) {
    form.with("name", call.field(kind));
    String address;
    try {
      address = codes.address(kind, call.field(kind));
    } catch (IllegalArgumentException e) {
      return AccountPages.again(form, kind, kind);
    }
    UUID codeId = codes.send(call.account(), address).orElse(null);
    return codeId == null
        ? AccountPages.again(form, kind, "codes_later")
        : pages.goTo(
            call,
            codePage(
                kind,
                forms.seal(
                    call.request(),
                    call.response(),
                    PURPOSE,
                    new Pending(call.userId(), codeId, address))));
  }

  private Page askForCode(Call call, Page form, Pending pending) {
    boolean wrong = !call.field("wrong").isEmpty();
    form.with("name", pending.address());
    if (!codes.canBeTried(pending.codeId())) {
      return form.status(400).with("setback", wrong ? "code_wrong_last" : "start_again");
    }
    form.with("pending", call.field("pending"));
    return wrong ? form.status(400).with("field", "code").with("setback", "code_wrong") : form;
  }

  private Optional<Page> confirm(Call call, String kind, Pending pending) {
    Codes.Answer answer =
        codes.confirm(call.userId(), call.sessionId(), pending.codeId(), call.field("code"));
    if (answer == Codes.Answer.RIGHT) {
      return pages.done(call, "saved");
    } else if (answer == Codes.Answer.SPENT) {
      return Optional.of(
          Page.of("account-contact")
              .with("kind", kind)
              .with("name", pending.address())
              .status(400)
              .with("setback", "start_again"));
    }
    RepeatedForms.allowRetry(call.request());
    return pages.goTo(call, codePage(kind, call.field("pending")) + "&wrong=1");
  }

  private static String codePage(String kind, String pending) {
    return Urls.withQuery(Routes.ACCOUNT + "/" + kind, Map.of("pending", pending));
  }
}
