package dev.lintel.directory.clients;

import static java.util.Objects.requireNonNull;

import dev.cel.common.types.SimpleType;
import dev.lintel.base.input.Expressions;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Spelling;
import dev.lintel.directory.users.Attribute;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One of a client's {@code token_claims}.
 *
 * @param value an expression in CEL
 * @param in those of {@link #PLACES} that get it
 * @param scope what a token must have for it, if anything
 */
public record TokenClaim(String name, String value, List<String> in, @Nullable String scope) {
  public static final String ACCESS_TOKEN = "access_token";
  public static final String ID_TOKEN = "id_token";
  public static final String USER_INFO = "userinfo";
  public static final List<String> PLACES = List.of(ACCESS_TOKEN, ID_TOKEN, USER_INFO);

  /** The variables of an expression, and their members. */
  public static final Map<String, Set<String>> VARIABLES =
      Map.of(
          "user",
          Formats.words(
              """
              id name given_name middle_name family_name nickname username preferred_username email
              email_verified phone_number phone_number_verified address birthdate gender locale
              zoneinfo picture profile website updated_at attributes
              """),
          "membership",
          Formats.words("roles profile attributes"),
          "tenant",
          Formats.words("id slug name parent attributes public_attributes"),
          "client",
          Formats.words("id client_id name scopes"),
          "signin",
          Formats.words("login_method amr acr auth_time"));

  public static final Expressions CEL =
      new Expressions("expression", SimpleType.DYN, List.copyOf(VARIABLES.keySet()));

  /** The form of an own claim's name. */
  public static final String NAME = "[!-~]{1,200}";

  /** With Lintel's claims, a token then still fits into the 8 KB that proxies allow a header. */
  public static final int MAX_BYTES_IN_TOKEN = 4096;

  private static final int MOST = 50;

  /** What Lintel puts into an access token or an introspection, and what clients must trust. */
  private static final Set<String> PROTECTED =
      Formats.words(
          """
          iss sub aud exp nbf iat jti client_id scope cnf act may_act grant_id exchanged_from sid
          auth_time amr acr login_method tenant tenant_id active_profile roles permissions groups uci
          plan cohort region active token_type resources device ip_address user_agent nonce at_hash
          c_hash events email email_verified
          """);

  /** Whether an own claim, from an expression or from a hook, may have this name and value. */
  public static boolean maySet(String name, Object value, String clientId) {
    return !PROTECTED.contains(name) && (!name.equals("azp") || value.equals(clientId));
  }

  /** The members of a variable that it may read. */
  Stream<String> membersRead(String variable) {
    return CEL.paths(value).stream()
        .filter(path -> path.get(0).equals(variable))
        .flatMap(
            path ->
                path.size() == 1
                    ? requireNonNull(VARIABLES.get(variable)).stream()
                    : Stream.of(path.get(1)));
  }

  static List<TokenClaim> readAll(Fields fields, String clientId, Set<String> scopes) {
    List<TokenClaim> claims =
        fields.parts("token_claims", MOST, inner -> read(inner, clientId, scopes));

    fields.requireDistinct(
        "token_claims",
        claims.stream()
            .flatMap(claim -> claim.in().stream().map(place -> claim.name() + " in " + place)));
    return claims;
  }

  /** Refuses an attribute that could never have a value. */
  void requireAmong(List<Attribute> declared) {
    for (List<String> path : CEL.paths(value)) {
      if (path.size() > 2 && path.subList(0, 2).equals(List.of("user", "attributes"))) {
        String key = path.get(2);
        String start = "token_claims has " + name + ", which reads the attribute " + key;
        Attribute attribute =
            declared.stream()
                .filter(one -> one.key().equals(key))
                .findFirst()
                .orElseThrow(
                    () ->
                        Problem.invalid(
                            start
                                + ". No such attribute is declared."
                                + Spelling.suggestion(
                                    key, declared.stream().map(Attribute::key).toList())));
        if (attribute.sensitive() && attribute.scope() == null) {
          throw Problem.invalid(start + ". That is sensitive, and has no scope that releases it.");
        }
      }
    }
  }

  private static TokenClaim read(Fields fields, String clientId, Set<String> scopes) {
    String name =
        fields.required(
            "name", Formats.matching(NAME, "must be 1 to 200 ASCII characters without spaces"));
    String value = fields.required("value", TokenClaim::expression);
    boolean isClientId =
        Set.of("client.id", "client.client_id", "'" + clientId + "'", '"' + clientId + '"')
            .contains(value);
    if (!maySet(name, isClientId ? clientId : "", clientId)) {
      fields.reject(
          "name",
          name.equals("azp")
              ? "azp can have only the value client.id"
              : name + " is Lintel's own claim, and cannot be set");
    }
    String scope = fields.optional("scope", Scopes::checked).orElse(null);
    if (scope != null && !scopes.contains(scope)) {
      fields.reject("scope", "must be one of the client's scopes, and " + scope + " is not");
    }
    List<String> in = fields.list("in", Formats.oneOf(PLACES));
    if (in.isEmpty() && fields.has("in")) {
      fields.reject("in", "must name at least one of " + String.join(", ", PLACES));
    }
    return new TokenClaim(name, value, in.isEmpty() ? PLACES : in, scope);
  }

  private static String expression(String text) {
    String expression;
    try {
      expression = CEL.checked(text);
    } catch (IllegalArgumentException e) {
      throw String.valueOf(e.getMessage()).contains("undeclared reference")
              && text.strip().matches("[\\w-]+")
          ? new IllegalArgumentException(
              "is CEL, in which a fixed text needs quotes of its own: \"'" + text.strip() + "'\"",
              e)
          : e;
    }
    for (List<String> path : CEL.paths(expression)) {
      Set<String> members = requireNonNull(VARIABLES.get(path.get(0)));
      if (path.size() > 1 && !members.contains(path.get(1))) {
        String hint = Spelling.suggestion(path.get(1), members);
        throw new IllegalArgumentException(
            "reads %s.%s, which does not exist.%s"
                .formatted(
                    path.get(0),
                    path.get(1),
                    hint.isEmpty() ? " There are: " + String.join(", ", members) : hint));
      }
    }
    return expression;
  }
}
