package dev.lintel.base.api;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Optional;

/** Knows bearer tokens and API keys. The protocol's package does. */
public interface Callers {
  /** Empty unless it is active. It counts towards its holder's request limit, if there is one. */
  Optional<Caller> identify(
      PresentedToken token,
      Audience audience,
      HttpServletRequest request,
      HttpServletResponse response);

  /** Whom the token must be meant for. */
  enum Audience {
    THIS_API_ALONE,
    ANY
  }
}
