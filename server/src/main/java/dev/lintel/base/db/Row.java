package dev.lintel.base.db;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.input.Json;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One row of a result, by column name. Only the methods named "optional" accept SQL's null. */
public final class Row {
  private final ResultSet rows;

  Row(ResultSet rows) {
    this.rows = rows;
  }

  public String text(String column) {
    return requireNonNull(optionalText(column), column);
  }

  public @Nullable String optionalText(String column) {
    return read(() -> rows.getString(column));
  }

  public UUID id(String column) {
    return requireNonNull(optionalId(column), column);
  }

  public @Nullable UUID optionalId(String column) {
    return read(() -> rows.getObject(column, UUID.class));
  }

  public Instant time(String column) {
    return requireNonNull(optionalTime(column), column);
  }

  public @Nullable Instant optionalTime(String column) {
    OffsetDateTime time = read(() -> rows.getObject(column, OffsetDateTime.class));
    return time == null ? null : time.toInstant();
  }

  public List<String> texts(String column) {
    return requireNonNull(optionalTexts(column), column);
  }

  public @Nullable List<String> optionalTexts(String column) {
    return read(
        () -> {
          java.sql.Array array = rows.getArray(column);
          return array == null ? null : List.of((String[]) array.getArray());
        });
  }

  public <T> T json(String column, Class<T> type) {
    return Json.MAPPER.readValue(text(column), type);
  }

  public List<UUID> ids(String column) {
    return requireNonNull(read(() -> List.of((UUID[]) rows.getArray(column).getArray())));
  }

  public boolean flag(String column) {
    return (Boolean) value(column);
  }

  public int number(String column) {
    return (Integer) value(column);
  }

  public long bigNumber(String column) {
    return (Long) value(column);
  }

  public byte[] bytes(String column) {
    return (byte[]) value(column);
  }

  private Object value(String column) {
    return requireNonNull(read(() -> rows.getObject(column)), column);
  }

  private static <T> @Nullable T read(Column<T> column) {
    try {
      return column.read();
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  private interface Column<T> {
    @Nullable T read() throws SQLException;
  }
}
