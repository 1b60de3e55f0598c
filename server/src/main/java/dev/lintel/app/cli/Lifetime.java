package dev.lintel.app.cli;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CountDownLatch;
import org.slf4j.LoggerFactory;

/** Closes what a command has opened, last first, whether it returns, fails or gets a signal. */
final class Lifetime implements AutoCloseable {
  private final Deque<AutoCloseable> opened = new ArrayDeque<>();

  Lifetime() {
    Runtime.getRuntime().addShutdownHook(new Thread(this::close, "shutdown"));
  }

  synchronized <T extends AutoCloseable> T hold(T resource) {
    opened.push(resource);
    return resource;
  }

  /** Only a signal ends a server. */
  void await() throws InterruptedException {
    new CountDownLatch(1).await();
  }

  @Override
  public synchronized void close() {
    while (!opened.isEmpty()) {
      try {
        opened.pop().close();
      } catch (Exception e) {
        LoggerFactory.getLogger(Lifetime.class).warn("Did not stop cleanly", e);
      }
    }
  }
}
