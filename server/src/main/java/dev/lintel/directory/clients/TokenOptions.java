package dev.lintel.directory.clients;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.lintel.base.config.Setting;
import dev.lintel.base.input.Durations;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.keys.Algorithm;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * How a client's tokens are signed, and their lifetimes in seconds. Null means the installation's
 * setting.
 *
 * @param accessTokenTyp the header {@code typ} of its access tokens
 * @param minimalIdToken whether its ID tokens and UserInfo hold only what it has asked for
 */
public record TokenOptions(
    Algorithm accessTokenSignedResponseAlg,
    Algorithm idTokenSignedResponseAlg,
    String accessTokenTyp,
    @Nullable Long accessTokenTtl,
    @Nullable Long refreshTokenIdle,
    @Nullable Long refreshTokenTtl,
    boolean minimalIdToken,
    List<TokenClaim> tokenClaims) {
  private static final String RFC_9068 = "at+jwt";

  private static final LoadingCache<TokenOptions, Map<String, Set<String>>> MEMBERS_READ =
      Caffeine.newBuilder().weakKeys().build(TokenOptions::findMembersRead);

  static final TokenOptions DEFAULT =
      new TokenOptions(
          Algorithm.RS256, Algorithm.RS256, RFC_9068, null, null, null, false, List.of());

  public TokenOptions {
    // Release 1 stored neither.
    accessTokenTyp = requireNonNullElse(accessTokenTyp, RFC_9068);
    tokenClaims = requireNonNullElse(tokenClaims, List.of());
  }

  static TokenOptions read(Fields fields, Algorithm usual, String clientId, Set<String> scopes) {
    return new TokenOptions(
        fields.optional("access_token_signed_response_alg", Formats.ALGORITHM).orElse(usual),
        fields.optional("id_token_signed_response_alg", Formats.ALGORITHM).orElse(usual),
        fields
            .optional("access_token_typ", Formats.oneOf(List.of(RFC_9068, "JWT")))
            .orElse(RFC_9068),
        seconds(fields, "access_token_ttl", Setting.ACCESS_TOKEN_TTL),
        seconds(fields, "refresh_token_idle", Setting.REFRESH_TOKEN_IDLE),
        seconds(fields, "refresh_token_ttl", Setting.REFRESH_TOKEN_TTL),
        fields.flag("minimal_id_token", false),
        TokenClaim.readAll(fields, clientId, scopes));
  }

  /** The members of a variable that its own claims may read. Only those are fetched and made. */
  public Set<String> membersRead(String variable) {
    return tokenClaims.isEmpty() ? Set.of() : requireNonNull(MEMBERS_READ.get(this).get(variable));
  }

  private Map<String, Set<String>> findMembersRead() {
    return TokenClaim.VARIABLES.keySet().stream()
        .collect(
            Collectors.toMap(
                name -> name,
                name ->
                    tokenClaims.stream()
                        .flatMap(claim -> claim.membersRead(name))
                        .collect(Collectors.toSet())));
  }

  private static @Nullable Long seconds(Fields fields, String key, Setting<Duration> rules) {
    return fields
        .optional(key, Durations.readBy(rules::read))
        .map(Duration::toSeconds)
        .orElse(null);
  }
}
