package dev.lintel.protocol.authorize;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.base.input.Problem;
import java.net.URLEncoder;
import org.jspecify.annotations.Nullable;

/** An app's {@code state}, which it gets back untouched. */
final class State {
  /** Once sealed or percent-encoded it must still fit into an address. */
  private static final int MAX_ENCODED_LENGTH = 4096;

  private State() {}

  static @Nullable String checked(@Nullable String state) {
    if (state != null && URLEncoder.encode(state, UTF_8).length() > MAX_ENCODED_LENGTH) {
      throw Problem.invalidRequest(
          "The parameter state is longer than " + MAX_ENCODED_LENGTH + " characters when encoded.");
    }
    return state;
  }
}
