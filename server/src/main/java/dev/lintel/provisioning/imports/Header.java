package dev.lintel.provisioning.imports;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The row that names the columns.
 *
 * @param row counted from 1, as a spreadsheet shows it
 * @param notes what the sender should know of how it was understood
 */
record Header(
    long row, int width, Map<Column, Integer> indexes, List<Integer> unnamed, List<String> notes) {
  private static final int MAX_COLUMNS = 200;

  /** How much a row looks like a header. It is 0 without a column for the email address. */
  static int headerScore(List<String> cells) {
    List<Column> known =
        cells.stream().limit(MAX_COLUMNS).flatMap(cell -> Column.headed(cell).stream()).toList();
    return known.contains(Column.EMAIL)
        ? known.size() * (MAX_COLUMNS + 1) + Math.min(cells.size(), MAX_COLUMNS)
        : 0;
  }

  static Header of(long row, List<String> cells) {
    if (cells.stream().skip(MAX_COLUMNS).anyMatch(cell -> !cell.isBlank())) {
      throw PeopleFile.unreadable("Row " + row + " has more than " + MAX_COLUMNS + " columns.");
    }
    Map<Column, Integer> indexes = new EnumMap<>(Column.class);
    Map<Integer, String> others = new TreeMap<>();
    for (int index = 0; index < Math.min(cells.size(), MAX_COLUMNS); index++) {
      String heading = cells.get(index);
      Column column = Column.headed(heading).orElse(null);
      if (column != null && indexes.putIfAbsent(column, index) != null) {
        throw PeopleFile.unreadable(
            "Row %s: the columns %s and %s could both be %s. Remove one."
                .formatted(
                    row,
                    quoted(cells.get(requireNonNull(indexes.get(column)))),
                    quoted(heading),
                    column.key()));
      } else if (List.of("password", "passwort", "kennwort").contains(Column.plain(heading))) {
        throw PeopleFile.unreadable(
            "Row "
                + row
                + ": remove the column "
                + quoted(heading)
                + ". People choose their own passwords.");
      } else if (column == null && !heading.isBlank()) {
        others.put(index, heading);
      }
    }
    List<String> notes = new ArrayList<>();
    others.forEach(
        (index, heading) ->
            notes.add(
                "Row "
                    + row
                    + ": the column "
                    + quoted(heading)
                    + " "
                    + adopt(heading, index, indexes)
                    + "."));
    int width = Math.min(cells.size(), MAX_COLUMNS);
    return new Header(
        row,
        width,
        indexes,
        IntStream.range(0, width).filter(index -> cells.get(index).isBlank()).boxed().toList(),
        notes);
  }

  /** Shortened, and without what a log or a database could stumble over. */
  static String quoted(String cell) {
    String plain = cell.strip().replaceAll("[\\p{Cc}\\p{Cf}]", " ");
    return "\""
        + (plain.codePointCount(0, plain.length()) > 60
            ? plain.substring(0, plain.offsetByCodePoints(0, 60)) + "…"
            : plain)
        + "\"";
  }

  /**
   * Beside a first name, "Name" is the last name. By itself it is a whole name, which cannot be
   * split with certainty.
   */
  private static String adopt(String heading, int index, Map<Column, Integer> indexes) {
    boolean name = List.of("name", "nom").contains(Column.plain(heading));
    if (name
        && indexes.containsKey(Column.GIVEN_NAME)
        && indexes.putIfAbsent(Column.FAMILY_NAME, index) == null) {
      return "was read as family_name";
    }
    return name && !indexes.containsKey(Column.GIVEN_NAME)
        ? "was left out; split it into given_name and family_name"
        : "is not known, and was left out";
  }
}
