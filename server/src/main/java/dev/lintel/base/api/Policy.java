package dev.lintel.base.api;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import java.util.List;
import java.util.Set;

/**
 * How a client or a tenant lets people sign in. Where both have a say, both must be satisfied.
 *
 * @param loginMethods empty to allow all
 */
public record Policy(
    @JsonInclude(JsonInclude.Include.NON_EMPTY) List<String> loginMethods,
    boolean requireSecondFactor) {
  public static final Policy OPEN = new Policy(List.of(), false);

  private static final String PROVIDER = "provider:";
  private static final Set<LoginMethod> ENDING_IN_A_PASSWORD =
      Set.of(LoginMethod.RECOVERY, LoginMethod.REGISTRATION);

  public Policy {
    loginMethods = requireNonNullElse(loginMethods, List.of());
  }

  public static Policy read(Fields fields) {
    List<String> methods = fields.list("login_methods", Policy::method);
    if (fields.has("login_methods") && fields.list("login_methods", method -> method).isEmpty()) {
      fields.reject("login_methods", "must name a method; leave it out to allow all");
    }
    return new Policy(methods, fields.flag("require_second_factor", false));
  }

  public boolean isMetBy(SignInStrength signIn) {
    return allows(signIn.method()) && (signIn.twoFactors() || !requireSecondFactor);
  }

  /** Whether its list has this provider. */
  public boolean names(String providerKey) {
    return loginMethods.contains(PROVIDER + providerKey);
  }

  /** Recovery and registration end in a password, and are allowed where that is. */
  public boolean allows(LoginMethod method) {
    LoginMethod listed = ENDING_IN_A_PASSWORD.contains(method) ? LoginMethod.PASSWORD : method;
    return loginMethods.isEmpty()
        || (LoginMethod.SELECTABLE.contains(listed)
            ? loginMethods.contains(listed.value())
            : names(listed.value()));
  }

  private static String method(String text) {
    if (text.strip().startsWith(PROVIDER)) {
      return PROVIDER + Formats.KEY.apply(text.strip().substring(PROVIDER.length()));
    }
    try {
      return Formats.oneOf(LoginMethod.SELECTABLE.stream().map(LoginMethod::value).toList())
          .apply(text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(e.getMessage() + ", or provider:<key>", e);
    }
  }
}
