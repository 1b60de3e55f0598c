package dev.lintel.directory.users;

import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import org.jspecify.annotations.Nullable;

/**
 * The claims of the scope {@code profile} that are only for apps (OIDC Core 5.1). They are stored
 * as one JSON object, beside the account's row.
 *
 * @param profile the address of a page about the person
 */
public record FurtherDetails(
    @Nullable String middleName,
    @Nullable String nickname,
    @Nullable String website,
    @Nullable String profile,
    @Nullable String birthdate,
    @Nullable String gender) {
  static final FurtherDetails NONE = new FurtherDetails(null, null, null, null, null, null);

  FurtherDetails edited(Fields fields) {
    return new FurtherDetails(
        Details.read(fields, "middle_name", Formats.NAME, middleName),
        Details.read(fields, "nickname", Formats.NAME, nickname),
        Details.read(fields, "website", Details::webAddress, website),
        Details.read(fields, "profile", Details::webAddress, profile),
        Details.read(fields, "birthdate", FurtherDetails::date, birthdate),
        Details.read(fields, "gender", Formats.NAME, gender));
  }

  /** A whole date, a year alone, or a day in the year 0000 for someone who leaves the year out. */
  private static String date(String text) {
    String date = text.strip();
    if (date.matches("(?!0000)\\d{4}") || (date.length() == 10 && isDay(date))) {
      return date;
    }
    throw new IllegalArgumentException(
        "must be a date such as 1990-12-31, a year alone, or 0000-12-31 without the year");
  }

  private static boolean isDay(String text) {
    try {
      return LocalDate.parse(text).toString().equals(text);
    } catch (DateTimeParseException e) {
      return false;
    }
  }
}
