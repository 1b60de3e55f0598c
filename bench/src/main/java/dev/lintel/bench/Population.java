package dev.lintel.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Ten thousand tenants and a million members, written straight into a new installation's database.
 */
final class Population {
  static final int TENANTS = 10_000;
  static final int PEOPLE = 1_000_000;

  /** The first tenant has this many; the others share the rest. */
  static final int IN_LARGE_TENANT = 100_000;

  static final List<String> SYLLABLES =
      List.of(
          "an", "be", "ca", "do", "el", "fi", "ga", "ho", "is", "jo", "ka", "li", "ma", "ne", "ol",
          "pe", "ri", "sa", "to", "ul", "vi", "wa", "ya", "zo");

  private static final String FILL =
      """
      insert into tenants (id, slug, status, ancestors, inherited_roles, details, created_at)
      select md5('tenant' || n)::uuid, 't' || n, 'active', '{}', inherited_roles, details, now()
      from tenants, generate_series(0, %1$s - 1) n where slug = 'north';

      insert into tenant_definitions
      select id, 'role', 'tutor', '{"key": "tutor", "name": "Tutor", "includes": [], "permissions": ["students.create"], "grants":
        [{"permissions": ["students.grades:write"], "condition": "resource.class_id in user.class_ids"}]}' from tenants;

      create temporary table people as
      select n, overlay(overlay(md5('person' || n) placing '3' from 13) placing '8' from 17)::uuid as id,
        s[1 + n %% 24] || s[1 + n / 24 %% 24] as given,
        s[1 + n / 7 %% 24] || s[1 + n / 577 %% 24] || s[1 + n / 13829 %% 24] as family
      from generate_series(0, %2$s - 1) n, string_to_array('%4$s', ' ') s;

      insert into users (id, email, email_key, email_verified, given_name, given_key, family_name, family_key,
        phone_number_verified, address, roles, status, created_at, updated_at)
      select id, email, email, true, initcap(given), given, initcap(family), family, false, '{}', '{}', 'active', now(), now()
      from people, concat(given, '.', family, n, '@example.com') email;

      insert into memberships
      select md5('tenant' || case when n < %3$s then 0 else 1 + n %% (%1$s - 1) end)::uuid, id, 'active', '{member,tutor}',
        '{"class_ids": [7, 8]}', email, initcap(given), initcap(family), email, given, family, now()
      from people, concat(given, '.', family, n, '@example.com') email;
      """;

  private Population() {}

  static void fill(String jdbcUrl) {
    execute(jdbcUrl, FILL.formatted(TENANTS, PEOPLE, IN_LARGE_TENANT, String.join(" ", SYLLABLES)));
  }

  /** It ends in the state that autovacuum would bring about. */
  static void execute(String jdbcUrl, String filling) {
    System.err.println("Filling the database");
    try (java.sql.Connection database = DriverManager.getConnection(jdbcUrl);
        Statement sql = database.createStatement()) {
      sql.execute(filling);
      sql.execute("vacuum analyze");
      sql.execute("checkpoint");
    } catch (SQLException e) {
      throw new Failure("Filling the database", e);
    }
  }

  static String tenantOf(int person) {
    return "t" + (person < IN_LARGE_TENANT ? 0 : 1 + person % (TENANTS - 1));
  }

  static String givenNameOf(int person) {
    return syllables(person, 1, 24);
  }

  static String familyNameOf(int person) {
    return syllables(person, 7, 577, 13_829);
  }

  /** The same digest as in the SQL, but for the six bits that mark its kind. */
  static String idOf(int person) {
    StringBuilder id =
        new StringBuilder(UUID.nameUUIDFromBytes(("person" + person).getBytes(UTF_8)).toString());
    return id.replace(19, 20, "8").toString();
  }

  private static String syllables(int person, int... divisors) {
    return IntStream.of(divisors)
        .mapToObj(divisor -> SYLLABLES.get(person / divisor % SYLLABLES.size()))
        .collect(Collectors.joining());
  }
}
