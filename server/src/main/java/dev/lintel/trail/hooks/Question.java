package dev.lintel.trail.hooks;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.api.LoginMethod;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Person;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What hooks are asked: may this person have an account, or end this sign-in? It is a call's {@code
 * data}.
 */
public record Question(@JsonIgnore String type, User user, @JsonUnwrapped Context context) {
  /** Before a registration, the id is the one that the account will have. */
  public record User(
      UUID id,
      @Nullable String email,
      boolean emailVerified,
      @Nullable String username,
      @Nullable String phoneNumber,
      boolean phoneNumberVerified,
      @Nullable String givenName,
      @Nullable String familyName,
      @Nullable String locale) {
    static User of(UUID id, Person person) {
      return new User(
          id,
          person.email(),
          person.emailVerified(),
          person.username(),
          person.phoneNumber(),
          person.phoneNumberVerified(),
          person.details().givenName(),
          person.details().familyName(),
          person.details().locale());
    }
  }

  /**
   * Where and how the person is coming in.
   *
   * @param via browser, silent, device, invitation, switch, exchange, assertion or dev
   * @param tenant its slug
   */
  public record Context(
      String via,
      @Nullable String clientId,
      @Nullable String tenant,
      @Nullable UUID tenantId,
      @Nullable String profile,
      String loginMethod,
      @Nullable List<String> amr,
      @Nullable List<String> scopes,
      @Nullable String uiLocales) {
    /** What is known before there is an account. */
    public static Context of(
        String via, @Nullable String clientId, @Nullable String tenant, LoginMethod method) {
      return new Context(via, clientId, tenant, null, null, method.value(), null, null, null);
    }
  }

  public static Question signIn(Account account, Context context) {
    return new Question(Hook.SIGN_IN, User.of(account.id(), account.person()), context);
  }

  boolean isSignIn() {
    return type.equals(Hook.SIGN_IN);
  }
}
