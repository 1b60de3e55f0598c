package dev.lintel.ui.selfservice;

import dev.lintel.authn.flow.AccountGate;
import dev.lintel.authn.flow.Freshness;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.SealedForms;
import dev.lintel.base.web.Who;
import dev.lintel.directory.users.RecoveryCodes;
import dev.lintel.ui.selfservice.AccountPages.Call;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;

/** Shows new recovery codes, at an address of their own, so that a reload shows the same ones. */
@Controller
final class RecoveryCodesController {
  private static final String ROUTE = "/recovery-codes";
  private static final String PURPOSE = "recovery codes";

  /** They are stored only as digests, so the address carries them, sealed. */
  record Issued(List<String> codes, UUID sessionId, Instant until) {}

  private final AccountPages pages;
  private final RecoveryCodes codes;
  private final SessionGuard signedIn;
  private final Freshness freshness;
  private final SealedForms forms;
  private final Clock clock;

  RecoveryCodesController(
      AccountPages pages,
      RecoveryCodes codes,
      SessionGuard signedIn,
      Freshness freshness,
      SealedForms forms,
      Clock clock) {
    this.pages = pages;
    this.codes = codes;
    this.signedIn = signedIn;
    this.freshness = freshness;
    this.forms = forms;
    this.clock = clock;
  }

  @GetMapping(Routes.ACCOUNT + ROUTE)
  @Allowed(Who.ANYONE)
  void show(HttpServletRequest request, HttpServletResponse response) throws IOException {
    pages.serve(
        request,
        response,
        "",
        AccountGate.Needs.WHOLE_ACCOUNT,
        call -> {
          List<String> shown =
              forms
                  .open(request, PURPOSE, call.field("codes"), Issued.class)
                  .filter(SealedForms.Opened::sameBrowser)
                  .map(SealedForms.Opened::state)
                  .filter(
                      issued ->
                          issued.sessionId().equals(call.sessionId())
                              && clock.instant().isBefore(issued.until()))
                  .map(issued -> codes.unused(call.userId(), issued.codes()))
                  .orElse(List.of());
          return shown.isEmpty()
              ? pages.done(call, "codes_gone")
              : Optional.of(Page.of("account-recovery-codes").with("codes", shown));
        });
  }

  Optional<Page> renew(Call call) {
    return goTo(
        call, signedIn.change(call.userId(), call.sessionId(), () -> codes.renew(call.userId())));
  }

  /** Ends an action that may have made some. */
  Optional<Page> goTo(Call call, List<String> issued) {
    return issued.isEmpty()
        ? pages.done(call, "saved")
        : pages.goTo(
            call,
            Routes.ACCOUNT
                + ROUTE
                + "?codes="
                + forms.seal(
                    call.request(),
                    call.response(),
                    PURPOSE,
                    new Issued(
                        issued, call.sessionId(), clock.instant().plus(freshness.window()))));
  }
}
