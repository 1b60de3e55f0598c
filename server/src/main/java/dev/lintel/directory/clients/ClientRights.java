package dev.lintel.directory.clients;

import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a client itself may do.
 *
 * @param tenant the slug of the only tenant that it acts in
 * @param roles those of its machine tokens
 */
public record ClientRights(
    @Nullable String tenant,
    List<String> roles,
    @Nullable String platformRole,
    @Nullable Integer requestLimit,
    boolean introspectAny) {
  static final ClientRights NONE = new ClientRights(null, List.of(), null, null, false);

  static ClientRights read(Fields fields) {
    return new ClientRights(
        fields.optional("tenant", Formats.KEY).orElse(null),
        fields.list("roles", Formats.KEY),
        fields.optional("platform_role", Formats.PLATFORM_ROLE).orElse(null),
        fields.optional("request_limit", Formats.number(1, 10_000_000)).orElse(null),
        fields.flag("introspect_any", false));
  }
}
