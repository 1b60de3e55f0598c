package dev.lintel.ui.selfservice;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.authn.flow.AccountGate;
import dev.lintel.base.api.LoginMethod;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Secret;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Texts;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Details;
import dev.lintel.directory.users.FirstPassword;
import dev.lintel.directory.users.PasswordRules;
import dev.lintel.directory.users.Passwords;
import dev.lintel.provisioning.invitations.Offers;
import dev.lintel.trail.hooks.HookedTransactions;
import dev.lintel.trail.hooks.Question;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Makes the account of someone who follows an invitation and has none. The link has proved their
 * address.
 */
@Component
final class InvitedAccounts {
  /** Which field is wrong, and the end of a text's key for why. */
  record Fault(String field, String reason) {}

  private final Offers offers;
  private final Accounts accounts;
  private final Passwords passwords;
  private final PasswordRules rules;
  private final AccountGate gate;
  private final Texts texts;
  private final boolean possible;
  private final HookedTransactions transactions;

  InvitedAccounts(
      Offers offers,
      Accounts accounts,
      Passwords passwords,
      PasswordRules rules,
      AccountGate gate,
      Texts texts,
      Settings settings,
      HookedTransactions transactions) {
    this.offers = offers;
    this.accounts = accounts;
    this.passwords = passwords;
    this.rules = rules;
    this.gate = gate;
    this.texts = texts;
    this.possible = !settings.get(Setting.REGISTRATION).equals("off");
    this.transactions = transactions;
  }

  boolean arePossible() {
    return possible;
  }

  /** Asks for a password only where the tenant lets people use one. */
  Page form(
      Page page, Offers.Offer offer, @Nullable String givenName, @Nullable String familyName) {
    return page.with("newcomer", true)
        .with("least", rules.minLength())
        .with("withPassword", wantsPassword(offer))
        .with(
            "typed",
            Map.of(
                "given_name",
                requireNonNullElse(givenName, ""),
                "family_name",
                requireNonNullElse(familyName, "")));
  }

  /**
   * Account, membership and session come together or not at all: another request may have been
   * quicker.
   */
  Optional<Fault> create(
      HttpServletRequest request, HttpServletResponse response, Offers.Offer offer, String key) {
    Map<String, String> names = new HashMap<>();
    for (String field : List.of("given_name", "family_name")) {
      try {
        Parameters.find(request, field)
            .filter(text -> !text.isBlank())
            .map(Formats.NAME)
            .ifPresent(name -> names.put(field, name));
      } catch (IllegalArgumentException e) {
        return Optional.of(new Fault(field, field));
      }
    }
    String password = Parameters.find(request, "password").orElse("");
    Optional<String> fault =
        wantsPassword(offer)
            ? rules.fault(
                password,
                Stream.concat(Stream.of(offer.address()), names.values().stream()).toList())
            : Optional.empty();
    if (fault.isPresent()) {
      return Optional.of(new Fault("password", fault.get()));
    }
    Optional<Secret> hash =
        wantsPassword(offer) ? Optional.of(passwords.hash(password)) : Optional.empty();
    Details details =
        new Details(
            names.get("given_name"),
            names.get("family_name"),
            texts.choose(request.getParameter("ui_locales"), request).toLanguageTag(),
            null,
            null,
            Map.of());
    LoginMethod method = hash.isPresent() ? LoginMethod.REGISTRATION : LoginMethod.EMAIL_CODE;
    transactions.run(
        Question.Context.of("invitation", offer.clientId(), offer.tenant().slug(), method),
        () -> {
          Optional<UUID> userId = accounts.register(offer.address(), details);
          userId.ifPresent(
              id -> {
                hash.ifPresent(secret -> passwords.setFirst(id, new FirstPassword(secret, true)));
                if (!offers.accept(key, id)) {
                  throw new Problem(410, "invitation_over", "The invitation has just ended.");
                }
                gate.admitNew(request, response, id, hash.isPresent());
              });
          return userId;
        });
    return Optional.empty();
  }

  private static boolean wantsPassword(Offers.Offer offer) {
    return offer.tenant().policy().allows(LoginMethod.PASSWORD);
  }
}
