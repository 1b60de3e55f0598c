package dev.lintel.authn.steps;

import dev.lintel.authn.sessions.Sessions;
import dev.lintel.base.input.Json;
import dev.lintel.directory.users.Identity;
import dev.lintel.directory.users.Insurance;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * An identity whose address or insurance number is that of an account, and which is linked once the
 * person has signed in to that.
 *
 * @param proof the sign-in at the provider; null in a page from an earlier release
 * @param insurance set if it is the number that matches
 */
public record PendingLink(
    UUID userId,
    Identity identity,
    String providerName,
    Sessions.@Nullable Proof proof,
    @Nullable Instant until,
    @Nullable Insurance insurance) {
  /** Its key among a flow's answers. */
  public static final String NAME = "link";

  /** For any linking, from the redirect to the provider until the link is made. */
  public static final Duration LIFETIME = Duration.ofMinutes(30);

  public static Optional<PendingLink> in(Map<String, String> answers) {
    return Optional.ofNullable(answers.get(NAME))
        .map(json -> Json.MAPPER.readValue(json, PendingLink.class));
  }
}
