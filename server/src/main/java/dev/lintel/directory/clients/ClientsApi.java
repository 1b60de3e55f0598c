package dev.lintel.directory.clients;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.JsonBody;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.Query;
import dev.lintel.base.db.Where;
import dev.lintel.base.input.Durations;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Secret;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.roles.PlatformAdmins;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** Clients in the API. A service account is a client with the grant {@code client_credentials}. */
@RestController
@RequestMapping(Routes.API + "/clients")
final class ClientsApi {
  private static final Duration OVERLAP = Duration.ofDays(1);

  /** It has a secret only in the answer that made it. */
  record View(@JsonUnwrapped Clients.Listed listed, @Nullable String clientSecret) {
    @Override
    public String toString() {
      return "View";
    }
  }

  private final Clients clients;
  private final PlatformAdmins admins;

  ClientsApi(Clients clients, PlatformAdmins admins) {
    this.clients = clients;
    this.admins = admins;
  }

  @GetMapping
  @Allowed(Who.PLATFORM_STAFF)
  Listing<Clients.Listed> list(Query query, Paging paging) {
    Where where =
        query.read(
            fields ->
                new Where()
                    .andContains(
                        "(client_id || ' ' || (metadata ->> 'client_name'))",
                        fields.optional("q", Formats.NAME))
                    .andIfPresent(
                        "metadata ->> 'tenant' = ?", fields.optional("tenant", Formats.KEY))
                    .andIfPresent(
                        "metadata -> 'grant_types' @> to_jsonb(?::text)",
                        fields.optional("grant_type", Formats.oneOf(Client.GRANT_TYPES)))
                    .andIfPresent("status = ?", fields.optional("status", Registration.STATUS))
                    .andIfPresent("client_id > ?", paging.after(id -> id)));
    return paging.page(
        clients.list(where, paging.rowsNeeded()).stream(), listed -> listed.client().clientId());
  }

  @PostMapping
  @Allowed(Who.PLATFORM_ADMIN)
  ResponseEntity<View> create(Caller caller, JsonBody body) {
    Registration registration =
        body.over(Map.of("client_id", UUID.randomUUID()))
            .read(Registration::readWithOptionalSecret);
    String id = registration.client().clientId();
    if (!id.matches("[^/\\\\;%]+") || id.matches("\\.\\.?")) {
      throw Problem.invalid("client_id must be fit for a path, and so have none of / \\ ; %.");
    }
    return admins.keepingOne(
        () -> {
          if (clients.load(id).isPresent()) {
            throw Problem.conflict("already_exists", "A client has this client_id.");
          }
          return Answers.created(save(registration, true, caller));
        });
  }

  @GetMapping("/{id}")
  @Allowed(Who.PLATFORM_STAFF)
  Clients.Listed read(@PathVariable String id) {
    return clients.load(id).orElseThrow(() -> Problem.notFound("client"));
  }

  @PatchMapping("/{id}")
  @Allowed(Who.PLATFORM_ADMIN)
  View change(Caller caller, @PathVariable String id, JsonBody body) {
    return admins.keepingOne(
        () -> {
          Client before = read(id).client();
          Registration registration = body.over(before).read(Registration::readWithOptionalSecret);
          if (!registration.client().clientId().equals(id)) {
            throw Problem.invalid("The client_id cannot be changed.");
          }
          return save(registration, !before.hasSecret(), caller);
        });
  }

  @DeleteMapping("/{id}")
  @Allowed(Who.PLATFORM_ADMIN)
  ResponseEntity<Void> delete(Caller caller, @PathVariable String id) {
    admins.keepingOne(() -> clients.delete(id, caller.actor()));
    return Answers.done();
  }

  @PostMapping("/{id}/secrets")
  @Allowed(Who.PLATFORM_ADMIN)
  ResponseEntity<View> rotateSecret(Caller caller, @PathVariable String id, JsonBody body) {
    Duration overlap =
        body.read(
            fields -> fields.optional("overlap", Durations.between("0s", "30d")).orElse(OVERLAP));
    Secret secret = clients.rotateSecret(id, overlap, caller.actor());
    return Answers.created(new View(read(id), secret.value()));
  }

  private View save(Registration registration, boolean hasNoSecret, Caller caller) {
    Client client = registration.client();
    Secret made =
        hasNoSecret && client.hasSecret() && registration.secret() == null
            ? Clients.newSecret()
            : null;
    clients.save(
        made == null ? registration : new Registration(client, made, registration.status()),
        caller.actor());
    return new View(read(client.clientId()), made == null ? null : made.value());
  }
}
