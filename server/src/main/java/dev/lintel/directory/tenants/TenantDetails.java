package dev.lintel.directory.tenants;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.api.Policy;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.FreeData;
import dev.lintel.base.input.Phones;
import dev.lintel.base.input.Urls;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What is said of a tenant, under the manifest's keys.
 *
 * @param attributes for its admins and for conditions
 * @param publicAttributes for anyone who knows its slug
 * @param inheritedRoles those of its members' roles that reach its descendants
 */
public record TenantDetails(
    String name,
    @JsonUnwrapped Policy policy,
    Map<String, String> contact,
    FreeData attributes,
    FreeData publicAttributes,
    @Nullable Integer memberLimit,
    @Nullable String colour,
    List<String> inheritedRoles) {
  private static final List<String> INHERITED = List.of("owner", "admin");
  private static final Function<String, String> COLOUR =
      Formats.matching("#\\p{XDigit}{6}", "must be a colour such as \"#17695c\"");

  static TenantDetails read(Fields fields, String slug) {
    return new TenantDetails(
        fields.optional("name", Formats.NAME).orElse(slug),
        Policy.read(fields),
        fields.object("contact", TenantDetails::contact).orElse(Map.of()),
        fields.data("attributes"),
        fields.data("public_attributes"),
        fields.optional("member_limit", Formats.number(1, 100_000_000)).orElse(null),
        fields
            .optional("colour", COLOUR)
            .map(colour -> colour.toLowerCase(Locale.ROOT))
            .orElse(null),
        fields.has("inherited_roles") ? fields.list("inherited_roles", Formats.KEY) : INHERITED);
  }

  TenantDetails withoutAttributes() {
    return new TenantDetails(
        name,
        policy,
        contact,
        FreeData.EMPTY,
        publicAttributes,
        memberLimit,
        colour,
        inheritedRoles);
  }

  private static Map<String, String> contact(Fields fields) {
    Map<String, String> contact = new TreeMap<>();
    BiConsumer<String, Function<String, String>> read =
        (key, format) -> fields.optional(key, format).ifPresent(value -> contact.put(key, value));
    read.accept("name", Formats.NAME);
    read.accept(
        "email",
        Formats.line(254)
            .andThen(
                Formats.matching(
                    "[^\\s@]+@[^\\s@]+", "must be an address such as office@example.com")));
    read.accept("phone_number", number -> Phones.normalise(number, null));
    read.accept("website", url -> Urls.parseWeb(url.strip()).toString());
    read.accept("address", Formats.line(500));
    return contact;
  }
}
