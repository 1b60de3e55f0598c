package dev.lintel.provisioning.imports;

import dev.lintel.base.api.Formulas;
import dev.lintel.base.input.Formats;
import dev.lintel.directory.users.ImportedAccounts;
import dev.lintel.directory.users.Names;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the cells of one row into a person. */
final class Cells {
  private static final Pattern PADDING =
      Pattern.compile("^[\\s\\p{Z}\\p{Cf}]++|(?<![\\s\\p{Z}\\p{Cf}])[\\s\\p{Z}\\p{Cf}]++$");
  private static final Pattern PASTED_ADDRESS =
      Pattern.compile("(?i)(?:[^<>@]*<)?(?:mailto:)?([^<>]+?)>?[,;]?");
  private static final int MAX_LENGTH = 2000;

  /** What letters become when a Mac's or DOS's code page is read as Windows-1252. */
  private static final Pattern GARBLED =
      Pattern.compile("[^\\p{ASCII}\\p{L}\u00a0’‘´–·]|\\p{Ll}[ŠŽŒŸ]|\\p{L}[ŠŽŒŸ]\\p{Ll}|[ƒˆ]");

  private final Header header;
  private final List<String> cells;
  private final boolean guessedEncoding;

  Cells(Header header, List<String> cells, boolean guessedEncoding) {
    this.header = header;
    this.cells = cells;
    this.guessedEncoding = guessedEncoding;
  }

  static boolean isBlank(String cell) {
    return trim(cell).isEmpty();
  }

  PersonRow person(int row) {
    String email = null;
    try {
      if (!cells.stream().skip(header.width()).allMatch(Cells::isBlank)) {
        throw new IllegalArgumentException(
            "It has more cells than the header. A value with the separator in it must be in quotes");
      }
      email =
          read(Column.EMAIL, Cells::address)
              .orElseThrow(() -> new IllegalArgumentException("email is missing"));
      return new PersonRow(
          row,
          email,
          read(Column.GIVEN_NAME, this::name).orElse(null),
          read(Column.FAMILY_NAME, this::name).orElse(null),
          read(
                  Column.ROLES,
                  text -> Formats.line(MAX_LENGTH).apply(text.replaceAll("[\\r\\n]+", ",")))
              .orElse(null),
          read(Column.PASSWORD_HASH, ImportedAccounts::checkedHash).orElse(null),
          read(Column.EMAIL_VERIFIED, Cells::flag).orElse(false),
          null,
          null);
    } catch (IllegalArgumentException e) {
      return PersonRow.faulty(row, email, e.getMessage() + ".");
    }
  }

  private <T> Optional<T> read(Column column, Function<String, T> format) {
    int index = header.indexes().getOrDefault(column, cells.size());
    String text = index < cells.size() ? Formulas.unguard(trim(cells.get(index))) : "";
    try {
      if (text.length() > MAX_LENGTH) {
        throw new IllegalArgumentException("is longer than " + MAX_LENGTH + " characters");
      } else if (text.contains("\uFFFD")
          || text.matches("#(N/A|REF!|NAME\\?|VALUE!|NV|BEZUG!|WERT!)")) {
        throw new IllegalArgumentException("was damaged before the file was saved");
      }
      return text.isEmpty() ? Optional.empty() : Optional.of(format.apply(text));
    } catch (IllegalArgumentException e) {
      // A hash is never quoted, in whichever column it has ended up.
      String value =
          column == Column.PASSWORD_HASH || text.contains("$") ? "" : " " + Header.quoted(text);
      throw new IllegalArgumentException(column.key() + value + " " + e.getMessage(), e);
    }
  }

  private String name(String text) {
    if (guessedEncoding && GARBLED.matcher(text).find()) {
      throw new IllegalArgumentException(
          "seems to be neither UTF-8 nor Windows-1252; save the file as CSV UTF-8");
    } else if (text.contains("@") && !text.startsWith("@")) {
      throw new IllegalArgumentException("is an address; the columns may have slipped");
    }
    return Formats.NAME.apply(text);
  }

  private static String address(String text) {
    Matcher pasted = PASTED_ADDRESS.matcher(text);
    return Names.storedEmail(pasted.matches() ? pasted.group(1) : text);
  }

  private static boolean flag(String text) {
    return Formats.flag(
        text.replaceAll("(?i)^(1|wahr|ja|y)$", "true")
            .replaceAll("(?i)^(0|falsch|nein|n)$", "false"));
  }

  private static String trim(String cell) {
    return PADDING.matcher(cell).replaceAll("");
  }
}
