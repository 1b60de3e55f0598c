package dev.lintel.base.telemetry;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Where the request that this thread serves came from. Jobs and commands have no origin. */
public record Origin(
    @Nullable String address, @Nullable String userAgent, @Nullable String traceId) {
  private static final Origin NONE = new Origin(null, null, null);
  private static final ThreadLocal<Origin> CURRENT = ThreadLocal.withInitial(() -> NONE);

  public static Origin current() {
    return CURRENT.get();
  }

  /** For an act whose record must not say who it was. */
  public static <T> T withheld(Supplier<T> work) {
    Origin origin = current();
    new Origin(null, null, origin.traceId).enter();
    try {
      return work.get();
    } finally {
      origin.enter();
    }
  }

  public void enter() {
    CURRENT.set(this);
  }

  public static void leave() {
    CURRENT.set(NONE);
  }
}
