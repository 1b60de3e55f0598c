package dev.lintel.protocol.token;

import dev.lintel.authn.flow.NativeSignIn;
import dev.lintel.authn.flow.SignInHooks;
import dev.lintel.authn.sessions.AssertedSignIn;
import dev.lintel.authn.sessions.GrantState;
import dev.lintel.authn.sessions.Grants;
import dev.lintel.authn.sessions.Sessions;
import dev.lintel.base.api.JsonBody;
import dev.lintel.base.api.LoginMethod;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.IpAddresses;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Routes;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Accounts;
import dev.lintel.protocol.clientproofs.ClientJwts;
import java.time.Clock;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;

/** Tokens for someone whom a trusted backend has authenticated itself (RFC 7523 2.1). */
@Component
final class AssertionGrant {
  private static final String VIA = "assertion";
  private static final List<String> METHODS =
      Stream.concat(Stream.of(LoginMethod.ASSERTION), LoginMethod.SELECTABLE.stream())
          .map(LoginMethod::value)
          .toList();
  private static final List<String> STATED =
      List.of(
          "tenant",
          "profile",
          "login_method",
          "amr",
          "device",
          "ip_address",
          "user_agent",
          "expires_in");

  private record Statement(
      @Nullable String tenant,
      @Nullable String profile,
      LoginMethod method,
      List<String> amr,
      AssertedSignIn vouched) {}

  private final ClientJwts jwts;
  private final Accounts accounts;
  private final NativeSignIn signIn;
  private final Grants grants;
  private final GrantValidity validity;
  private final FirstTokens firstTokens;
  private final Clock clock;
  private final SignInHooks hooks;

  AssertionGrant(
      ClientJwts jwts,
      Accounts accounts,
      NativeSignIn signIn,
      Grants grants,
      GrantValidity validity,
      FirstTokens firstTokens,
      Clock clock,
      SignInHooks hooks) {
    this.jwts = jwts;
    this.accounts = accounts;
    this.signIn = signIn;
    this.grants = grants;
    this.validity = validity;
    this.firstTokens = firstTokens;
    this.clock = clock;
    this.hooks = hooks;
  }

  IssuedTokens redeem(AuthenticatedClient caller, GrantRequest request) {
    Client client = caller.client();
    List<String> scopes = request.scopesWithin(client.scopes());
    JsonNode claims =
        jwts.assertion(
            "assertion",
            request.required("assertion"),
            client,
            Routes.TOKEN,
            Handler::invalidGrant);
    Statement statement = read(claims, client);
    // The same words for every cause, or the backend could ask about people who are not its own.
    Problem refused =
        Handler.invalidGrant(
            "The client may not vouch for this sub in this tenant and profile, or the person must be shown a page first.");
    Account account =
        Formats.id(claims.path("sub").asString())
            .flatMap(accounts::find)
            .filter(found -> found.isActive(clock.instant()))
            .orElseThrow(() -> refused);
    var proof =
        Sessions.Proof.of(account.id(), statement.method(), statement.amr(), clock.instant());
    return hooks.withoutPages(
        VIA,
        client,
        statement.tenant(),
        statement.method(),
        () -> {
          GrantState grantState =
              signIn
                  .enter(
                      client,
                      proof,
                      scopes,
                      statement.tenant(),
                      statement.profile(),
                      statement.vouched())
                  .flatMap(grants::find)
                  .filter(found -> validity.isStillValid(client, found))
                  .orElseThrow(() -> refused);
          return firstTokens.issue(caller, hooks.pass(VIA, grantState)).orElseThrow();
        });
  }

  private Statement read(JsonNode claims, Client client) {
    List<String> tenants = client.assertions().assertionTenants();
    try {
      return JsonBody.parse(Json.MAPPER.writeValueAsBytes(Json.tree(claims).retain(STATED)))
          .read(
              fields ->
                  new Statement(
                      fields
                          .optional("tenant", Formats.KEY)
                          .orElse(tenants.size() == 1 ? tenants.get(0) : null),
                      fields.optional("profile", Formats.KEY).orElse(null),
                      fields
                          .optional("login_method", Formats.oneOf(METHODS))
                          .map(LoginMethod::new)
                          .orElse(LoginMethod.ASSERTION),
                      fields
                          .list(
                              "amr", Formats.matching("[a-z]{1,10}", "must be names from RFC 8176"))
                          .stream()
                          .limit(10)
                          .toList(),
                      new AssertedSignIn(
                          fields.optional("device", Formats.NAME).orElse(null),
                          fields
                              .optional(
                                  "ip_address",
                                  text ->
                                      IpAddresses.parse(text)
                                          .orElseThrow(
                                              () ->
                                                  new IllegalArgumentException(
                                                      "must be an IP address"))
                                          .getHostAddress())
                              .orElse(null),
                          fields.optional("user_agent", Formats.line(400)).orElse(null),
                          fields
                              .optional("expires_in", Formats.number(1, 999_999_999))
                              .map(seconds -> clock.instant().plusSeconds(seconds))
                              .orElse(null))));
    } catch (Problem problem) {
      throw Handler.invalidGrant("In the assertion, " + problem.detail());
    }
  }
}
