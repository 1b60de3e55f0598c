package dev.lintel.protocol.authzen;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.directory.roles.AccessModel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An answer of OpenID AuthZEN. */
record Decision(boolean decision, Grounds context) {
  /**
   * Why, and what else holds for this resource.
   *
   * @param reason for programs
   * @param role the one that allows it
   */
  record Grounds(
      String reason,
      String detail,
      @Nullable String role,
      @JsonUnwrapped AccessModel.FieldAccess fields) {}

  static Decision without(String reason, String detail) {
    return new Decision(
        false,
        new Grounds(reason, detail, null, new AccessModel.FieldAccess(List.of(), List.of())));
  }
}
