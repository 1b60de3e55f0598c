package dev.lintel.authn.sessions;

import dev.lintel.base.db.Database;
import dev.lintel.base.db.Row;
import dev.lintel.base.input.FreeData;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Attributes;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What claims are made from: a grant's person, as far as the request needs them.
 *
 * @param attributes the account's, still sealed
 * @param memberAttributes those of their membership in the context's tenant
 */
public record PersonState(
    Account account, Map<String, String> attributes, FreeData memberAttributes) {
  /** Which parts to read beside the account. One that is not read is empty. */
  public record Parts(boolean attributes, boolean memberAttributes) {}

  /** For a row {@code u} in a {@code context}, with the {@link Parts} in a row {@code q}. */
  static final String COLUMNS_SQL =
      """
      %s, case when q.attributes then %s end as attributes,
      case when q.member_attributes and set_config('lintel.user_id', u.id::text, true) <> '' then (
        select attributes from memberships
        where tenant_id = context.tenant and user_id = u.id and status = 'active') end as member_attributes
      """
          .formatted(Accounts.COLUMNS_SQL, Attributes.STORED_SQL);

  static PersonState read(UUID userId, Row row) {

    String member = row.optionalText("member_attributes");
    return new PersonState(
        Accounts.account(userId, row),
        Attributes.stored(row.optionalText("attributes")),
        member == null ? FreeData.EMPTY : new FreeData(member));
  }

  /** With a statement of its own, for a grant that was read without its person. */
  static PersonState load(Database database, UUID userId, @Nullable UUID tenantId, Parts parts) {
    return database.keepingScope(
        () ->
            database
                .find(
                    "select %s from users u, (select ?::uuid) context (tenant), (select ?, ?) q (attributes, member_attributes) where u.id = ?"
                        .formatted(COLUMNS_SQL),
                    row -> read(userId, row),
                    tenantId,
                    parts.attributes(),
                    parts.memberAttributes(),
                    userId)
                .orElseThrow());
  }
}
