package dev.lintel.trail.audit;

import dev.lintel.base.db.Where;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Format;
import dev.lintel.base.input.Formats;
import dev.lintel.base.recording.Entry;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Which records a reader asks for. {@code from} is included and {@code to} is not. */
public record Filter(
    @Nullable String action,
    @Nullable String actor,
    @Nullable UUID userId,
    @Nullable String resourceType,
    @Nullable String resource,
    @Nullable String outcome,
    @Nullable String source,
    @Nullable String traceId,
    @Nullable Instant from,
    @Nullable Instant to) {

  private static final Format<Instant> TIME = new Format<>(Formats.TIME.schema(), Filter::time);

  public static Filter read(Fields fields) {
    Function<String, String> text = Formats.line(300);
    return new Filter(
        fields.optional("action", text).orElse(null),
        fields.optional("actor", text).orElse(null),
        fields.optional("user_id", Formats.ID).orElse(null),
        fields.optional("resource_type", text).orElse(null),
        fields.optional("resource", text).orElse(null),
        fields
            .optional("outcome", Formats.oneOf(List.of(Entry.SUCCESS, Entry.FAILURE)))
            .orElse(null),
        fields.optional("source", text).orElse(null),
        fields.optional("trace_id", text).orElse(null),
        fields.optional("from", TIME).orElse(null),
        fields.optional("to", TIME).orElse(null));
  }

  Where where() {
    return new Where()
        .andIfPresent("action = ?", Optional.ofNullable(action))
        .andIfPresent("actor_id = ?", Optional.ofNullable(actor))
        .andIfPresent("user_id = ?", Optional.ofNullable(userId))
        .andIfPresent("resource_type = ?", Optional.ofNullable(resourceType))
        .andIfPresent("resource_id = ?", Optional.ofNullable(resource))
        .andIfPresent("outcome = ?", Optional.ofNullable(outcome))
        .andIfPresent("source = ?", Optional.ofNullable(source))
        .andIfPresent("trace_id = ?", Optional.ofNullable(traceId))
        .andIfPresent("occurred_at >= ?", Optional.ofNullable(from))
        .andIfPresent("occurred_at < ?", Optional.ofNullable(to));
  }

  /** The "+" of an offset arrives as a space when an address is typed by hand. */
  private static Instant time(String text) {
    return Formats.time(text.strip().replaceFirst(" (?=\\d\\d:\\d\\d$)", "+"));
  }
}
