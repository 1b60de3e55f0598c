package dev.lintel.federation.connections;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Urls;
import dev.lintel.directory.users.Attribute;
import dev.lintel.directory.users.Details;
import dev.lintel.directory.users.Insurance;
import dev.lintel.directory.users.Names;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * Reads a provider's claims under Lintel's names. A value that Lintel would not accept counts as
 * absent.
 */
public record Mapping(Provider provider, JsonNode claims) {
  static final List<String> DETAILS =
      List.of(
          "email",
          "email_verified",
          "given_name",
          "family_name",
          "locale",
          "picture",
          "insurance_number",
          "insurer_id");

  private static final String TELEMATIK = "urn:telematik:claims:";
  private static final Map<String, String> GESUNDHEITSID =
      Map.of(
          "email",
          TELEMATIK + "email",
          "given_name",
          TELEMATIK + "given_name",
          "family_name",
          TELEMATIK + "family_name",
          "insurance_number",
          TELEMATIK + "id",
          "insurer_id",
          TELEMATIK + "organization");

  public Optional<String> email() {
    return read("email", Names::storedEmail);
  }

  public boolean saysEmailIsVerified() {
    return read("email_verified", Formats::flag).orElse(false);
  }

  /** Whether it says so either way, in words that may be unreadable. */
  public boolean tellsVerification() {
    return value("email_verified").isPresent();
  }

  /** A lone {@code name} is kept whole, since no rule splits everyone's. */
  public Details details() {
    return new Details(
        read("given_name", Formats.NAME)
            .or(() -> read("name", Formats.NAME).filter(whole -> value("family_name").isEmpty()))
            .orElse(null),
        read("family_name", Formats.NAME).orElse(null),
        read("locale", Formats.LANGUAGE).orElse(null),
        null,
        read("picture", url -> Urls.parseWeb(url).toString()).orElse(null),
        Map.of());
  }

  public Optional<Insurance> insurance() {
    return read("insurance_number", Formats.matching("[A-Z]\\d{9}", ""))
        .filter(number -> provider.isGesundheitsId())
        .map(number -> new Insurance(number, read("insurer_id", Formats.NAME).orElse(null)));
  }

  public Map<String, String> attributes(List<Attribute> declared) {
    Map<String, String> values = new TreeMap<>();
    declared.stream()
        .filter(
            attribute ->
                provider.claims().containsKey(attribute.key())
                    && !DETAILS.contains(attribute.key()))
        .forEach(
            attribute -> read(attribute).ifPresent(value -> values.put(attribute.key(), value)));
    return values;
  }

  /** Whether UserInfo could add anything but the verification. */
  public boolean lacksSomething() {
    return lacksMoreThanNames()
        || (Formats.words(provider.scope()).contains("profile") && value("given_name").isEmpty());
  }

  /** Whether what it lacks could change whose account this is, or what its tokens say. */
  public boolean lacksMoreThanNames() {
    return (Formats.words(provider.scope()).contains("email") && value("email").isEmpty())
        || (provider.isGesundheitsId() && value("insurance_number").isEmpty())
        || provider.claims().entrySet().stream()
            .anyMatch(
                mapped -> value(mapped.getKey()).isEmpty() && !claim(mapped.getValue()).isArray());
  }

  /** A list that comes empty takes the earlier items away. */
  private Optional<String> read(Attribute attribute) {
    JsonNode items = claim(requireNonNull(provider.claims().get(attribute.key())));
    try {
      return attribute.isList() && items.isArray()
          ? Optional.of(
              attribute.checked(
                  ProviderCalls.texts(items).stream()
                      .map(Formats.NAME)
                      .collect(Collectors.joining("\n"))))
          : value(attribute.key()).map(Formats.NAME).map(attribute::checked);
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  /** A claim whose name has dots is looked for as it is, and then as a path. */
  private JsonNode claim(String name) {
    return claims.has(name) ? claims.path(name) : claims.at("/" + name.replace('.', '/'));
  }

  private <T> Optional<T> read(String name, Function<String, T> format) {
    try {
      return value(name).map(format);
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  private Optional<String> value(String name) {
    String mapped = provider.claims().get(name);
    return (mapped != null
            ? Stream.of(mapped)
            : Stream.concat(
                Stream.ofNullable(provider.isGesundheitsId() ? GESUNDHEITSID.get(name) : null),
                Stream.of(name)))
        .map(this::claim)
        .filter(value -> value.isValueNode() && !value.isNull())
        .map(JsonNode::asString)
        .filter(text -> !text.isBlank())
        .findFirst();
  }
}
