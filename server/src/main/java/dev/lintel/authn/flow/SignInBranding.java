package dev.lintel.authn.flow;

import dev.lintel.base.web.Brand;
import dev.lintel.base.web.Texts;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.directory.users.Person;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** In whose name and in which language the pages and mails of a sign-in are. */
@Component
public final class SignInBranding {
  private final Clients clients;
  private final Tenants tenants;
  private final Texts texts;

  SignInBranding(Clients clients, Tenants tenants, Texts texts) {
    this.clients = clients;
    this.tenants = tenants;
    this.texts = texts;
  }

  /** The tenant that the client is pinned to or asked for, if any. */
  public @Nullable Brand sender(Flow flow) {
    return clients
        .find(flow.request().clientId())
        .map(Client::tenant)
        .or(() -> Optional.ofNullable(flow.request().parameters().tenant()))
        .flatMap(tenants::findActive)
        .map(Tenant::brand)
        .orElse(null);
  }

  /** The person's own language, and after it that of the page. */
  public String languages(HttpServletRequest request, Flow flow, @Nullable Person person) {
    String page = texts.choose(flow.request().callback().locales(), request).toLanguageTag();
    return person == null ? page : person.languages() + " " + page;
  }
}
