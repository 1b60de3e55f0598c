package dev.lintel.trail.statistics;

import dev.lintel.base.db.Database;
import java.time.Clock;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Reads the daily figures. */
@Service
public final class Figures {
  /** One day in UTC. */
  public record Day(
      LocalDate day,
      long signIns,
      Map<String, Long> signInsByMethod,
      long failures,
      long tokens,
      long activePeople) {}

  private record Stored(LocalDate day, String name, long count) {}

  private final Database database;
  private final Clock clock;

  Figures(Database database, Clock clock) {
    this.database = database;
    this.clock = clock;
  }

  /** So many days up to today, oldest first and without gaps. */
  public List<Day> last(int days, @Nullable UUID tenantId, Optional<String> clientId) {
    LocalDate today = LocalDate.ofInstant(clock.instant(), ZoneOffset.UTC);
    LocalDate first = today.minusDays(days - 1L);
    Map<LocalDate, Map<String, Long>> stored =
        database
            .inTenantOrInstallation(
                tenantId,
                () ->
                    database.list(
                        "select * from daily_figures where tenant = ? and client_id = ? and day = any(?::date[])",
                        row ->
                            new Stored(
                                LocalDate.parse(row.text("day")),
                                row.text("name"),
                                row.bigNumber("count")),
                        Objects.toString(tenantId, ""),
                        clientId.orElse(""),
                        first.datesUntil(today.plusDays(1)).toList()))
            .stream()
            .collect(
                Collectors.groupingBy(Stored::day, Collectors.toMap(Stored::name, Stored::count)));
    return first
        .datesUntil(today.plusDays(1))
        .map(day -> day(day, stored.getOrDefault(day, Map.of())))
        .toList();
  }

  private static Day day(LocalDate day, Map<String, Long> counts) {
    Map<String, Long> byMethod = new TreeMap<>();
    counts.forEach(
        (name, count) -> {
          if (name.startsWith(DailyCounts.SIGN_INS)) {
            byMethod.put(name.substring(DailyCounts.SIGN_INS.length()), count);
          }
        });
    return new Day(
        day,
        byMethod.values().stream().mapToLong(Long::longValue).sum(),
        byMethod,
        counts.getOrDefault(DailyCounts.FAILURES, 0L),
        counts.getOrDefault(DailyCounts.TOKENS, 0L),
        counts.getOrDefault(DailyCounts.PEOPLE, 0L));
  }
}
