package dev.lintel.directory.users;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Urls;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What people may say of themselves, under the names of OpenID Connect's claims.
 *
 * @param picture the address of one; Lintel never fetches it
 */
public record Details(
    @Nullable String givenName,
    @Nullable String familyName,
    @Nullable String locale,
    @Nullable String zoneinfo,
    @Nullable String picture,
    Map<String, String> address,
    @JsonUnwrapped FurtherDetails further) {
  public static final Details NONE = new Details(null, null, null, null, null, Map.of());
  public static final List<String> ADDRESS_PARTS =
      List.of("street_address", "locality", "region", "postal_code", "country");

  /** Without further details. */
  public Details(
      @Nullable String givenName,
      @Nullable String familyName,
      @Nullable String locale,
      @Nullable String zoneinfo,
      @Nullable String picture,
      Map<String, String> address) {
    this(givenName, familyName, locale, zoneinfo, picture, address, FurtherDetails.NONE);
  }

  /**
   * With the values that are given. An empty one removes, and an address replaces the whole of it.
   */
  public Details edited(Fields fields) {
    return new Details(
        read(fields, "given_name", Formats.NAME, givenName),
        read(fields, "family_name", Formats.NAME, familyName),
        read(fields, "locale", Formats.LANGUAGE, locale),
        read(fields, "zoneinfo", Details::zone, zoneinfo),
        read(fields, "picture", Details::webAddress, picture),
        fields.object("address", Details::readAddress).orElse(address),
        further.edited(fields));
  }

  public Optional<String> fullName() {
    return Stream.of(givenName, further.middleName(), familyName)
        .filter(Objects::nonNull)
        .reduce((before, part) -> before + " " + part);
  }

  static @Nullable String read(
      Fields fields, String key, Function<String, String> format, @Nullable String old) {
    String value =
        fields.optional(key, text -> text.isBlank() ? "" : format.apply(text)).orElse(old);
    return "".equals(value) ? null : value;
  }

  static String webAddress(String text) {
    return Urls.parseWeb(text.strip()).toString();
  }

  private static Map<String, String> readAddress(Fields fields) {
    Map<String, String> address = new LinkedHashMap<>();
    for (String part : ADDRESS_PARTS) {
      Optional.ofNullable(read(fields, part, Formats.NAME, null))
          .ifPresent(value -> address.put(part, value));
    }
    return address;
  }

  private static String zone(String text) {
    return ZoneId.getAvailableZoneIds().stream()
        .filter(text.strip()::equalsIgnoreCase)
        .findFirst()
        .orElseThrow(
            () -> new IllegalArgumentException("must be a time zone such as Europe/Berlin"));
  }
}
