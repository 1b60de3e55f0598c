package dev.lintel.protocol.claims;

import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.PersonState;
import dev.lintel.base.input.Json;
import dev.lintel.directory.apis.Apis;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.directory.clients.TokenClaim;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Attribute;
import dev.lintel.directory.users.Attributes;
import dev.lintel.directory.users.Identities;
import dev.lintel.directory.users.Person;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The claims about a person, and the scope that releases each (OIDC Core 5.4). */
@Component
final class PersonClaims {
  private static final int MAX_ATTRIBUTES_IN_ID_TOKEN = 2048;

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

  private final Attributes attributes;
  private final Identities identities;
  private final Apis apis;

  PersonClaims(Attributes attributes, Identities identities, Apis apis) {

    this.attributes = attributes;
    this.identities = identities;
    this.apis = apis;
  }

  static List<String> names() {
    return ALL.stream().map(Claim::name).toList();
  }

  /** Whether a scope among these releases any attribute. */
  boolean releasesAttributes(Collection<String> scopes) {
    return attributes.declared().stream().anyMatch(attribute -> isReleased(attribute, scopes));
  }

  static boolean releasesDetails(Collection<String> scopes) {
    return ALL.stream().anyMatch(claim -> scopes.contains(claim.scope()));
  }

  /**
   * What the scopes release, and what the grant's {@code claims} parameter asked for as far as the
   * client still has the scopes for it. An ID token travels in cookies and addresses, so it gets
   * neither health data nor a sensitive attribute, and no attributes if they are large.
   *
   * @param target {@code userinfo} or {@code id_token}
   */
  Map<String, Object> of(TokenSubject subject, Set<String> scopes, String target) {
    Client client = subject.client;
    Grant grant = subject.grant();
    UUID userId = grant.login().userId();
    boolean userInfo = target.equals(TokenClaim.USER_INFO);
    Set<String> allowed = grant.claims().isEmpty() ? Set.of() : client.scopes();
    Map<String, Object> claims = new LinkedHashMap<>();
    for (Claim claim : ALL) {
      if (scopes.contains(claim.scope())
          || (allowed.contains(claim.scope())
              && ClaimsParameter.names(grant, target, claim.name()))) {
        claim
            .value()
            .apply(subject.person.get().account())
            .ifPresent(value -> claims.put(claim.name(), value));
      }
    }
    Set<String> forAttributes = forAttributes(client, scopes);
    if (client.tokens().minimalIdToken()) {
      // A standard scope then gives only its standard claims.
      forAttributes.remove(Scopes.OPENID);
      ALL.forEach(claim -> forAttributes.remove(claim.scope()));
    }
    if (releasesAttributes(forAttributes)) {
      Map<String, Object> values =
          attributes(
              subject,
              attribute ->
                  isReleased(attribute, forAttributes) && (userInfo || !attribute.sensitive()));
      if (userInfo || Json.MAPPER.writeValueAsBytes(values).length <= MAX_ATTRIBUTES_IN_ID_TOKEN) {
        claims.putAll(values);
      }
    }
    if (scopes.contains("email") && !claims.containsKey("email")) {
      identities.of(userId).stream()
          .map(Identities.Link::email)
          .filter(Objects::nonNull)
          .findFirst()
          .ifPresent(asserted -> claims.putAll(Map.of("email", asserted, "email_verified", false)));
    }
    if (userInfo && scopes.contains(Scopes.INSURANCE) && !subject.forStaff) {
      identities
          .insurance(userId)
          .ifPresent(insurance -> Json.tree(insurance).forEachEntry(claims::put));
    }
    return claims;
  }

  /**
   * What an expression sees as {@code user}. A sensitive attribute needs its scope, and the person
   * themselves.
   */
  Map<String, Object> asVariable(TokenSubject subject) {
    Account account = subject.person.get().account();
    Map<String, Object> user = new LinkedHashMap<>();
    Set<String> read = subject.client.tokens().membersRead("user");
    for (Claim claim : ALL) {
      if (read.contains(claim.name())) {
        claim.value().apply(account).ifPresent(value -> user.put(claim.name(), value));
      }
    }
    Optional.ofNullable(account.person().username()).ifPresent(name -> user.put("username", name));
    Map<String, Object> values =
        attributes(
            subject,
            attribute ->
                !attribute.sensitive()
                    || (isReleased(attribute, forAttributes(subject.client, subject.scopes))
                        && subject.grant().impersonator() == null));
    values.replaceAll(
        (key, value) -> value instanceof BigDecimal number ? asNumber(number) : value);
    user.put("attributes", values);
    return user;
  }

  /**
   * Anyone can register a client and ask for an API's scopes, and consent would name only the API.
   */
  private Set<String> forAttributes(Client client, Set<String> scopes) {
    Set<String> releasing = new HashSet<>(scopes);
    if (client.selfRegistered()) {
      apis.scopes().forEach(releasing::remove);
    }
    return releasing;
  }

  private static Object asNumber(BigDecimal number) {
    if (number.scale() <= 0) {
      return number.longValue();
    }
    return number.doubleValue();
  }

  private Map<String, Object> attributes(TokenSubject subject, Predicate<Attribute> which) {
    PersonState person = subject.person.get();
    return attributes.released(person.account().id(), person.attributes(), which, subject.forStaff);
  }

  private static boolean isReleased(Attribute attribute, Collection<String> scopes) {
    return attribute.scope() != null && scopes.contains(attribute.scope());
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
