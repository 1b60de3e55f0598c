package dev.lintel.authn.flow;

import dev.lintel.authn.sessions.Login;
import dev.lintel.authn.steps.Methods;
import dev.lintel.authn.steps.PendingLink;
import dev.lintel.authn.steps.SignInAttempt;
import dev.lintel.authn.steps.SignInMethod;
import dev.lintel.authn.steps.SignInReason;
import dev.lintel.base.api.LoginMethod;
import dev.lintel.base.web.Page;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Identities;
import dev.lintel.directory.users.Person;
import dev.lintel.federation.connections.Provider;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Fills the sign-in page with the ways in that it offers. Leaving one out protects nothing: it is
 * the gate that refuses a method.
 */
@Component
final class SignInOptions {
  private final Methods methods;

  private final Identities identities;
  private final Accounts accounts;
  private final CodeVerifications codeVerifications;

  private final FlowLinks links;

  SignInOptions(
      Methods methods,
      Identities identities,
      Accounts accounts,
      CodeVerifications codeVerifications,
      FlowLinks links) {
    this.methods = methods;

    this.identities = identities;
    this.accounts = accounts;
    this.codeVerifications = codeVerifications;

    this.links = links;
  }

  /** {@code typed} is the name from the last try. */
  void offer(
      HttpServletRequest request,
      HttpServletResponse response,
      Flow flow,
      SignInAttempt attempt,
      Page page,
      @Nullable String typed) {
    PendingLink link = PendingLink.in(flow.answers()).orElse(null);
    Person person = flow.confirming().flatMap(accounts::find).map(Account::person).orElse(null);
    Map<String, String> known = new HashMap<>();
    Optional.ofNullable(typed).ifPresent(name -> known.put("username", name));
    List<SignInMethod> own;
    if (person != null) {
      own = offerToConfirm(attempt, page);
      person.signInName().ifPresent(name -> known.put("username", name));
      Optional.ofNullable(person.email()).ifPresent(address -> known.put("email", address));
      Optional.ofNullable(person.phoneNumber())
          .filter(number -> !attempt.confinement().isConfined())
          .ifPresent(number -> known.put("phone", number));
      page.with("person", person).with("confirming", true);
    } else if (link != null) {
      own = methods.available();
      Optional.ofNullable(link.identity().email())
          .ifPresent(
              address ->
                  List.of("username", "email").forEach(field -> known.putIfAbsent(field, address)));
      // After a change of insurer, the former one may still sign the person in.
      boolean changedInsurer = link.insurance() != null;
      page.with("linking", link.providerName())
          .with("changedInsurer", changedInsurer)
          .with(
              "formerInsurer",
              changedInsurer
                  && methods
                      .forAccount(attempt)
                      .map(Provider::key)
                      .anyMatch(link.identity().provider()::equals))
          .with(
              "providers",
              methods
                  .forAccount(attempt)
                  .filter(
                      provider ->
                          provider.key().equals(link.identity().provider())
                              ? changedInsurer
                              : provider.showButton())
                  .filter(
                      provider ->
                          !SignInReason.TIME_ASSUMED.isShownOn(page)
                              || !provider
                                  .loginMethod()
                                  .equals(attempt.login().orElseThrow().method()))
                  .toList());
    } else {
      own = methods.own(attempt);
      page.with("providers", methods.providers(attempt));
    }
    page.with("methods", own.stream().map(method -> method.name().value()).toList())
        .with("username", known.get("username"));
    boolean mayRegister = person == null && link == null;
    Consumer<LoginMethod> codeLinks =
        purpose -> {
          CodeVerification.Kind kind = CodeVerification.Kind.of(purpose);
          if (codeVerifications.offers(kind)
              && (mayRegister || kind != CodeVerification.Kind.REGISTRATION)) {
            String name = known.get(kind.field());
            Map<String, String> filled = name == null ? Map.of() : Map.of(kind.field(), name);
            page.with(
                kind.key() + "_url",
                links.url(
                    request,
                    response,
                    flow.withCodeVerification(new CodeVerification(kind, filled, null))));
          }
        };
    var signInPage = new SignInMethod.SignInPage(request, response, page, codeLinks);
    own.forEach(method -> method.offer(signInPage));
  }

  /**
   * Offers the methods that the account has. A confined session must not learn which those are, so
   * it is offered all, unless the account has none.
   */
  private List<SignInMethod> offerToConfirm(SignInAttempt attempt, Page page) {
    Login login = attempt.login().orElseThrow();
    boolean anyPolicy = SignInReason.ENROL.isShownOn(page);
    List<SignInMethod> stored = methods.of(login.userId());
    List<SignInMethod> has = login.isConfined() && !stored.isEmpty() ? methods.available() : stored;
    List<SignInMethod> own =
        (anyPolicy ? methods.available() : methods.own(attempt))
            .stream().filter(has::contains).toList();
    List<String> linked =
        identities.of(login.userId()).stream().map(Identities.Link::provider).toList();
    // Going back to a provider that gives no time would change nothing, unless it is the only way
    // in.
    boolean futile = (anyPolicy || SignInReason.TIME_ASSUMED.isShownOn(page)) && !own.isEmpty();
    Predicate<Provider> another =
        provider ->
            !provider.confinement().isConfined()
                && (login.isConfined() ? provider.showButton() : linked.contains(provider.key()));
    page.with(
        "providers",
        (anyPolicy ? methods.forAccount(attempt) : methods.usable(attempt))
            .filter(
                provider ->
                    provider.loginMethod().equals(login.method())
                        ? !futile
                        : another.test(provider))
            .toList());
    return own;
  }
}
