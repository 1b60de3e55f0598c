package dev.lintel.authn.sessions;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What a backend said when it vouched for someone.
 *
 * @param device its name for the person's device
 * @param until when the grant ends at the latest
 */
public record AssertedSignIn(
    @Nullable String device,
    @Nullable String ipAddress,
    @Nullable String userAgent,
    @Nullable Instant until) {}
