package dev.lintel.authn.sessions;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.api.Confinement;
import dev.lintel.base.api.LoginMethod;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Row;
import dev.lintel.base.input.Json;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.telemetry.Origin;
import dev.lintel.directory.roles.AccessModel;
import dev.lintel.directory.roles.AccessModels;
import dev.lintel.directory.tenants.TenantContext;
import dev.lintel.directory.users.Account;
import dev.lintel.federation.connections.Providers;
import dev.lintel.provisioning.activation.Cycle;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The one read behind each refresh and introspection: a grant, and how things stand for its person.
 */
final class GrantStates {
  /**
   * The limits keep it one look-up for each question, however many the planner expects. Without
   * ancestors the roles are read in place, which spares PostgreSQL the start of a second statement
   * for each question. {@code case} makes sure that the person's scope is set first.
   */
  private static final String QUERY =
      """
      select q.number, g.*, found.*
      from rows from (json_to_recordset(?::json) as (id uuid, own_context boolean, tenant_id uuid, profile text, token_id text, attributes boolean, member_attributes boolean))
        with ordinality as q (id, own_context, tenant_id, profile, token_id, attributes, member_attributes, number),
      lateral (select * from grants where id = q.id and ends_at > ? limit 1) g,
      lateral (select case when q.own_context then g.tenant_id else q.tenant_id end,
        case when q.own_context then g.profile_key else q.profile end) context (tenant, profile),
      lateral (
        select t.slug, s.expires_at as session_end, u.roles as own_roles,
          case when %1$s then
            case when t.status = 'active' and t.ancestors = '{}' and set_config('lintel.user_id', u.id::text, true) <> ''
              then (select roles from direct_roles(context.tenant, u.id, context.profile, ?))
              else member_roles(context.tenant, u.id, context.profile, ?) end
          end as member_roles,
          case when t.has_cycles then running_cycle(t.id, u.id, ?) end as cycle%3$s
        from users u
        left join tenants t on t.id = context.tenant
        left join sessions s on s.id = g.session_id and s.expires_at > ?
        where u.id = g.user_id and (s.id is not null or %2$s or g.impersonator is not null)
          and not exists (select from revoked_tokens where token_id = q.token_id)
        limit 1) found
      """;

  record Question(
      UUID id,
      boolean ownContext,
      @Nullable UUID tenantId,
      @Nullable String profile,
      @Nullable String tokenId,
      @JsonUnwrapped PersonState.@Nullable Parts parts) {}

  private final String query;
  private final Database database;
  private final Clock clock;
  private final Providers providers;
  private final AccessModels accessModels;

  /** Two statements, so that a question without the person pays nothing for it. */
  GrantStates(
      Database database,
      Clock clock,
      Providers providers,
      AccessModels accessModels,
      boolean withPerson) {
    this.query =
        QUERY.formatted(
            Account.ACTIVE_SQL, Grants.OFFLINE, withPerson ? ", " + PersonState.COLUMNS_SQL : "");
    this.database = database;
    this.clock = clock;
    this.providers = providers;
    this.accessModels = accessModels;
  }

  List<Optional<GrantState>> read(List<Question> questions) {
    return database.keepingScope(() -> answer(questions));
  }

  private List<Optional<GrantState>> answer(List<Question> questions) {
    Instant now = clock.instant();
    Function<LoginMethod, Confinement> confinements = providers.confinements();
    AccessModel rules = accessModels.of(null);
    List<Optional<GrantState>> answers =
        new ArrayList<>(Collections.nCopies(questions.size(), Optional.empty()));
    database
        .list(
            query,
            row -> {
              int index = (int) row.bigNumber("number") - 1;
              Question asked = questions.get(index);
              return Map.entry(index, grantState(row, grant(row, confinements), rules, asked));
            },
            Json.write(questions),
            now,
            now,
            now,
            now,
            now,
            now)
        .forEach(found -> answers.set(found.getKey(), Optional.of(found.getValue())));
    return answers;
  }

  private static GrantState grantState(Row row, Grant grant, AccessModel rules, Question asked) {
    List<String> own =
        rules.installationWideRoles(row.texts("own_roles"), grant.login().confinement());
    Optional<List<String>> roles =
        Optional.ofNullable(row.optionalTexts("member_roles"))
            .map(held -> Stream.concat(held.stream(), own.stream()).distinct().toList());
    return new GrantState(
        grant,
        asked.ownContext()
            ? grant.tenantContext()
            : new TenantContext(asked.tenantId(), asked.profile()),
        row.optionalText("slug"),
        roles,
        row.optionalTime("session_end"),
        row.optionalText("cycle") == null ? null : row.json("cycle", Cycle.class),
        asked.parts() == null ? null : PersonState.read(grant.login().userId(), row));
  }

  private static Grant grant(Row row, Function<LoginMethod, Confinement> confinements) {
    return new Grant(
        row.id("id"),
        row.text("client_id"),
        Login.from(row, "session_id", confinements),
        new TenantContext(row.optionalId("tenant_id"), row.optionalText("profile_key")),
        row.texts("scopes"),
        row.texts("claims"),
        new Grant.CodeParameters(
            row.optionalText("redirect_uri"),
            row.optionalText("code_challenge"),
            row.optionalText("nonce"),
            requireNonNullElse(row.optionalTexts("resources"), List.of()),
            row.optionalText("binding") == null
                ? Binding.NONE
                : row.json("binding", Binding.class)),
        row.number("generation"),
        row.time("rotated_at"),
        row.time("created_at"),
        row.time("ends_at"),
        new Origin(row.optionalText("ip_address"), row.optionalText("user_agent"), null),
        row.optionalText("impersonator") == null ? null : row.json("impersonator", Actor.class),
        row.flag("delegated"),
        row.optionalText("vouched") == null ? null : row.json("vouched", AssertedSignIn.class),
        row.number("bound_from"));
  }
}
