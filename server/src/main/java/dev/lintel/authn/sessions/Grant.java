package dev.lintel.authn.sessions;

import dev.lintel.base.input.Json;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.telemetry.Origin;
import dev.lintel.directory.tenants.TenantContext;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.type.TypeReference;

/**
 * What a person let one client have: a code, and then every token that follows from it.
 *
 * @param claims those that the client asked for by name, those that hooks have added, and the
 *     scopes that were dropped
 * @param generation 0 while the code is unspent, then the number of the current refresh token
 * @param impersonator the member of staff who is acting as the person
 * @param delegated whether it was begun by another token, or by a backend's word
 * @param boundFrom the first generation that its binding holds for
 */
public record Grant(
    UUID id,
    String clientId,
    Login login,
    TenantContext tenantContext,
    List<String> scopes,
    List<String> claims,
    CodeParameters codeParameters,
    int generation,
    Instant rotatedAt,
    Instant createdAt,
    Instant endsAt,
    Origin origin,
    @Nullable Actor impersonator,
    boolean delegated,
    @Nullable AssertedSignIn vouched,
    int boundFrom) {
  /** Marks the one entry of {@code claims} that holds a hook's. Release 1 passes over it. */
  private static final String HOOK = "hook:";

  /** Marks the entries of {@code claims} that name a scope which was asked for and dropped. */
  private static final String DROPPED = "dropped:";

  /** The value of {@code claims} for a grant that is to remember these scopes. */
  public static List<String> withDroppedScopes(List<String> claims, Stream<String> dropped) {
    return Stream.concat(
            claims.stream(),
            dropped.filter(scope -> scope.length() <= 200).limit(20).map(scope -> DROPPED + scope))
        .toList();
  }

  /** Its refreshes may go on asking for such a scope, even once the client has it. */
  public boolean hasDropped(String scope) {
    return claims.contains(DROPPED + scope);
  }

  /** The value of {@code claims} for a grant that is to keep these from the sign-in hooks. */
  public static List<String> withHookClaims(List<String> claims, Map<String, Object> fromHooks) {
    return Stream.concat(
            claims.stream().filter(claim -> !claim.startsWith(HOOK)),
            fromHooks.isEmpty() ? Stream.empty() : Stream.of(HOOK + Json.write(fromHooks)))
        .toList();
  }

  /** As it will be stored when it is next spent, in this context. */
  Grant with(TenantContext context, Map<String, Object> fromHooks) {
    return new Grant(
        id,
        clientId,
        login,
        context,
        scopes,
        withHookClaims(claims, fromHooks),
        codeParameters,
        generation,
        rotatedAt,
        createdAt,
        endsAt,
        origin,
        impersonator,
        delegated,
        vouched,
        boundFrom);
  }

  /** What the sign-in hooks added, for the grant's own client and context. */
  public Map<String, Object> hookClaims() {
    for (String claim : claims) {
      if (claim.startsWith(HOOK)) {
        return Json.MAPPER.readValue(
            claim.substring(HOOK.length()), new TypeReference<Map<String, Object>>() {});
      }
    }
    return Map.of();
  }

  /**
   * What redeeming the code must repeat or prove, and the nonce for the first ID token.
   *
   * @param resources the APIs that it is for; empty for all of the client's
   */
  public record CodeParameters(
      @Nullable String redirectUri,
      @Nullable String challenge,
      @Nullable String nonce,
      List<String> resources,
      Binding binding) {
    public static final CodeParameters NONE =
        new CodeParameters(null, null, null, List.of(), Binding.NONE);
  }
}
