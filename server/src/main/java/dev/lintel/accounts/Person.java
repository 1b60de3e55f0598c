package dev.lintel.accounts;

import dev.lintel.platform.Fields;
import dev.lintel.platform.Formats;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a person, credentials aside.
 *
 * @param address the members of OpenID Connect's {@code address} claim
 * @param roles held installation-wide, in every tenant and outside any
 */
public record Person(
    @Nullable String email,
    boolean emailVerified,
    @Nullable String username,
    @Nullable String givenName,
    @Nullable String familyName,
    @Nullable String locale,
    @Nullable String phoneNumber,
    boolean phoneNumberVerified,
    Map<String, String> address,
    List<String> roles,
    @Nullable String platformRole) {

  private static final List<String> ADDRESS_PARTS =
      List.of("street_address", "locality", "region", "postal_code", "country");
  private static final Function<String, String> LOCALE =
      Formats.matching("[a-zA-Z]{2,3}(-\\w{2,8}){0,3}", "must be a language tag such as de-CH");
  private static final Function<String, String> PHONE =
      Formats.matching("\\+[1-9][\\d ()-]{4,24}", "must be international, as in +49 30 901820");

  public static Person read(Fields fields) {
    if (!fields.has("email") && !fields.has("username")) {
      fields.reject("email", "or username is needed");
    }
    return new Person(
        fields.optional("email", Names::email).orElse(null),
        fields.flag("email_verified", false),
        fields.optional("username", Names::username).orElse(null),
        fields.optional("given_name", Formats.NAME).orElse(null),
        fields.optional("family_name", Formats.NAME).orElse(null),
        fields.optional("locale", LOCALE).orElse(null),
        fields.optional("phone_number", PHONE).map(n -> n.replaceAll("[ ()-]", "")).orElse(null),
        fields.flag("phone_number_verified", false),
        fields.object("address", Person::readAddress).orElse(Map.of()),
        fields.list("roles", Formats.KEY),
        fields.optional("platform_role", Formats.PLATFORM_ROLE).orElse(null));
  }

  /** Someone who has just proved their address. An empty name is none. */
  public static Person registered(
      String email, @Nullable String givenName, @Nullable String familyName, String locale) {
    return new Person(
        email,
        true,
        null,
        "".equals(givenName) ? null : givenName,
        "".equals(familyName) ? null : familyName,
        locale,
        null,
        false,
        Map.of(),
        List.of(),
        null);
  }

  /** The email address and the username, as far as there are any. */
  public List<String> signInNames() {
    return Stream.of(email, username).filter(Objects::nonNull).toList();
  }

  public Optional<String> fullName() {
    return Stream.of(givenName, familyName)
        .filter(Objects::nonNull)
        .reduce((given, family) -> given + " " + family);
  }

  private static Map<String, String> readAddress(Fields fields) {
    Map<String, String> address = new LinkedHashMap<>();
    for (String part : ADDRESS_PARTS) {
      fields.optional(part, Formats.NAME).ifPresent(value -> address.put(part, value));
    }
    return address;
  }
}
