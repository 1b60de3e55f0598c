package dev.lintel.authn.flow;

import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.GrantState;
import dev.lintel.authn.sessions.Login;
import dev.lintel.authn.steps.Prompt;
import dev.lintel.authn.steps.SignInAttempt;
import dev.lintel.authn.steps.SignInRequest;
import dev.lintel.base.api.LoginMethod;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Once;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.TenantContext;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.directory.users.Accounts;
import dev.lintel.trail.hooks.HookedTransactions;
import dev.lintel.trail.hooks.Question;
import dev.lintel.trail.hooks.Verdict;
import dev.lintel.trail.hooks.Verdicts;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Tells the hooks of each kind of sign-in, and brings their claims into its grant. */
@Service
public final class SignInHooks {
  private final Verdicts verdicts;
  private final HookedTransactions transactions;
  private final Once once;
  private final Accounts accounts;
  private final Clients clients;
  private final Tenants tenants;

  SignInHooks(
      Verdicts verdicts,
      HookedTransactions transactions,
      Once once,
      Accounts accounts,
      Clients clients,
      Tenants tenants) {
    this.verdicts = verdicts;
    this.transactions = transactions;
    this.once = once;
    this.accounts = accounts;
    this.clients = clients;
    this.tenants = tenants;
  }

  /** The transaction of a page that may create an account. It throws {@link Verdict.Refused}. */
  public <T> T registering(Flow flow, LoginMethod method, Supplier<T> work) {
    SignInRequest request = flow.request();
    Optional<Client> client = clients.find(request.clientId());
    return transactions.run(
        Question.Context.of(
            via(request),
            client.map(Client::clientId).orElse(null),
            slug(client.map(Client::tenant).orElse(request.parameters().tenant())),
            method),
        work);
  }

  /** The transaction of a sign-in at the token endpoint. Its work ends with {@link #pass}. */
  public <T> T withoutPages(
      String via, Client client, @Nullable String tenant, LoginMethod method, Supplier<T> work) {
    String named = slug(client.tenant() == null ? tenant : client.tenant());
    return atTokenEndpoint(
        () -> transactions.run(Question.Context.of(via, client.clientId(), named, method), work));
  }

  /** A new grant with the hooks' claims, which spending it stores. */
  public GrantState pass(String via, GrantState started) {
    return started.withHookClaims(
        verdicts.areNeededToSignIn() ? transactions.claims(question(via, started)) : Map.of());
  }

  /** The same for a grant in the tenant context that it is switching to. */
  public GrantState passSwitch(GrantState wanted) {
    return wanted.withHookClaims(
        verdicts.areNeededToSignIn()
            ? atTokenEndpoint(() -> verdicts.on(question("switch", wanted)).allowedClaims())
            : Map.of());
  }

  boolean exist() {
    return verdicts.areNeededToSignIn();
  }

  /**
   * The claims for a browser that has passed the gate. A reload or a second click gets the first
   * one's verdict. It throws {@link Verdict.Refused}.
   */
  Map<String, Object> claims(Flow flow, SignInAttempt attempt) {
    if (!exist()) {
      return Map.of();
    }
    SignInRequest request = flow.request();
    Login login = attempt.login().orElseThrow();
    Question question =
        question(
            via(request),
            request.clientId(),
            login,
            attempt.tenantContext(),
            attempt.membership() == null ? null : attempt.membership().tenant().slug(),
            request.scopes(),
            request.callback().locales());
    String name =
        Json.write(
            List.of(
                request.id(),
                login.sessionId(),
                login.time(),
                question,
                flow.answers().getOrDefault(HookRefusals.TRY, "")));
    return once.get(name, Verdict.class, () -> verdicts.on(question)).allowedClaims();
  }

  private Question question(String via, GrantState state) {
    Grant grant = state.grant();
    return question(
        via,
        grant.clientId(),
        grant.login(),
        state.tenantContext(),
        state.tenant(),
        grant.scopes(),
        null);
  }

  private Question question(
      String via,
      String clientId,
      Login login,
      TenantContext context,
      @Nullable String tenant,
      List<String> scopes,
      @Nullable String locales) {
    return Question.signIn(
        accounts.find(login.userId()).orElseThrow(),
        new Question.Context(
            via,
            clientId,
            tenant,
            context.tenantId(),
            context.profile(),
            login.method().value(),
            login.amr(),
            scopes,
            locales));
  }

  private @Nullable String slug(@Nullable String tenant) {
    return Optional.ofNullable(tenant).flatMap(tenants::findActive).map(Tenant::slug).orElse(null);
  }

  private static String via(SignInRequest request) {
    if (request.callback().device() != null) {
      return "device";
    }
    return request.parameters().has(Prompt.NONE) ? "silent" : "browser";
  }

  /** A failure is no invalid_grant, on which an app would throw its refresh token away. */
  private static <T> T atTokenEndpoint(Supplier<T> work) {
    try {
      return work.get();
    } catch (Verdict.Refused refused) {
      Verdict.Refusal refusal = refused.refusal();
      throw refusal.failed()
          ? Problem.unavailable(refusal.description())
          : new Problem(400, "invalid_grant", refusal.description());
    }
  }
}
