package dev.lintel.provisioning.imports;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.lintel.base.api.Formulas;
import dev.lintel.base.input.Problem;
import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class PeopleFileTest {
  private static final String CLEAN =
      "email,given_name,family_name,roles\nkim@example.com,Zoë,Müller,member teacher\nsam@example.com,Sam,O’Neil,\n";
  private static final List<String> PEOPLE =
      List.of("kim@example.com|Zoë|Müller|member teacher", "sam@example.com|Sam|O’Neil|null");

  private static List<String> read(byte[] bytes) {
    List<String> rows = new ArrayList<>();
    new PeopleFile(bytes, Optional.of(UTF_8))
        .read(
            row ->
                rows.add(
                    row.fault() != null
                        ? row.row() + ": " + row.fault()
                        : row.repeats() != null
                            ? "repeats " + row.repeats()
                            : String.join(
                                "|", row.email(), row.givenName(), row.familyName(), row.roles())));
    return rows;
  }

  private static List<String> read(String text) {
    return read(text.getBytes(UTF_8));
  }

  static Stream<Arguments> savings() {
    return Stream.of("UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252")
        .flatMap(
            charset ->
                Stream.of(",", ";", "\t").map(separator -> Arguments.of(charset, separator)));
  }

  @ParameterizedTest
  @MethodSource("savings")
  void everyEncodingSeparatorMarkAndLineEndingGivesTheSamePeople(String charset, String separator) {
    for (String mark : charset.startsWith("UTF") ? List.of("", "\uFEFF") : List.of("")) {
      for (String ending : List.of("\n", "\r\n", "\r")) {
        assertThat(
                read(
                    (mark + CLEAN.replace(",", separator).replace("\n", ending))
                        .getBytes(Charset.forName(charset))))
            .isEqualTo(PEOPLE);
      }
    }
  }

  static Stream<String> untidyFiles() {
    String rows = CLEAN.substring(CLEAN.indexOf('\n'));
    return Stream.of(
        " E-Mail ,First name,LAST NAME,Role(s)" + rows,
        "E-Mail-Adresse *,Vorname,Name,Rollen" + rows,
        "\"Email\nAddress\",firstName,Surname (optional),Roles" + rows,
        "Staff list, exported by office@example.com\nEmail\n\n,,,\n" + CLEAN,
        "sep=;\n" + CLEAN.replace(',', ';'),
        CLEAN.replace("\n", ",,\n\n , ,\u00a0,\n"),
        CLEAN.replace(",", " , ").replace("kim@", "\u200bkim@").strip(),
        CLEAN.replaceAll("([^,\n]+)", " \"$1\""),
        CLEAN
            .replace(
                "sam@example.com",
                "\uFEFFemail,given_name,family_name,roles\nSam O'Neil <sam@example.com>")
            .replace("kim@", "mailto:kim@"),
        CLEAN.replace("ë", "e\u0308").replace("Neil,", "Neil"),
        "notes;roles;Nachname;Vorname;Mail\n\"a, b\nc\";member teacher;Müller;Zoë;kim@example.com\n1,5;;O’Neil;Sam;sam@example.com");
  }

  @ParameterizedTest
  @MethodSource("untidyFiles")
  void anUntidyFileGivesTheSamePeople(String text) {
    assertThat(read(text)).isEqualTo(PEOPLE);
  }

  @Test
  void aBadRowIsNamedAsTheSpreadsheetNumbersItAndTheOthersGoOn() {
    assertThat(
            read(
                "Title\n\n"
                    + CLEAN
                    + "\nkim@example,Kim,Berg, Jr.,member\n,No,Address\nkim at example\nKIM@example.com,Zoë,Müller,member teacher\nsam@example.com,Samuel\nn@example.com,#N/A\nx@example.com,y@example.com"))
        .endsWith(
            "7: It has more cells than the header. A value with the separator in it must be in quotes.",
            "8: email is missing.",
            "9: email \"kim at example\" must be an address such as kim@example.com.",
            "repeats 4",
            "11: Row 5 has the same address with other values, and was used instead.",
            "12: given_name \"#N/A\" was damaged before the file was saved.",
            "13: given_name \"y@example.com\" is an address; the columns may have slipped.");
  }

  @Test
  void utf8IsKnownEvenIfItIsDeclaredToBeLatin1() {
    List<String> names = new ArrayList<>();
    new PeopleFile(CLEAN.getBytes(UTF_8), Optional.of(Encoding.WINDOWS))
        .read(row -> names.add(row.familyName()));

    assertThat(names).containsExactly("Müller", "O’Neil");
  }

  @Test
  void aMacsCodePageIsNotTakenForWindows() {
    assertThat(
            read("email,last name\nkim@example.com,Müller".getBytes(Charset.forName("x-MacRoman"))))
        .singleElement()
        .asString()
        .contains("neither UTF-8 nor Windows-1252");
  }

  static Stream<Arguments> unreadableFiles() {
    ByteArrayOutputStream mixed = new ByteArrayOutputStream();
    mixed.writeBytes(CLEAN.getBytes(UTF_8));
    mixed.writeBytes("x@example.com,Jörg\n".getBytes(Charset.forName("windows-1252")));
    return Stream.concat(
        Stream.of(
            Arguments.of(mixed.toByteArray(), "Line 4 is not UTF-8, although"),
            Arguments.of(
                "email,notes\na@example.com,\"tall\nb@example.com,6\" feet".getBytes(UTF_8),
                "Row 2 opens a quotation mark that runs on"),
            Arguments.of(new byte[] {'P', 'K', 3, 4}, "workbook")),
        Map.of(
                "",
                "is a header with a column \"email\"",
                "kim@example.com,Kim",
                "is a header with a column \"email\"",
                "email\n\n",
                "no one below the header",
                "email,E-Mail\na@example.com",
                "Row 1: the columns \"email\" and \"E-Mail\" could both be email",
                "email,password\na@example.com,x",
                "remove the column \"password\"",
                CLEAN + "\"x@example.com,Kim\ny@example.com",
                "Row 4 opens a quotation mark",
                "a@example.com,Kim\n" + CLEAN,
                "Row 1 is a person, but stands above the header",
                CLEAN + "roles,email\nmember,x@example.com",
                "Row 4 is a second header",
                CLEAN + ",".repeat(200_000),
                "longer than 100,000 characters",
                "email\n" + "a\n".repeat(100_001),
                "more than 100,000 people")
            .entrySet()
            .stream()
            .map(file -> Arguments.of(file.getKey().getBytes(UTF_8), file.getValue())));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("unreadableFiles")
  void anAmbiguousFileIsRefusedWithItsCause(byte[] bytes, String cause) {
    assertThat(catchThrowableOfType(Problem.class, () -> read(bytes)).detail()).contains(cause);
  }

  @Test
  void whateverIsGuardedAgainstFormulasComesBackTheSame() {
    Random random = new Random(5);
    for (int i = 0; i < 5000; i++) {
      String cell =
          random
              .ints(random.nextInt(6), 0, 9)
              .mapToObj(pick -> String.valueOf("=+-@';\" a".charAt(pick)))
              .collect(Collectors.joining());

      assertThat(Formulas.guard(cell)).doesNotContainPattern("(^|;)[\" ]*[=+@-]");
      assertThat(Formulas.unguard(Formulas.guard(cell))).isEqualTo(cell);
    }
  }
}
