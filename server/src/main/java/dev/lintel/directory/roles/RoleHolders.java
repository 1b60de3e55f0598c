package dev.lintel.directory.roles;

/**
 * Where a feature keeps roles, so that one in use is not deleted. Declare as a bean.
 *
 * @param who continues "The role is held by"
 * @param sql selects {@code tenant_id} and {@code roles}
 */
public record RoleHolders(String who, String sql) {}
