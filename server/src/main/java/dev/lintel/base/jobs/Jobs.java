package dev.lintel.base.jobs;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.web.server.context.WebServerInitializedEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.stereotype.Component;

/** Runs the {@link Job}s for as long as the server serves. Commands run none. */
@Component
public final class Jobs implements ApplicationListener<WebServerInitializedEvent>, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Jobs.class);

  /** A thread for each job, so that a long purge does not delay change notices. */
  private final Map<Job, ExecutorService> threads = new ConcurrentHashMap<>();

  private final MeterRegistry metrics;
  private final Set<String> failing = ConcurrentHashMap.newKeySet();

  Jobs(MeterRegistry metrics) {
    this.metrics = metrics;
  }

  @Override
  public void onApplicationEvent(WebServerInitializedEvent event) {
    for (Job job : event.getApplicationContext().getBeansOfType(Job.class).values()) {
      var thread = Executors.newSingleThreadScheduledExecutor(work -> new Thread(work, job.name()));
      threads.put(job, thread);
      Gauge.builder("lintel.job.failing", () -> failing.contains(job.name()) ? 1 : 0)
          .description("Whether its last run failed")
          .tag("name", job.name())
          .register(metrics);
      var unused =
          thread.scheduleWithFixedDelay(
              () -> run(job), 0, job.interval().toMillis(), TimeUnit.MILLISECONDS);
    }
  }

  /** Has these jobs run once more as soon as their threads are free, and does not wait for them. */
  public synchronized void runNow(Predicate<Job> which) {
    threads.forEach(
        (job, thread) -> {
          if (which.test(job) && !thread.isShutdown()) {
            thread.execute(() -> run(job));
          }
        });
  }

  /** Logs when a job starts and stops failing, not each time in between. */
  private void run(Job job) {
    try {
      job.work().run();
      if (failing.remove(job.name())) {
        LOG.info("The job \"{}\" works again", job.name());
      }
    } catch (RuntimeException e) {
      if (!Thread.currentThread().isInterrupted() && failing.add(job.name())) {
        LOG.warn("The job \"{}\" failed and will be retried: {}", job.name(), e.toString());
      }
    }
  }

  @Override
  public synchronized void close() {
    threads.values().forEach(ExecutorService::shutdownNow);
  }
}
