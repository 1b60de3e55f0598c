package dev.lintel.base.api;

import dev.lintel.base.input.Problem;
import dev.lintel.base.web.RequestGuard;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.springframework.stereotype.Component;

/** Lets each node hold one large file in memory at a time, with a few waiting on disk. */
@Component
public final class Uploads {
  private static final int MOST = 16;
  private static final int MOST_PER_TENANT = 4;

  private final Semaphore turn = new Semaphore(1, true);
  private final List<UUID> senders = new ArrayList<>();

  /** The body goes to a file first, so that a slow sender holds up no one else. */
  public <T> T process(
      Authority by, HttpServletRequest request, int maxBytes, Function<byte[], T> work) {
    admit(by.tenantId());
    try {
      Path file = Files.createTempFile("lintel-upload", null);
      try {
        try (OutputStream out = Files.newOutputStream(file)) {
          RequestGuard.copyBody(request, maxBytes, out);
        }
        return inTurn(file, work);
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      release(by.tenantId());
    }
  }

  private <T> T inTurn(Path file, Function<byte[], T> work) throws IOException {
    turn.acquireUninterruptibly();
    try {
      return work.apply(Files.readAllBytes(file));
    } finally {
      turn.release();
    }
  }

  private synchronized void admit(UUID tenantId) {
    if (senders.size() >= MOST || Collections.frequency(senders, tenantId) >= MOST_PER_TENANT) {
      throw Problem.unavailable("Too many files are being sent at once. Try again shortly.");
    }
    senders.add(tenantId);
  }

  private synchronized void release(UUID tenantId) {
    senders.remove(tenantId);
  }
}
