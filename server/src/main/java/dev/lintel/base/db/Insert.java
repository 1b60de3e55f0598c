package dev.lintel.base.db;

import dev.lintel.base.input.Json;
import dev.lintel.base.telemetry.Origin;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An INSERT with each value beside its column, for rows too wide to count question marks in. */
public final class Insert {
  private final Database database;
  private final String table;
  private final List<String> columns = new ArrayList<>();
  private final List<String> placeholders = new ArrayList<>();
  private final List<@Nullable Object> values = new ArrayList<>();
  private String onConflict = "";

  Insert(Database database, String table) {
    this.database = database;
    this.table = table;
  }

  public Insert set(String column, @Nullable Object value) {
    return add(column, "?", value);
  }

  public Insert ids(String column, List<UUID> ids) {
    return add(column, "?::uuid[]", ids);
  }

  public Insert json(String column, Object value) {
    return add(column, "?::jsonb", Json.write(value));
  }

  /** Where the request came from, in {@code ip_address} and {@code user_agent}. */
  public Insert from(Origin origin) {
    return set("ip_address", origin.address()).set("user_agent", origin.userAgent());
  }

  /** Leaves a row that has the same value in this unique column as it is. */
  public Insert unlessTaken(String column) {
    onConflict = " on conflict (" + column + ") do nothing";
    return this;
  }

  /** Overwrites such a row in the columns that were set so far, and not in those set later. */
  public Insert orUpdate(String column) {
    onConflict =
        columns.stream()
            .filter(name -> !List.of(column.split(", ")).contains(name))
            .map(name -> name + " = excluded." + name)
            .collect(Collectors.joining(", ", " on conflict (" + column + ") do update set ", ""));
    return this;
  }

  /** Tells whether a row was written. */
  public boolean run() {
    String sql =
        "insert into %s (%s) values (%s)%s"
            .formatted(
                table, String.join(", ", columns), String.join(", ", placeholders), onConflict);
    return database.update(sql, values.toArray()) == 1;
  }

  private Insert add(String column, String placeholder, @Nullable Object value) {
    columns.add(column);
    placeholders.add(placeholder);
    values.add(value);
    return this;
  }
}
