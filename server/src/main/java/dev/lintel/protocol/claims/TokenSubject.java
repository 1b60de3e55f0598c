package dev.lintel.protocol.claims;

import static java.util.Objects.requireNonNull;

import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.GrantState;
import dev.lintel.authn.sessions.PersonState;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.tenants.Tenant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.SingletonSupplier;
import tools.jackson.databind.JsonNode;

/** Whom one request's tokens are about, for one client and its scopes. Each part is made once. */
public final class TokenSubject {
  final Client client;
  final Set<String> scopes;

  /** The claims that {@link TokenClaims#SUBJECT} names. */
  final Map<String, Object> claims;

  /** Null for a machine. */
  final @Nullable GrantState grantState;

  final Supplier<PersonState> person;
  final Supplier<Optional<Tenant>> tenant;

  /**
   * Whether staff will see the claims, so that health data is left out and the sensitive masked.
   */
  boolean forStaff;

  OwnClaims.@Nullable Values own;

  /** The claims of the access token that the request is about, if it was issued earlier. */
  @Nullable JsonNode issued;

  TokenSubject(
      Client client,
      Set<String> scopes,
      Map<String, Object> claims,
      @Nullable GrantState grantState,
      Supplier<PersonState> person,
      Supplier<Optional<Tenant>> tenant) {
    this.client = client;
    this.scopes = scopes;
    this.claims = claims;
    this.grantState = grantState;
    this.person = SingletonSupplier.of(person);
    this.tenant = tenant;
  }

  public TokenSubject forStaff() {
    forStaff = true;
    return this;
  }

  /** For an access token that was issued earlier, which keeps its own {@code act} claim. */
  public TokenSubject asIn(JsonNode accessToken) {
    Optional.ofNullable(accessToken.get("act")).ifPresent(act -> claims.put("act", act));
    issued = accessToken;
    return this;
  }

  public Client client() {
    return client;
  }

  Grant grant() {
    return requireNonNull(grantState).grant();
  }
}
