package dev.lintel.authn.flow;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.lintel.authn.steps.ConsentStep;
import dev.lintel.authn.steps.DeviceStep;
import dev.lintel.authn.steps.SignInRequest;
import dev.lintel.authn.steps.StrengthStep;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.tenants.TenantContext;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A request, and how far the person has come with it. It travels sealed in the page's address and
 * form, and is stored nowhere.
 *
 * @param sessionId whose answers these are
 * @param answers by the name of the step
 * @param shown the tenant and profile that the last page showed, so that no other tab can change
 *     them
 * @param codeVerification set while the person is on the pages for a code, and not on a step's page
 * @param formError why the last form has to be filled in again
 */
public record Flow(
    SignInRequest request,
    @Nullable UUID sessionId,
    Map<String, String> answers,
    @Nullable TenantContext shown,
    @JsonProperty("detour") @Nullable CodeVerification codeVerification,
    @JsonProperty("setback") @Nullable FormError formError) {

  /**
   * Why a form has to be filled in again.
   *
   * @param reason the end of a text's key
   * @param field the one that it is about, if it is about one
   */
  public record FormError(
      String reason, @Nullable String field, @Nullable String username, @Nullable Instant until) {
    public static FormError of(String reason) {
      return new FormError(reason, null, null, null);
    }

    public static FormError at(String field, String reason) {
      return new FormError(reason, field, null, null);
    }
  }

  public static Flow of(SignInRequest request) {
    return new Flow(request, null, Map.of(), null, null, null);
  }

  /** What was answered in one session never counts in another. */
  public Flow forSession(@Nullable UUID session) {
    return Objects.equals(session, sessionId)
        ? this
        : new Flow(request, session, Map.of(), null, codeVerification, formError);
  }

  public Flow answered(String step, String answer) {
    Map<String, String> more = new HashMap<>(answers);
    more.put(step, answer);
    return new Flow(request, sessionId, more, shown, null, null);
  }

  public Flow without(String step) {
    Map<String, String> fewer = new HashMap<>(answers);
    fewer.remove(step);
    return new Flow(request, sessionId, fewer, shown, codeVerification, formError);
  }

  /** The one account that may sign in, if the person is only confirming that it is them. */
  public Optional<UUID> confirming() {
    return Optional.ofNullable(
            request.clientId().equals(Client.ACCOUNT_PAGES)
                    && request.parameters().subject() != null
                ? request.parameters().subject()
                : answers.get(StrengthStep.ENROLLING))
        .map(UUID::fromString);
  }

  public boolean excludes(@Nullable UUID userId) {
    return confirming().filter(only -> !only.equals(userId)).isPresent();
  }

  public Flow withError(@Nullable FormError why) {
    return new Flow(request, sessionId, answers, shown, codeVerification, why);
  }

  /** What was allowed on a page for one tenant and profile is not allowed for another. */
  Flow showing(TenantContext tenantContext) {
    Flow kept =
        tenantContext.equals(shown) ? this : without(ConsentStep.NAME).without(DeviceStep.NAME);
    return new Flow(request, sessionId, kept.answers, tenantContext, codeVerification, null);
  }

  public Flow withCodeVerification(@Nullable CodeVerification verification) {
    return new Flow(request, sessionId, answers, shown, verification, null);
  }
}
