package dev.lintel.protocol.token;

import dev.lintel.base.input.Problem;
import org.springframework.security.authentication.AuthenticationProvider;
import org.springframework.security.core.Authentication;

/** An {@link AuthenticationProvider} for one kind of request. It refuses with a {@link Problem}. */
public abstract class Handler<T extends Authentication> implements AuthenticationProvider {
  private final Class<T> type;

  public Handler(Class<T> type) {
    this.type = type;
  }

  protected abstract Authentication handle(T request);

  @Override
  public final Authentication authenticate(Authentication request) {
    return handle(type.cast(request));
  }

  @Override
  public final boolean supports(Class<?> kind) {
    return type.isAssignableFrom(kind);
  }

  /** RFC 6749 5.2. */
  public static Problem invalidGrant(String detail) {
    return new Problem(400, "invalid_grant", detail);
  }
}
