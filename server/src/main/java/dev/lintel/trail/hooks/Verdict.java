package dev.lintel.trail.hooks;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.input.FreeData;
import dev.lintel.base.input.Json;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.type.TypeReference;

/** What all hooks together say to a question. */
public record Verdict(@Nullable Refusal refusal, FreeData claims) {
  /**
   * Why someone is not let in.
   *
   * @param failed whether a hook gave no decision, so that another try may work
   * @param message the hook's own, for the person
   */
  public record Refusal(boolean registration, boolean failed, @Nullable String message) {
    /** RFC 6749 4.1.2.1. */
    public String error() {
      return failed ? "temporarily_unavailable" : "access_denied";
    }

    public String description() {
      String what = registration ? "registration" : "sign-in";
      return failed
          ? "A hook that must allow the " + what + " has failed. Try again shortly."
          : requireNonNullElse(message, "A hook has refused the " + what + ".");
    }
  }

  /** Thrown instead of letting someone in. */
  public static final class Refused extends RuntimeException {
    private final transient Refusal refusal;

    private Refused(Refusal refusal) {
      super(null, null, false, false);
      this.refusal = refusal;
    }

    public Refusal refusal() {
      return refusal;
    }
  }

  /** Throws {@link Refused} unless the person is allowed. */
  public Map<String, Object> allowedClaims() {
    if (refusal != null) {
      throw new Refused(refusal);
    }
    return Json.MAPPER.readValue(claims.json(), new TypeReference<Map<String, Object>>() {});
  }
}
