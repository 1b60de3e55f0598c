package dev.lintel.signin;

import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A way to the first step that leads by the mailbox: give an address, type the code, set a
 * password.
 *
 * @param typed what was entered on its first page, by the field's name
 * @param codeId null until a code was asked for
 */
record Detour(Kind kind, Map<String, String> typed, @Nullable UUID codeId) {
  enum Kind {
    RECOVERY,
    REGISTRATION;

    /** Its first page's template, the start of its texts' keys, and its {@code login_method}. */
    String key() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  static Detour to(Kind kind) {
    return new Detour(kind, Map.of(), null);
  }

  Detour with(@Nullable UUID code) {
    return new Detour(kind, typed, code);
  }

  /** The address or username that the code was asked for. */
  String name() {
    return typed.getOrDefault(kind == Kind.RECOVERY ? "username" : "email", "");
  }
}
