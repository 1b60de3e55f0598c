package dev.lintel.platform;

import org.jspecify.annotations.Nullable;

/** Where the request that this thread serves came from. Jobs and commands have no origin. */
public record Origin(
    @Nullable String address, @Nullable String userAgent, @Nullable String traceId) {
  private static final Origin NONE = new Origin(null, null, null);
  private static final ThreadLocal<Origin> CURRENT = ThreadLocal.withInitial(() -> NONE);

  public static Origin current() {
    return CURRENT.get();
  }

  public void enter() {
    CURRENT.set(this);
  }

  public static void leave() {
    CURRENT.set(NONE);
  }
}
