package dev.lintel.provisioning.imports;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The columns that an import reads, with the headings that people give them. */
enum Column {
  EMAIL(
      "email emailaddress emailaddresses mail mailaddress emailadresse mailadresse emailid primaryemail workemail useremail courriel"),
  GIVEN_NAME("givenname givennames firstname first forename vorname prenom"),
  FAMILY_NAME("familyname lastname last surname nachname familienname"),
  ROLES("roles role rollen rolle"),
  PASSWORD_HASH("passwordhash"),
  EMAIL_VERIFIED("emailverified");

  private static final Pattern NOT_A_LETTER = Pattern.compile("[^\\p{L}\\p{N}]");

  private final String headings;

  Column(String headings) {
    this.headings = " " + headings + " ";
  }

  static Optional<Column> headed(String heading) {
    String plain = " " + plain(heading) + " ";
    return Stream.of(values()).filter(column -> column.headings.contains(plain)).findFirst();
  }

  /** Without case, spacing, accents, punctuation or a remark in brackets. */
  static String plain(String heading) {
    String start =
        heading.substring(0, Math.min(heading.length(), 100)).replaceFirst("\\(.*\\)\\W*$", "");
    return NOT_A_LETTER
        .matcher(Normalizer.normalize(start, Normalizer.Form.NFKD))
        .replaceAll("")
        .toLowerCase(Locale.ROOT);
  }

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
