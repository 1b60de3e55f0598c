package dev.lintel.directory.apikeys;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Concern;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Limits;
import dev.lintel.base.db.Quota;
import dev.lintel.base.db.Row;
import dev.lintel.base.db.Where;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.directory.roles.AccessModels;
import dev.lintel.directory.roles.RoleHolders;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.keys.Digester;
import dev.lintel.keys.Randoms;
import dev.lintel.keys.RootKey;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;

/** The stored API keys. Only a digest of each is kept. */
@Service
public final class ApiKeys {
  /** Lets a secret scanner, or a developer, tell what a value is. */
  private static final String MARK = "lak_";

  private static final int MOST_PER_TENANT = 1000;
  private static final Duration MINUTE = Duration.ofMinutes(1);

  /** A key, with the value that cannot be had again. */
  record Issued(@JsonUnwrapped ApiKey details, String key) {
    @Override
    public String toString() {
      return "Issued";
    }
  }

  private final ApplicationEventPublisher events;
  private final Database database;
  private final AccessModels accessModels;
  private final Tenants tenants;
  private final Limits limits;
  private final Audit audit;
  private final Clock clock;
  private final Digester digests;
  private final Optional<Set<String>> allowedScopes;

  ApiKeys(
      ApplicationEventPublisher events,
      Database database,
      AccessModels accessModels,
      Tenants tenants,
      Limits limits,
      Audit audit,
      Clock clock,
      RootKey root,
      Settings settings) {
    this.allowedScopes = settings.find(Setting.API_KEY_SCOPES);
    this.events = events;
    this.database = database;
    this.accessModels = accessModels;
    this.tenants = tenants;
    this.limits = limits;
    this.audit = audit;
    this.clock = clock;
    this.digests = root.digester("api keys");
  }

  public static boolean looksLikeOne(String text) {
    return text.startsWith(MARK);
  }

  /**
   * Empty if it is unknown, expired or revoked, has a scope that is no longer allowed, or its
   * tenant is not active.
   */
  public Optional<ApiKey> findActive(String value) {
    return database
        .acrossTenants(
            () ->
                database.find(
                    "select * from api_keys where digest = ?", ApiKeys::key, digests.text(value)))
        .filter(this::isInForce)
        .filter(key -> tenants.findActive(key.tenantId().toString()).isPresent());
  }

  /** Like {@link #findActive}, by id and whatever its tenant's status. */
  public Optional<ApiKey> findInForce(UUID id) {
    return database
        .acrossTenants(() -> database.find("select * from api_keys where id = ?", ApiKeys::key, id))
        .filter(this::isInForce);
  }

  /** Counts one request, or refuses it. The last use is kept to the minute. */
  public Quota use(ApiKey key) {
    int most = key.definition().requestLimit();
    Quota quota =
        limits
            .count("api key " + key.id(), most, MINUTE)
            .enforce("This API key may make " + most + " requests a minute.");
    if (quota.used() == 1) {
      database.inTenant(
          key.tenantId(),
          () ->
              database.update(
                  "update api_keys set last_used_at = ? where id = ?", clock.instant(), key.id()));
    }
    return quota;
  }

  Issued create(Authority by, ApiKey.Definition definition) {
    if (definition.expiresAt() != null && !definition.expiresAt().isAfter(clock.instant())) {
      throw Problem.invalid("expires_at must be in the future.");
    }
    if (!mayHave(definition)) {
      throw Problem.invalid(
          "scopes may have only these: " + String.join(" ", allowedScopes.orElseThrow()));
    }
    String value = MARK + Randoms.token();
    ApiKey key =
        new ApiKey(
            UUID.randomUUID(),
            by.tenantId(),
            value.substring(0, MARK.length() + 6),
            definition,
            by.actor(),
            clock.instant(),
            null,
            null);
    return database.changeTenant(
        by.tenantId(),
        () -> {
          accessModels.requireRoles(by.tenantId(), definition.roles());
          if (database.exists(
              "select from api_keys where tenant_id = ? and revoked_at is null offset ?",
              by.tenantId(),
              MOST_PER_TENANT - 1)) {
            throw Problem.conflict(
                "too_many",
                "A tenant can have at most " + MOST_PER_TENANT + " API keys that are not revoked.");
          }
          database
              .insert("api_keys")
              .set("id", key.id())
              .set("tenant_id", key.tenantId())
              .set("digest", digests.text(value))
              .set("prefix", key.prefix())
              .json("terms", definition)
              .json("created_by", key.createdBy())
              .set("created_at", key.createdAt())
              .run();
          audit.record(Event.saved(by.actor(), "api_key", key.id(), null, key).in(key.tenantId()));
          return new Issued(key, value);
        });
  }

  void revoke(Authority by, UUID id) {
    database.changeTenant(
        by.tenantId(),
        () -> {
          ApiKey before = get(by.tenantId(), id);
          if (before.revokedAt() == null) {
            database.update("update api_keys set revoked_at = ? where id = ?", clock.instant(), id);
            audit.record(
                Event.of("api_key.revoked", by.actor(), "api_key", id)
                    .in(by.tenantId())
                    .with("before", before)
                    .with("after", get(by.tenantId(), id)));
            events.publishEvent(new ApiKeyRevoked(by.tenantId()));
          }
          return before;
        });
  }

  ApiKey get(UUID tenantId, UUID id) {
    return database
        .inTenant(
            tenantId,
            () ->
                database.find(
                    "select * from api_keys where tenant_id = ? and id = ?",
                    ApiKeys::key,
                    tenantId,
                    id))
        .orElseThrow(() -> Problem.notFound("API key"));
  }

  List<ApiKey> list(UUID tenantId, Optional<UUID> after, int limit) {
    Where where = new Where().and("tenant_id = ?", tenantId).andIfPresent("id > ?", after);
    return database.inTenant(
        tenantId, () -> where.list(database, "select * from api_keys", "id", limit, ApiKeys::key));
  }

  @Bean
  static RoleHolders holdingKeys() {
    return new RoleHolders(
        "an API key",
        "select tenant_id, array(select jsonb_array_elements_text(terms -> 'roles')) as roles from api_keys where revoked_at is null");
  }

  private boolean isInForce(ApiKey key) {
    Instant end = key.definition().expiresAt();
    return key.revokedAt() == null
        && (end == null || end.isAfter(clock.instant()))
        && mayHave(key.definition());
  }

  private boolean mayHave(ApiKey.Definition definition) {
    return allowedScopes.map(allowed -> allowed.containsAll(definition.scopes())).orElse(true);
  }

  private static ApiKey key(Row row) {
    return new ApiKey(
        row.id("id"),
        row.id("tenant_id"),
        row.text("prefix"),
        row.json("terms", ApiKey.Definition.class),
        row.json("created_by", Actor.class),
        row.time("created_at"),
        row.optionalTime("last_used_at"),
        row.optionalTime("revoked_at"));
  }

  @Bean
  Concern.Watch expiringKeyWatch() {
    return tenantId -> {
      Supplier<List<Concern>> query =
          () ->
              database.list(
                  """
          select slug, count(*) as n from api_keys join tenants t on t.id = tenant_id
          where revoked_at is null and terms ->> 'expires_at' between ? and ? and tenant_id = coalesce(?::uuid, tenant_id)
          group by slug order by slug limit 20
          """,
                  row ->
                      new Concern(
                          "api_key_expiring",
                          "API keys of "
                              + row.text("slug")
                              + " that expire within two weeks: "
                              + row.text("n")
                              + ".",
                          row.text("slug")),
                  clock.instant().toString(),
                  clock.instant().plus(Duration.ofDays(14)).toString(),
                  tenantId);
      return tenantId == null ? database.acrossTenants(query) : database.inTenant(tenantId, query);
    };
  }
}
