package dev.lintel.trail.webhooks;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.lintel.base.jobs.Job;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;

/**
 * Shares this node's threads among the webhooks that have something due. Each has only a few, and
 * those that were slow or failed last time have only a part of the whole between them.
 */
@Component
final class DeliveryThreads implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(DeliveryThreads.class);
  private static final int MOST = 128;
  private static final int MOST_SLOW = 48;
  private static final int MOST_PER_TENANT = 16;
  private static final int MOST_SLOW_PER_TENANT = 4;
  private static final int MOST_PER_WEBHOOK = 4;

  /** After it a thread is given back, and the webhook's address and secrets are read anew. */
  private static final Duration TIME_SLICE = Duration.ofSeconds(1);

  private record Worker(Webhook webhook, boolean slow) {}

  private final List<Worker> workers = new ArrayList<>();
  private final Cache<UUID, Boolean> slow = Caffeine.newBuilder().maximumSize(100_000).build();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(work -> new Thread(work, "delivery"));

  private final DeliveryQueue queue;

  private final WebhookSender sender;

  DeliveryThreads(DeliveryQueue queue, WebhookSender sender) {
    this.queue = queue;
    this.sender = sender;
  }

  @Bean
  Job deliveryJob() {
    return new Job("deliveries", Duration.ofMillis(250), this::dispatch);
  }

  /** What is under way is tried again when its claim has run out. */
  @Override
  public void close() throws InterruptedException {
    threads.shutdown();
    if (!threads.awaitTermination(2, TimeUnit.SECONDS)) {
      threads.shutdownNow();
    }
  }

  private void dispatch() {
    List<UUID> waiting = queue.waiting();
    if (waiting.isEmpty()) {
      return;
    }
    List<WebhookSender.Target> targets = new ArrayList<>(sender.targets(waiting));
    Set<UUID> deleted = new HashSet<>(waiting);
    targets.forEach(target -> deleted.remove(target.webhook().id()));
    deleted.forEach(queue::abandon);
    Collections.shuffle(targets);
    for (WebhookSender.Target target : targets) {
      Worker worker =
          new Worker(target.webhook(), slow.getIfPresent(target.webhook().id()) != null);
      if (tryAdd(worker)) {
        threads.execute(() -> work(target, worker));
      }
    }
  }

  private void work(WebhookSender.Target target, Worker worker) {
    UUID id = target.webhook().id();
    long end = System.nanoTime() + TIME_SLICE.toNanos();
    try {
      WebhookSender.Result result;
      do {
        result = sender.attempt(target);
        if (result == WebhookSender.Result.PROMPT) {
          slow.invalidate(id);
        } else if (result == WebhookSender.Result.SLOW_OR_FAILED) {
          slow.put(id, true);
        }
      } while (result != WebhookSender.Result.NOTHING_DUE
          && System.nanoTime() - end < 0
          && !threads.isShutdown());
    } catch (RuntimeException e) {
      LOG.warn("A delivery to webhook {} broke off and will be retried: {}", id, e.toString());
    } finally {
      release(worker);
    }
  }

  private synchronized boolean tryAdd(Worker worker) {
    Webhook webhook = worker.webhook();
    long own = count(other -> other.webhook().id().equals(webhook.id()));
    Predicate<Worker> ofTenant =
        other -> Objects.equals(other.webhook().tenantId(), webhook.tenantId());
    // The fuller the node, the more it keeps for those who have nothing yet.
    int room = own > 0 ? MOST / 2 : count(ofTenant) > 0 ? MOST * 3 / 4 : MOST;
    return workers.size() < room
        && own < MOST_PER_WEBHOOK
        && (own == 0 || count(ofTenant) < MOST_PER_TENANT)
        && (!worker.slow()
            || (count(Worker::slow) < MOST_SLOW
                && count(ofTenant.and(Worker::slow)) < MOST_SLOW_PER_TENANT))
        && workers.add(worker);
  }

  private synchronized void release(Worker worker) {
    workers.remove(worker);
  }

  private long count(Predicate<Worker> which) {
    return workers.stream().filter(which).count();
  }
}
