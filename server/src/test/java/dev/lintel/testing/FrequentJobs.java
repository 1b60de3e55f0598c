package dev.lintel.testing;

import dev.lintel.base.jobs.Jobs;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Spares a test the wait for the next turn of the jobs that run every two seconds or more often.
 */
final class FrequentJobs {
  private static final Map<Integer, Jobs> BY_PORT = new ConcurrentHashMap<>();
  private static volatile int lastUsedPort;

  private FrequentJobs() {}

  static void started(Node node) {
    BY_PORT.put(node.port(), node.application().service(Jobs.class));
  }

  static void stopped(Node node) {
    BY_PORT.remove(node.port());
  }

  /** The shared installations are never closed, and would log that their database has gone. */
  static void stopAll() {
    BY_PORT.values().forEach(Jobs::close);
  }

  static void used(Node node) {
    lastUsedPort = node.port();
  }

  /** Only on the node that got the last request: the others most likely have nothing to do. */
  static void runNow() {
    Jobs jobs = BY_PORT.get(lastUsedPort);
    if (jobs != null) {
      jobs.runNow(job -> job.interval().toMillis() <= 2000);
    }
  }
}
