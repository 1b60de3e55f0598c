package dev.lintel.directory.tenants;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A tenant as the manifest and the API describe it.
 *
 * @param status null to leave it as it is
 */
public record TenantEntry(
    String slug,
    @Nullable String parent,
    @Nullable String status,
    @JsonUnwrapped TenantDetails details) {
  public static final Function<String, String> STATUS =
      Formats.oneOf(List.of("active", "suspended", Tenant.DELETED));

  public static TenantEntry read(Fields fields) {
    String slug = fields.required("slug", Formats.KEY.andThen(TenantEntry::notAnId));
    return new TenantEntry(
        slug,
        fields.optional("parent", Formats.KEY).orElse(null),
        fields.optional("status", STATUS).orElse(null),
        TenantDetails.read(fields, slug));
  }

  TenantEntry under(@Nullable String other) {
    return new TenantEntry(slug, other, status, details);
  }

  /** Routes take a slug or an id, so a slug that looks like an id could pose as another tenant. */
  private static String notAnId(String slug) {
    if (Formats.id(slug).isPresent()) {
      throw new IllegalArgumentException("must not have the form of an id");
    }
    return slug;
  }
}
