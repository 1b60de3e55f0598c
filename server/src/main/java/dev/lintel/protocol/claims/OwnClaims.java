package dev.lintel.protocol.claims;

import static java.util.Objects.requireNonNull;

import dev.cel.common.CelException;
import dev.cel.common.values.NullValue;
import dev.cel.runtime.CelEvaluationException;
import dev.lintel.authn.sessions.GrantState;
import dev.lintel.base.input.Expressions;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.TokenClaim;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.springframework.stereotype.Component;
import tools.jackson.databind.node.NullNode;

/** A client's own claims: its {@code token_claims}, and what hooks have added to the grant. */
@Component
final class OwnClaims {

  private static final int MAX_IN_ANSWER = 65_536;

  /** The values of one subject, and for each claim that has none the reason. */
  static final class Values {
    final Map<String, String> leftOut = new LinkedHashMap<>();
    private final Map<String, Map<String, Object>> byPlace = new HashMap<>();
  }

  private final PersonClaims personClaims;

  OwnClaims(PersonClaims personClaims) {
    this.personClaims = personClaims;
  }

  Map<String, Object> inToken(TokenSubject subject, String place) {
    return within(TokenClaim.MAX_BYTES_IN_TOKEN, subject, place);
  }

  Map<String, Object> inAnswer(TokenSubject subject, String place) {
    return within(MAX_IN_ANSWER, subject, place);
  }

  Values values(TokenSubject subject) {
    if (subject.own == null) {
      subject.own = evaluate(subject);
    }
    return subject.own;
  }

  /**
   * Refuses instead of leaving one out, since an API may read a missing claim as a lesser limit.
   */
  private Map<String, Object> within(int most, TokenSubject subject, String place) {
    Map<String, Object> fromHooks =
        isImpersonal(subject, place) ? Map.of() : fromHooks(subject, place);
    if (fromHooks.isEmpty() && subject.client.tokens().tokenClaims().isEmpty()) {
      return Map.of();
    }
    Map<String, Object> claims =
        new LinkedHashMap<>(values(subject).byPlace.getOrDefault(place, Map.of()));
    claims.putAll(fromHooks);
    if (sizeAtMost(claims) > most && size(claims) > most) {
      String largest =
          Collections.max(
              claims.keySet(),
              Comparator.comparing(name -> size(requireNonNull(claims.get(name)))));
      throw Problem.invalidRequest(
          "The client's own claims for the %s have %d bytes, and may have %d. The largest is %s."
              .formatted(place, size(claims), most, largest));
    }
    return claims;
  }

  /**
   * They were given for one client, in one tenant and profile. Once the grant has switched away, a
   * token keeps the own claims that it has, or its holder could shed one that restricts them.
   */
  private static Map<String, Object> fromHooks(TokenSubject subject, String place) {
    GrantState state = subject.grantState;
    String clientId = subject.client.clientId();
    if (state == null || !state.grant().clientId().equals(clientId)) {
      return Map.of();
    } else if (state.grant().tenantContext().equals(state.tenantContext())) {
      return state.grant().hookClaims();
    }
    Map<String, Object> kept = new LinkedHashMap<>();
    Optional.ofNullable(subject.issued).ifPresent(token -> token.forEachEntry(kept::put));
    kept.keySet()
        .removeIf(
            name ->
                !TokenClaim.maySet(name, clientId, clientId)
                    || isKeptFrom(place, name, subject.client));
    return kept;
  }

  private static boolean isKeptFrom(String place, String name, Client client) {
    List<TokenClaim> named =
        client.tokens().tokenClaims().stream().filter(claim -> claim.name().equals(name)).toList();
    return !named.isEmpty() && named.stream().noneMatch(claim -> claim.in().contains(place));
  }

  /** A_23078: after GesundheitsID an access token holds no personal data. */
  private static boolean isImpersonal(TokenSubject subject, String place) {
    return place.equals(TokenClaim.ACCESS_TOKEN)
        && subject.grantState != null
        && subject.grant().login().gesundheitsId();
  }

  private Values evaluate(TokenSubject subject) {
    Values values = new Values();
    var budget = new Expressions.Budget();
    var whole = new ClaimVariables(subject, personClaims, true);

    var impersonal = new ClaimVariables(subject, personClaims, false);
    for (TokenClaim claim : subject.client.tokens().tokenClaims()) {
      if (claim.scope() != null && !subject.scopes.contains(claim.scope())) {
        values.leftOut.put(claim.name(), "It needs the scope " + claim.scope() + ".");
        continue;
      }
      Optional<Object> value = value(claim, whole, budget, values);
      for (String place : claim.in()) {
        (isImpersonal(subject, place) ? value(claim, impersonal, budget, values) : value)
            .ifPresent(
                found ->
                    values
                        .byPlace
                        .computeIfAbsent(place, any -> new LinkedHashMap<>())
                        .put(claim.name(), found));
      }
    }
    return values;
  }

  private static Optional<Object> value(
      TokenClaim claim, ClaimVariables variables, Expressions.Budget budget, Values values) {
    try {
      Object value = TokenClaim.CEL.evaluate(claim.value(), variables, budget);
      if (!(value instanceof NullValue)) {
        return Optional.of(asJson(value));
      }
      values.leftOut.put(claim.name(), "Its value is null.");
    } catch (CelException e) {
      values.leftOut.put(claim.name(), String.valueOf(e.getMessage()));
    }
    return Optional.empty();
  }

  private static Object asJson(Object value) throws CelException {
    if (value instanceof List<?> list) {
      List<Object> items = new ArrayList<>();
      for (Object item : list) {
        items.add(asJson(item));
      }
      return items;
    } else if (value instanceof Map<?, ?> map) {
      Map<String, Object> members = new LinkedHashMap<>();
      for (Map.Entry<?, ?> member : map.entrySet()) {
        members.put(String.valueOf(member.getKey()), asJson(member.getValue()));
      }
      return members;
    } else if (value instanceof NullValue) {
      return NullNode.instance;
    } else if (value instanceof Instant time) {
      return time.getEpochSecond(); // RFC 7519 2, NumericDate
    } else if (value instanceof String
        || value instanceof Boolean
        || value instanceof Long
        || (value instanceof Double number && Double.isFinite(number))) {
      return value;
    }
    throw new CelEvaluationException("Its value has no form in JSON.");
  }

  /** Spares nearly every token a second serialisation. An escaped character has six bytes. */
  private static long sizeAtMost(Object value) {
    long size = 3;
    if (value instanceof String text) {
      size += 6L * text.length();
    } else if (value instanceof List<?> items) {
      for (Object item : items) {
        size += item == null ? 5 : sizeAtMost(item);
      }
    } else if (value instanceof Map<?, ?> members) {
      for (Map.Entry<?, ?> member : members.entrySet()) {
        size +=
            sizeAtMost(member.getKey())
                + (member.getValue() == null ? 5 : sizeAtMost(member.getValue()));
      }
    } else {
      size += value instanceof Boolean || value instanceof Long ? 20 : size(value);
    }
    return size;
  }

  private static int size(Object value) {
    return Json.MAPPER.writeValueAsBytes(value).length;
  }
}
