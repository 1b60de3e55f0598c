package dev.lintel.protocol.logout;

import dev.lintel.base.config.Issuer;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Expiring;
import dev.lintel.base.input.Urls;
import dev.lintel.base.web.Cookies;
import dev.lintel.base.web.SealedForms;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.keys.Digester;
import dev.lintel.keys.RootKey;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;

/**
 * OpenID Connect Front-Channel Logout 1.0. The apps are noted for the browser and not for the
 * session, so that it makes no difference how or where the session has ended.
 */
@Service
public final class FrontChannelLogouts {
  /** Marks a browser that has such apps, so that any other costs no statement. */
  private static final String COOKIE = "frontchannel";

  /** How long after the last sign-in to an app it is still told. */
  private static final Duration KEPT = Duration.ofDays(90);

  /** After a double click a browser drops the first page, so the second needs the same frames. */
  private static final Duration REPEATED = Duration.ofSeconds(15);

  /** The policy that names their origins must fit into a proxy's buffer for headers. */
  private static final int MOST_FRAMES = 50;

  private final Database database;
  private final Clients clients;
  private final Cookies cookies;
  private final SealedForms forms;
  private final Issuer issuer;
  private final Digester browsers;
  private final Clock clock;

  FrontChannelLogouts(
      Database database,
      Clients clients,
      Cookies cookies,
      SealedForms forms,
      Issuer issuer,
      RootKey root,
      Clock clock) {
    this.database = database;
    this.clients = clients;
    this.cookies = cookies;
    this.forms = forms;
    this.issuer = issuer;
    this.browsers = root.digester("front-channel browsers");
    this.clock = clock;
  }

  /**
   * Notes that the browser is taking this grant's code to the app. That replaces an earlier one.
   */
  public void expect(
      HttpServletRequest request, HttpServletResponse response, String clientId, UUID grantId) {
    if (pageOf(clientId).isEmpty()) {
      return;
    }
    cookies.write(response, COOKIE, "1");
    database.update(
        """
        insert into frontchannel_logouts (browser_digest, client_id, session_id, expires_at)
        select ?, client_id, session_id, ? from grants where id = ?
        on conflict (browser_digest, client_id) do update
          set session_id = excluded.session_id, expires_at = excluded.expires_at
        """,
        browsers.text(forms.browserId(request, response)),
        clock.instant().plus(KEPT),
        grantId);
  }

  /** The pages of the browser's apps whose session has ended. The caller must show them. */
  public List<String> takeDue(HttpServletRequest request, HttpServletResponse response) {
    if (cookies.read(request, COOKIE).isEmpty()) {
      return List.of();
    }
    Instant now = clock.instant();
    String browser = browsers.text(forms.browserId(request, response));
    // An impersonation lasts as long as the grant that has its id.
    return database
        .list(
            """
            update frontchannel_logouts set expires_at = least(expires_at, ?)
            where browser_digest = ? and client_id in (
              select client_id from frontchannel_logouts f where browser_digest = ? and expires_at > ?
                and not exists (select from sessions s where s.id = f.session_id and s.expires_at > ?)
                and not exists (select from grants g where g.id = f.session_id and g.ends_at > ?)
              order by expires_at desc limit ?)
            returning client_id, session_id
            """,
            row -> Map.entry(row.text("client_id"), row.id("session_id")),
            now.plus(REPEATED),
            browser,
            browser,
            now,
            now,
            now,
            MOST_FRAMES)
        .stream()
        .flatMap(
            app -> pageOf(app.getKey()).map(page -> withSession(page, app.getValue())).stream())
        .toList();
  }

  @Bean
  static Expiring expiringFrontChannelLogouts() {
    return new Expiring(List.of("frontchannel_logouts"));
  }

  private Optional<String> pageOf(String clientId) {
    return clients.find(clientId).map(Client::frontchannelLogoutUri);
  }

  private String withSession(String page, UUID sessionId) {
    return Urls.withQuery(
        page, new TreeMap<>(Map.of("iss", issuer.url(), "sid", sessionId.toString())));
  }
}
