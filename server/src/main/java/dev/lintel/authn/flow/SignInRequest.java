package dev.lintel.authn.flow;

import dev.lintel.authn.sessions.Grant;
import java.time.Instant;
import java.util.List;
import java.util.UUID;

/** One validated authorization request. */
public record SignInRequest(
    UUID id,
    Instant receivedAt,
    String clientId,
    List<String> scopes,
    List<String> claims,
    Wishes wishes,
    Callback callback,
    Grant.CodeTerms terms) {}
