package dev.lintel.trail.hooks;

import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Secret;
import dev.lintel.trail.webhooks.Signatures;
import org.jspecify.annotations.Nullable;

/**
 * A hook as the manifest or the API gives it.
 *
 * @param secret null to keep the stored one, or to have one made
 */
public record HookEntry(Hook hook, @Nullable Secret secret) {
  public static HookEntry read(Fields fields) {
    return new HookEntry(
        Hook.read(fields),
        fields.optional("secret", Signatures::checkedSecret).map(Secret::new).orElse(null));
  }
}
