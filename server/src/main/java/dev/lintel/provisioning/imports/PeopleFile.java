package dev.lintel.provisioning.imports;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.input.Problem;
import dev.lintel.directory.users.Names;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** A CSV file of people, as spreadsheets really save it. */
final class PeopleFile {
  static final int MAX_BYTES = 40 << 20;
  private static final int MAX_PEOPLE = 100_000;

  /** A sheet that was formatted to its end is saved with a million empty rows. */
  private static final int MAX_ROWS = 1_100_000;

  private static final int MAX_TITLE_ROWS = 50;

  private record Guess(char separator, long row, List<String> cells, int headerScore) {
    Guess orBetter(Guess later) {
      return later.headerScore > headerScore ? later : this;
    }
  }

  private record Seen(int row, int content) {}

  private final Map<Integer, String> unnamed = new TreeMap<>();
  private final byte[] bytes;
  private final Charset charset;
  private final boolean guessedEncoding;
  private final char separator;
  private final Header header;

  /** Refuses a file whose encoding or header cannot be made out. */
  PeopleFile(byte[] bytes, Optional<Charset> declared) {
    this.bytes = bytes;
    this.charset = Encoding.of(bytes, declared);
    this.guessedEncoding =
        charset.equals(Encoding.WINDOWS) && !declared.equals(Optional.of(charset));
    Guess best =
        ",;\t|"
            .chars()
            .mapToObj(candidate -> (char) candidate)
            .flatMap(candidate -> likeliestHeader(bytes, charset, candidate).stream())
            .reduce(Guess::orBetter)
            .filter(guess -> guess.headerScore() > 0)
            .orElseThrow(
                () ->
                    unreadable(
                        "None of the first "
                            + MAX_TITLE_ROWS
                            + " rows is a header with a column \"email\". The others are given_name, family_name and roles."));
    this.separator = best.separator();
    this.header = Header.of(best.row(), best.cells());
  }

  static Problem unreadable(String detail) {
    return new Problem(400, "invalid_csv", detail);
  }

  boolean hasAccountColumns() {
    return header.indexes().containsKey(Column.PASSWORD_HASH)
        || header.indexes().containsKey(Column.EMAIL_VERIFIED);
  }

  /** The notes are complete only after the file has been read. */
  List<String> notes() {
    return Stream.of(
            guessedEncoding
                ? List.of("The file is not UTF-8, and was read as Windows-1252.")
                : List.<String>of(),
            header.notes(),
            unnamed.values())
        .flatMap(Collection::stream)
        .toList();
  }

  /** Gives each row that is neither blank nor a header, and returns how many there were. */
  int read(Consumer<PersonRow> each) {
    Map<String, Seen> seen = new HashMap<>();
    int people = 0;
    int row = 0;
    try (BoundedRows in = new BoundedRows(Encoding.open(bytes, charset));
        CSVParser parser = format(separator).parse(in)) {
      for (Iterator<CSVRecord> records = parser.iterator(); hasNext(records, row + 1); ) {
        in.nextRow();
        List<String> cells = records.next().toList();
        if (++row > MAX_ROWS) {
          throw unreadable("The file has more than 1,100,000 rows.");
        } else if (row <= header.row()) {
          requireNoPersonAboveHeader(row, cells);
        } else if (!cells.stream().allMatch(Cells::isBlank) && !repeatsHeader(row, cells)) {
          if (++people > MAX_PEOPLE) {
            throw new Problem(
                413, "invalid_csv", "The file has more than 100,000 people. Split it.");
          }
          requireNoRowWithin(row, cells);
          noteUnnamed(row, cells);
          each.accept(once(new Cells(header, cells, guessedEncoding).person(row), seen));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (people == 0) {
      throw unreadable("There is no one below the header in row " + header.row() + ".");
    }
    return people;
  }

  /**
   * In a sheet that was sorted together with its header, the people above the header would
   * otherwise be lost silently.
   */
  private void requireNoPersonAboveHeader(int row, List<String> cells) {
    if (row < header.row() && new Cells(header, cells, false).person(row).email() != null) {
      throw unreadable(
          "Row " + row + " is a person, but stands above the header in row " + header.row() + ".");
    }
  }

  /** A stray quotation mark that a later one closes would swallow the people in between. */
  private void requireNoRowWithin(int row, List<String> cells) {
    int index = requireNonNull(header.indexes().get(Column.EMAIL));
    if (cells.stream()
        .flatMap(cell -> cell.lines().skip(1))
        .map(line -> line.split(Pattern.quote(String.valueOf(separator)), -1))
        .anyMatch(
            parts ->
                parts.length > Math.max(1, index)
                    && parts[index].strip().matches("[^@\\s]++@\\S++"))) {
      throw unreadable(
          "Row " + row + " opens a quotation mark that runs on into the rows below it.");
    }
  }

  private void noteUnnamed(int row, List<String> cells) {
    header.unnamed().stream()
        .filter(index -> index < cells.size() && !Cells.isBlank(cells.get(index)))
        .forEach(
            index ->
                unnamed.putIfAbsent(
                    index,
                    "Column "
                        + (index + 1)
                        + " has no heading, and was left out; row "
                        + row
                        + " has a value there."));
  }

  /** Files that were joined together have their header more than once. */
  private boolean repeatsHeader(int row, List<String> cells) {
    if (cells.stream().anyMatch(cell -> cell.contains("@")) || Header.headerScore(cells) == 0) {
      return false;
    } else if (!Header.of(row, cells).indexes().equals(header.indexes())) {
      throw unreadable(
          "Row " + row + " is a second header, with other columns than row " + header.row() + ".");
    }
    return true;
  }

  private static PersonRow once(PersonRow person, Map<String, Seen> seen) {
    int content =
        Objects.hash(
            person.givenName(),
            person.familyName(),
            person.roles(),
            person.passwordHash(),
            person.emailVerified());
    Seen first =
        person.fault() == null
            ? seen.putIfAbsent(
                Names.canonical(person.label().emailKey()), new Seen(person.row(), content))
            : null;
    if (first == null) {
      return person;
    }
    return first.content() == content
        ? new PersonRow(
            person.row(), person.email(), null, null, null, null, false, null, first.row())
        : PersonRow.faulty(
            person.row(),
            person.email(),
            "Row "
                + first.row()
                + " has the same address with other values, and was used instead.");
  }

  private static boolean hasNext(Iterator<CSVRecord> records, int row) {
    try {
      return records.hasNext();
    } catch (UncheckedIOException e) {
      throw unreadable(
          "Row "
              + row
              + " opens a quotation mark that is never closed, or is longer than 100,000 characters.");
    }
  }

  private static Optional<Guess> likeliestHeader(byte[] bytes, Charset charset, char separator) {
    Optional<Guess> best = Optional.empty();
    try (BoundedRows in = new BoundedRows(Encoding.open(bytes, charset));
        CSVParser parser = format(separator).parse(in)) {
      Iterator<CSVRecord> records = parser.iterator();
      for (int row = 1; row <= MAX_TITLE_ROWS && records.hasNext(); row++) {
        in.nextRow();
        List<String> cells = records.next().toList();
        Guess guess = new Guess(separator, row, cells, Header.headerScore(cells));
        best = Optional.of(best.map(earlier -> earlier.orBetter(guess)).orElse(guess));
      }
      return best;
    } catch (IOException | UncheckedIOException e) {
      // With the wrong separator quotes need not pair up. With the right one, reading will say so.
      return best;
    }
  }

  private static CSVFormat format(char separator) {
    return CSVFormat.RFC4180
        .builder()
        .setDelimiter(separator)
        .setIgnoreSurroundingSpaces(true)
        .setTrailingData(true)
        .get();
  }

  /** Stops a row of millions of cells before it fills the memory. */
  private static final class BoundedRows extends Reader {
    private static final int MAX_ROW = 100_000;

    private final Reader in;
    private int sinceLastRow;

    BoundedRows(Reader in) {
      this.in = in;
    }

    void nextRow() {
      sinceLastRow = 0;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      if (sinceLastRow > MAX_ROW) {
        throw new IOException("The row is too long");
      }
      int count = in.read(buffer, offset, length);
      sinceLastRow += count;
      return count;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
