package dev.lintel.authn.steps;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What an app asks of a sign-in.
 *
 * @param scopes all that consent must cover
 * @param maxAge in seconds
 * @param secondFactor whether the app asks for two factors
 * @param subject the person that {@code id_token_hint} names
 * @param insurer the one that the app has chosen for GesundheitsID
 * @param acrValues those that are not Lintel's own, for a provider
 */
public record AuthorizationParameters(
    List<String> scopes,
    Set<Prompt> prompts,
    @Nullable Long maxAge,
    boolean secondFactor,
    @Nullable String loginHint,
    @Nullable String subject,
    @Nullable String tenant,
    @Nullable String profile,
    @Nullable String provider,
    @Nullable String insurer,
    @Nullable String acrValues) {

  public boolean has(Prompt prompt) {
    return prompts.contains(prompt);
  }
}
