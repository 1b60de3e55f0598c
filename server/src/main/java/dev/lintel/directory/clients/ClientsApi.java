package dev.lintel.directory.clients;

import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Body;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.Patch;
import dev.lintel.base.api.Query;
import dev.lintel.base.input.Durations;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Secret;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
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

  private final Clients clients;
  private final ClientChanges changes;

  ClientsApi(Clients clients, ClientChanges changes) {
    this.clients = clients;
    this.changes = changes;
  }

  @GetMapping
  @Allowed(Who.PLATFORM_STAFF)
  Listing<Clients.Listed> list(Query<Clients.Filter> query, Paging paging) {
    return clients.page(query.read(), paging);
  }

  @PostMapping
  @Allowed(Who.PLATFORM_ADMIN)
  ResponseEntity<ClientChanges.Saved> create(Caller caller, Body<Registration> body) {
    Registration registration = body.readOver(Map.of("client_id", UUID.randomUUID()));
    return Answers.created(changes.create(registration, caller.actor()));
  }

  @GetMapping("/{id}")
  @Allowed(Who.PLATFORM_STAFF)
  Clients.Listed read(@PathVariable String id) {
    return clients.get(PathIds.clientId(id));
  }

  @PatchMapping("/{id}")
  @Allowed(Who.PLATFORM_ADMIN)
  ClientChanges.Saved change(Caller caller, @PathVariable String id, Patch<Registration> body) {
    return changes.change(PathIds.clientId(id), body::applyTo, caller.actor());
  }

  @DeleteMapping("/{id}")
  @Allowed(Who.PLATFORM_ADMIN)
  ResponseEntity<Void> delete(Caller caller, @PathVariable String id) {
    changes.delete(PathIds.clientId(id), caller.actor());
    return Answers.done();
  }

  @PostMapping("/{id}/secrets")
  @Allowed(Who.PLATFORM_ADMIN)
  ResponseEntity<ClientChanges.Saved> rotateSecret(
      Caller caller, @PathVariable String id, Body<Duration> body) {

    Secret secret = clients.rotateSecret(PathIds.clientId(id), body.read(), caller.actor());
    return Answers.created(new ClientChanges.Saved(read(id), secret.value()));
  }

  static Registration readRegistration(Fields fields) {
    return Registration.readWithOptionalSecret(fields);
  }

  static Duration readOverlap(Fields fields) {
    return fields.optional("overlap", Durations.between("0s", "30d")).orElse(OVERLAP);
  }
}
