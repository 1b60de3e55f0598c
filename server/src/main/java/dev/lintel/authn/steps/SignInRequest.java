package dev.lintel.authn.steps;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.lintel.authn.sessions.Grant;
import java.time.Instant;
import java.util.List;
import java.util.UUID;

/**
 * One validated authorization request. Open pages and pushed requests hold it as JSON, so its names
 * there are fixed.
 */
public record SignInRequest(
    UUID id,
    Instant receivedAt,
    String clientId,
    List<String> scopes,
    List<String> claims,
    @JsonProperty("wishes") AuthorizationParameters parameters,
    Callback callback,
    @JsonProperty("terms") Grant.CodeParameters codeParameters) {}
