package dev.lintel.authn.sessions;

import dev.lintel.base.web.Cookies;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Optional;
import org.springframework.stereotype.Component;

/** The cookie that names a browser's session. */
@Component
public final class SessionCookie {
  private static final String NAME = "session";

  private final Cookies cookies;
  private final Sessions sessions;

  SessionCookie(Cookies cookies, Sessions sessions) {
    this.cookies = cookies;
    this.sessions = sessions;
  }

  public boolean isPresent(HttpServletRequest request) {
    return cookies.read(request, NAME).isPresent();
  }

  public Optional<Session> session(HttpServletRequest request) {
    return cookies.read(request, NAME).flatMap(sessions::find);
  }

  /** The session that its cookie would name. */
  public Optional<Session> session(Sessions.Opened opened) {
    return sessions.find(opened.cookie().value());
  }

  public void set(HttpServletResponse response, Sessions.Opened session) {
    cookies.write(response, NAME, session.cookie().value());
  }

  public void clear(HttpServletResponse response) {
    cookies.clear(response, NAME);
  }
}
