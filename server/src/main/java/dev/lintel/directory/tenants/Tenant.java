package dev.lintel.directory.tenants;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.api.Policy;
import dev.lintel.base.api.SignInStrength;
import dev.lintel.base.web.Brand;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * An organisation.
 *
 * @param status active, suspended or deleted
 * @param parent its slug
 * @param ancestors from the parent up to the root
 */
public record Tenant(
    UUID id,
    String slug,
    String status,
    @Nullable String parent,
    @JsonIgnore List<UUID> ancestors,
    @JsonUnwrapped TenantDetails details,
    @JsonIgnore @Nullable String logoDigest,
    Instant createdAt) {
  static final String DELETED = "deleted";

  public boolean isActive() {
    return status.equals("active");
  }

  public boolean isDeleted() {
    return status.equals(DELETED);
  }

  public String name() {
    return details.name();
  }

  public Policy policy() {
    return details.policy();
  }

  /** The one rule for who may enter a tenant, whether by a sign-in, a token or the API. */
  public boolean admits(SignInStrength signIn) {
    return signIn.confinement().covers(slug) && policy().isMetBy(signIn);
  }

  public Brand brand() {
    return new Brand(slug, details.name(), details.colour(), logoDigest);
  }

  public TenantEntry entry() {
    return new TenantEntry(slug, parent, status, details);
  }

  /** As its ordinary members see it. */
  Tenant withoutAttributes() {
    return new Tenant(
        id, slug, status, parent, ancestors, details.withoutAttributes(), logoDigest, createdAt);
  }

  boolean isWithin(UUID other) {
    return id.equals(other) || ancestors.contains(other);
  }
}
