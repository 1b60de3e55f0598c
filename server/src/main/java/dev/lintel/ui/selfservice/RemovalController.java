package dev.lintel.ui.selfservice;

import dev.lintel.authn.flow.AccountGate.Needs;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Urls;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Routes;
import dev.lintel.directory.users.Authenticators;
import dev.lintel.directory.users.Contacts;
import dev.lintel.directory.users.Passkeys;
import dev.lintel.ui.selfservice.AccountPageSupport.Call;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;

/** Removes a factor or the phone number, after asking. */
@Controller
final class RemovalController {
  private static final String ROUTE = "/remove";

  /** {@code name} tells it from others of its kind. */
  private record Removal(String name, BooleanSupplier act) {}

  private final AccountPageSupport pages;
  private final WaysIn waysIn;
  private final Passkeys passkeys;
  private final Authenticators authenticators;
  private final Contacts contacts;

  RemovalController(
      AccountPageSupport pages,
      WaysIn waysIn,
      Passkeys passkeys,
      Authenticators authenticators,
      Contacts contacts) {
    this.pages = pages;
    this.waysIn = waysIn;
    this.passkeys = passkeys;
    this.authenticators = authenticators;
    this.contacts = contacts;
  }

  static String question(String what, String id) {
    return Urls.withQuery(Routes.ACCOUNT + ROUTE, new TreeMap<>(Map.of("what", what, "id", id)));
  }

  @RequestMapping(
      path = Routes.ACCOUNT + ROUTE,
      method = {RequestMethod.GET, RequestMethod.POST})
  @AccountRoute(needs = Needs.FRESH_SIGN_IN, returnTo = ROUTE)
  Optional<Page> remove(Call call) {
    Removal removal = find(call).orElse(null);
    if (removal == null) {
      return pages.done(call, "gone");
    }
    Page question =
        Page.of("account-remove")
            .with("what", call.field("what"))
            .with("id", call.field("id"))
            .with("name", removal.name());
    if (!call.isPost()) {
      return Optional.of(question);
    }
    try {
      waysIn.remove(call.userId(), call.sessionId(), removal.act());
      return pages.done(call, "saved");
    } catch (Problem refusal) {
      return AccountPageSupport.refused(question, refusal);
    }
  }

  private Optional<Removal> find(Call call) {
    UUID userId = call.userId();
    return switch (call.field("what")) {
      case "passkey" ->
          passkeys.of(userId).stream()
              .filter(passkey -> passkey.id().equals(call.field("id")))
              .findFirst()
              .map(
                  passkey ->
                      new Removal(
                          passkey.name(),
                          () -> passkeys.remove(userId, passkey.id(), call.sessionId())));
      case "authenticator" ->
          Optional.of(new Removal("", () -> authenticators.remove(userId, call.sessionId())))
              .filter(removal -> authenticators.isSetUp(userId));
      case "phone" ->
          Optional.ofNullable(call.account().person().phoneNumber())
              .map(number -> new Removal(number, () -> contacts.removePhone(userId)));
      default -> Optional.empty();
    };
  }
}
