package dev.lintel.trail.statistics;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Expiring;
import dev.lintel.base.input.Json;
import dev.lintel.base.jobs.Job;
import dev.lintel.base.recording.Entry;
import dev.lintel.base.recording.Recorded;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Service;
import tools.jackson.databind.JsonNode;

/** Keeps the daily figures: sign-ins and people from the trail, tokens from this node's memory. */
@Service
public final class DailyCounts implements AutoCloseable {
  static final int DAYS_KEPT = 90;
  static final String SIGN_INS = "sign_ins:";
  static final String FAILURES = "failures";
  static final String TOKENS = "tokens";
  static final String PEOPLE = "active_people";

  /** An empty tenant or client stands for all. */
  private record Figure(LocalDate day, String tenant, String clientId, String name) {
    static Figure of(Instant time, @Nullable UUID tenantId, String clientId, String name) {
      return new Figure(
          LocalDate.ofInstant(time, ZoneOffset.UTC),
          Objects.toString(tenantId, ""),
          clientId,
          name);
    }

    /** Itself, and the totals that it is part of. */
    Stream<Figure> withTotals() {
      return Stream.of(tenant, "")
          .flatMap(t -> Stream.of(clientId, "").map(c -> new Figure(day, t, c, name)))
          .distinct();
    }
  }

  private record Count(@JsonUnwrapped Figure figure, long count) {}

  private record Active(@JsonUnwrapped Figure figure, UUID userId) {}

  private final Map<Figure, Long> tokens = new ConcurrentHashMap<>();

  /** People who were counted today, so that repeated refreshes cause no further writes. */
  private final Cache<Active, Boolean> counted = Caffeine.newBuilder().maximumSize(20_000).build();

  private final Database database;
  private final Clock clock;

  DailyCounts(Database database, Clock clock) {
    this.database = database;
    this.clock = clock;
  }

  public void tokenIssued(@Nullable UUID tenantId, String clientId) {
    tokens.merge(Figure.of(clock.instant(), tenantId, clientId, TOKENS), 1L, Long::sum);
  }

  @EventListener
  void on(Recorded recorded) {
    Map<Figure, Long> counts = new HashMap<>();
    Set<Active> people = new HashSet<>();
    for (Entry entry : recorded.entries().values()) {
      String action = entry.action();
      if (action.equals("token.issued")
          || action.equals("grant.created")
          || action.equals("signin.failed")) {
        JsonNode details = entry.details().tree();
        Function<String, Figure> figure =
            name ->
                Figure.of(
                    entry.occurredAt(),
                    entry.tenantId(),
                    details.path("client_id").asString(""),
                    name);
        if (action.equals("signin.failed")) {
          counts.merge(figure.apply(FAILURES), 1L, Long::sum);
          continue;
        } else if (action.equals("grant.created")) {
          counts.merge(
              figure.apply(SIGN_INS + details.path("login_method").asString("")), 1L, Long::sum);
        }
        if (entry.userId() != null && entry.impersonator() == null) {
          people.add(new Active(figure.apply(PEOPLE), entry.userId()));
        }
      }
    }
    Map<Figure, Long> all = withTotals(counts);
    people.removeIf(person -> counted.getIfPresent(person) != null);
    if (!people.isEmpty()) {
      database.inJob(() -> firstToday(people)).forEach(figure -> all.merge(figure, 1L, Long::sum));
    }
    add(all);
  }

  @Bean
  Job tokenCountJob() {
    return new Job("token counts", Duration.ofSeconds(1), this::flush);
  }

  @Bean
  static Expiring expiringFigures() {
    return new Expiring(List.of("daily_figures", "active_people"));
  }

  @Override
  public void close() {
    flush();
  }

  /** Counts leave the memory only once the database has them. */
  private synchronized void flush() {
    Map<Figure, Long> written = Map.copyOf(tokens);
    add(withTotals(written));
    written.forEach(
        (figure, count) ->
            tokens.computeIfPresent(figure, (key, now) -> now.equals(count) ? null : now - count));
  }

  private List<Figure> firstToday(Set<Active> people) {
    database.afterCommit(() -> people.forEach(person -> counted.put(person, true)));
    return database.list(
        """
        insert into active_people
        select day, user_id, tenant, client_id, (day + 3)::timestamp at time zone 'UTC'
        from json_populate_recordset(null::active_people, ?::json)
        on conflict do nothing returning *
        """,
        row ->
            new Figure(
                LocalDate.parse(row.text("day")),
                row.text("tenant"),
                row.text("client_id"),
                PEOPLE),
        Json.write(
            people.stream()
                .flatMap(
                    person ->
                        person
                            .figure()
                            .withTotals()
                            .map(figure -> new Active(figure, person.userId())))
                .toList()));
  }

  private static Map<Figure, Long> withTotals(Map<Figure, Long> counts) {
    Map<Figure, Long> all = new HashMap<>();
    counts.forEach(
        (figure, count) ->
            figure.withTotals().forEach(total -> all.merge(total, count, Long::sum)));
    return all;
  }

  /** In one order, so that two nodes cannot wait for each other. */
  private void add(Map<Figure, Long> counts) {
    if (counts.isEmpty()) {
      return;
    }
    String sql =
        """
        insert into daily_figures as old
        select tenant, client_id, day, name, count, (day + ? + 1)::timestamp at time zone 'UTC'
        from json_populate_recordset(null::daily_figures, ?::json) order by tenant, day, client_id, name
        on conflict (tenant, day, client_id, name) do update set count = old.count + excluded.count
        """;
    List<Count> rows =
        counts.entrySet().stream().map(each -> new Count(each.getKey(), each.getValue())).toList();
    database.inJob(() -> database.update(sql, DAYS_KEPT, Json.write(rows)));
  }
}
