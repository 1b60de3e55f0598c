package dev.lintel.protocol.claims;

import dev.lintel.authn.sessions.Grant;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Person;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The standard claims about a person, and the scope that releases each (OIDC Core 5.4). */
public final class PersonClaims {
  private record Claim(String scope, String name, Function<Account, Optional<?>> value) {}

  private static final List<Claim> ALL =
      List.of(
          new Claim("profile", "name", account -> account.person().details().fullName()),
          claim("profile", "given_name", p -> p.details().givenName()),
          claim("profile", "family_name", p -> p.details().familyName()),
          claim("profile", "preferred_username", Person::username),
          claim("profile", "locale", p -> p.details().locale()),
          claim("profile", "zoneinfo", p -> p.details().zoneinfo()),
          claim("profile", "picture", p -> p.details().picture()),
          new Claim(
              "profile",
              "updated_at",
              account -> Optional.of(account.updatedAt().getEpochSecond())),
          claim("email", "email", Person::email),
          claim("email", "email_verified", p -> p.email() == null ? null : p.emailVerified()),
          claim("phone", "phone_number", Person::phoneNumber),
          claim(
              "phone",
              "phone_number_verified",
              p -> p.phoneNumber() == null ? null : p.phoneNumberVerified()),
          claim(
              "address",
              "address",
              p -> p.details().address().isEmpty() ? null : p.details().address()));

  private PersonClaims() {}

  public static List<String> names() {
    return ALL.stream().map(Claim::name).toList();
  }

  public static Map<String, Object> released(Account account, Set<String> scopes) {
    Map<String, Object> claims = new LinkedHashMap<>();
    for (Claim claim : ALL) {
      if (scopes.contains(claim.scope())) {
        claim.value().apply(account).ifPresent(value -> claims.put(claim.name(), value));
      }
    }
    return claims;
  }

  /** Those that the grant names for one place, as far as the client still has their scopes. */
  public static Map<String, Object> named(
      Account account, Grant grant, Client client, String place) {
    Map<String, Object> claims = released(account, client.scopes());
    claims.keySet().removeIf(name -> !grant.claims().contains(place + ":" + name));
    return claims;
  }

  static Optional<String> scopeOf(String name) {
    return ALL.stream().filter(claim -> claim.name().equals(name)).map(Claim::scope).findFirst();
  }

  private static Claim claim(String scope, String name, Detail detail) {
    return new Claim(scope, name, account -> Optional.ofNullable(detail.of(account.person())));
  }

  private interface Detail {
    @Nullable Object of(Person person);
  }
}
