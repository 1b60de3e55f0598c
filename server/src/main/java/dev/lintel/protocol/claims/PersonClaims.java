package dev.lintel.protocol.claims;

import dev.lintel.authn.sessions.Grant;
import dev.lintel.base.input.Json;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Attributes;
import dev.lintel.directory.users.Identities;
import dev.lintel.directory.users.Person;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The claims about a person, and the scope that releases each (OIDC Core 5.4). */
@Component
final class PersonClaims {
  private record Claim(String scope, String name, Function<Account, Optional<?>> value) {}

  private static final List<Claim> ALL =
      List.of(
          new Claim("profile", "name", account -> account.person().details().fullName()),
          claim("profile", "given_name", p -> p.details().givenName()),
          claim("profile", "family_name", p -> p.details().familyName()),
          claim("profile", "middle_name", p -> p.details().further().middleName()),
          claim("profile", "nickname", p -> p.details().further().nickname()),
          claim("profile", "website", p -> p.details().further().website()),
          claim("profile", "profile", p -> p.details().further().profile()),
          claim("profile", "birthdate", p -> p.details().further().birthdate()),
          claim("profile", "gender", p -> p.details().further().gender()),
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

  private final Accounts accounts;
  private final Attributes attributes;
  private final Identities identities;

  PersonClaims(Accounts accounts, Attributes attributes, Identities identities) {
    this.accounts = accounts;
    this.attributes = attributes;
    this.identities = identities;
  }

  static List<String> names() {
    return ALL.stream().map(Claim::name).toList();
  }

  /**
   * What the scopes release, and what the grant's {@code claims} parameter asked for as far as the
   * client still has the scopes for it.
   *
   * @param target {@code userinfo} or {@code id_token}
   */
  Map<String, Object> of(Client client, Grant grant, Set<String> scopes, String target) {
    if (scopes.isEmpty()
        && ALL.stream().noneMatch(claim -> ClaimsParameter.names(grant, target, claim.name()))) {
      return Map.of();
    }
    Account account = accounts.find(grant.login().userId()).orElseThrow();
    Map<String, Object> claims = standard(account, scopes);
    Set<String> forAttributes = new HashSet<>(scopes);
    if (client.tokens().minimalIdToken()) {
      // A standard scope then gives only its standard claims.
      forAttributes.remove(Scopes.OPENID);
      ALL.forEach(claim -> forAttributes.remove(claim.scope()));
    }
    claims.putAll(
        attributes.released(
            account.id(),
            attribute -> attribute.scope() != null && forAttributes.contains(attribute.scope())));
    if (scopes.contains("email") && account.person().email() == null) {
      identities.of(account.id()).stream()
          .map(Identities.Link::email)
          .filter(Objects::nonNull)
          .findFirst()
          .ifPresent(asserted -> claims.putAll(Map.of("email", asserted, "email_verified", false)));
    }
    if (scopes.contains(Scopes.INSURANCE)) {
      identities
          .insurance(account.id())
          .ifPresent(insurance -> Json.tree(insurance).forEachEntry(claims::put));
    }
    Map<String, Object> named = standard(account, client.scopes());
    named.keySet().removeIf(name -> !ClaimsParameter.names(grant, target, name));
    claims.putAll(named);
    return claims;
  }

  private static Map<String, Object> standard(Account account, Set<String> scopes) {
    Map<String, Object> claims = new LinkedHashMap<>();
    for (Claim claim : ALL) {
      if (scopes.contains(claim.scope())) {
        claim.value().apply(account).ifPresent(value -> claims.put(claim.name(), value));
      }
    }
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
