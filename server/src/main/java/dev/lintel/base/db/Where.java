package dev.lintel.base.db;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;

/** The conditions of a query that has optional filters. Only parameters hold what a caller sent. */
public final class Where {
  private static final String AFTER_ALL = Character.toString(Character.MAX_CODE_POINT);

  private final StringJoiner conditions =
      new StringJoiner(" and ", " where ", " ").setEmptyValue(" ");
  private final List<Object> parameters = new ArrayList<>();

  public Where and(String condition, Object... values) {
    conditions.add(condition);
    Collections.addAll(parameters, values);
    return this;
  }

  public Where andIfPresent(String condition, Optional<?> value) {
    value.ifPresent(present -> and(condition, present));
    return this;
  }

  /**
   * Each word must begin one of the columns, which have the collation "C". It is a range because
   * under row-level security PostgreSQL uses no index for LIKE.
   */
  public Where andEachBegins(Collection<String> words, String... columns) {
    for (String word : words) {
      StringJoiner any = new StringJoiner(" or ", "(", ")");
      for (String column : columns) {
        any.add(range(column));
        Collections.addAll(parameters, word, word + AFTER_ALL);
      }
      conditions.add(any.toString());
    }
    return this;
  }

  /**
   * Like {@link #andEachBegins}, for the rows of a table that meet {@code scope}, whose indexes on
   * the columns also hold {@code id}. PostgreSQL does not combine two words' indexes that share a
   * first column, and would fetch every row that has one of the words.
   */
  public Where andEachBeginsIn(
      String table, String id, Where scope, Collection<String> words, String... columns) {
    StringJoiner all = new StringJoiner(" intersect ", id + " = any(array(", "))");
    for (String word : words) {
      StringJoiner any = new StringJoiner(" union all ", "(", ")");
      for (String column : columns) {
        any.add("select " + id + " from " + table + scope.conditions + "and " + range(column));
        parameters.addAll(scope.parameters);
        Collections.addAll(parameters, word, word + AFTER_ALL);
      }
      all.add(any.toString());
    }
    return and(all.toString());
  }

  public Where andIn(String column, String select, Where inner) {
    return and(column + " in (" + select + inner.conditions + ")", inner.parameters.toArray());
  }

  /** Anywhere in the text, whatever its case. A trigram index on the same expression serves it. */
  public Where andContains(String expression, Optional<String> part) {
    return andIfPresent(
        expression + " ilike ?",
        part.map(text -> "%" + text.replaceAll("[\\\\%_]", "\\\\$0") + "%"));
  }

  public <T> List<T> list(
      Database database, String select, String order, int limit, Function<Row, T> mapper) {
    return database.transaction(
        () -> {
          database.planEachTime();
          return database.list(
              select + conditions + "order by " + order + " limit " + limit,
              mapper,
              parameters.toArray());
        });
  }

  private static String range(String column) {
    return "(%1$s >= ? and %1$s < ?)".formatted(column);
  }
}
