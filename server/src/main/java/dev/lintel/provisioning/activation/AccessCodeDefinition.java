package dev.lintel.provisioning.activation;

import dev.lintel.base.input.Durations;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a batch of codes is good for.
 *
 * @param duration of the cycle, in seconds
 * @param expiresAt until when a code can be redeemed
 */
record AccessCodeDefinition(
    String plan,
    @Nullable String group,
    @Nullable String cohort,
    @Nullable String region,
    long duration,
    @Nullable Instant expiresAt,
    boolean requireGesundheitsid) {
  private static final Duration USUAL = Duration.ofDays(90);
  private static final Function<String, String> LABEL = Formats.line(100);

  static AccessCodeDefinition read(Fields fields) {
    return new AccessCodeDefinition(
        fields.required("plan", LABEL),
        fields.optional("group", LABEL).orElse(null),
        fields.optional("cohort", LABEL).orElse(null),
        fields.optional("region", LABEL).orElse(null),
        fields.optional("duration", Durations.between("1s", "3650d")).orElse(USUAL).toSeconds(),
        fields.optional("expires_at", Formats.TIME).orElse(null),
        fields.flag("require_gesundheitsid", false));
  }
}
