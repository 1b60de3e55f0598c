package dev.lintel.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Ten thousand tenants and a million members, written straight into a new installation's database.
 */
final class Population {
  static final int TENANTS = 10_000;

  /** Every tenth is in the first tenant. */
  static final int PEOPLE = 1_000_000;

  static final List<String> SYLLABLES =
      List.of(
          "an", "be", "ca", "do", "el", "fi", "ga", "ho", "is", "jo", "ka", "li", "ma", "ne", "ol",
          "pe", "ri", "sa", "to", "ul", "vi", "wa", "ya", "zo");

  /**
   * Each has the password of the manifest's people, a session and a grant. The first tenant invited
   * its own.
   */
  private static final String FILL =
      """
      insert into tenants (id, slug, status, ancestors, inherited_roles, details, created_at)
      select md5('tenant' || n)::uuid, 't' || n, 'active', '{}', inherited_roles, details, now()
      from tenants, generate_series(0, %1$s / 100 - 1) n where slug = 'north';

      insert into tenant_definitions
      select id, 'role', 'tutor', '{"key": "tutor", "name": "Tutor", "includes": [], "permissions": ["students.create"],
        "grants": [{"permissions": ["students.grades:write"], "condition": "resource.class_id in user.class_ids"}]}'
      from tenants;

      create temporary table people as
      select n, overlay(overlay(md5('person' || n) placing '3' from 13) placing '8' from 17)::uuid as id,
        md5('tenant' || case when n %% 10 = 0 then 0 else n / 100 end)::uuid as tenant,
        s[1 + n %% 24] || s[1 + n / 24 %% 24] as given,
        s[1 + n / 7 %% 24] || s[1 + n / 577 %% 24] || s[1 + n / 13829 %% 24] as family
      from generate_series(0, %1$s - 1) n, string_to_array('%2$s', ' ') s;

      insert into users (id, email, email_key, email_verified, given_name, given_key, family_name, family_key,
        phone_number_verified, address, roles, status, created_at, updated_at, password_hash)
      select id, email, email, true, initcap(given), given, initcap(family), family, false, '{}', '{}', 'active',
        now(), now(), (select password_hash from users where email_key = 'person0@example.com')
      from people, concat(given, '.', family, n, '@example.com') email;

      insert into memberships
      select tenant, id, 'active', '{member,tutor}', '{"class_ids": [7, 8]}', email, initcap(given), initcap(family),
        email, given, family, now()
      from people, concat(given, '.', family, n, '@example.com') email;

      insert into invitations (id, tenant_id, user_id, status, token_digest, resends, message_id, sent_at, valid_until)
      select md5('invitation' || n)::uuid, tenant, id, 'accepted', n, 0, id, now(), now() from people where n %% 10 = 0;

      insert into sessions (id, cookie_digest, user_id, auth_time, login_method, amr, gesundheitsid, created_at, expires_at)
      select id, sha256(id::text::bytea), id, now(), 'password', '{pwd}', false, now(), now() + '14 days' from people;

      insert into grants (id, request_id, client_id, user_id, session_id, tenant_id, scopes, claims, auth_time, login_method,
        amr, gesundheitsid, generation, rotated_at, created_at, ends_at, expires_at)
      select id, id, 'bench-es256', id, id, tenant, '{openid}', '{}', now(), 'password', '{pwd}', false, 1, now(), now(),
        now() + '7 days', now() + '8 days' from people;
      """;

  private Population() {}

  /** The SQL that adds so many people, and a tenant for each hundred. */
  static String of(int people) {
    return FILL.formatted(people, String.join(" ", SYLLABLES));
  }

  static String tenantOf(int person) {
    return "t" + (person % 10 == 0 ? 0 : person / 100);
  }

  static String emailOf(int person) {
    return givenNameOf(person) + "." + familyNameOf(person) + person + "@example.com";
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
