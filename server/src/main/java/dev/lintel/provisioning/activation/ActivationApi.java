package dev.lintel.provisioning.activation;

import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.JsonBody;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.Query;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.tenants.Tenants;
import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** Issuing access codes, and redeeming one. */
@RestController
@RequestMapping(Routes.API)
final class ActivationApi {
  private static final String CODES = "/tenants/{t}/access-codes";
  private static final int MOST_IN_A_BATCH = 10_000;

  private final AccessCodes codes;
  private final Activations activations;
  private final Tenants tenants;
  private final Clients clients;
  private final Clock clock;

  ActivationApi(
      AccessCodes codes, Activations activations, Tenants tenants, Clients clients, Clock clock) {
    this.codes = codes;
    this.activations = activations;
    this.tenants = tenants;
    this.clients = clients;
    this.clock = clock;
  }

  @PostMapping(CODES)
  @Allowed(Who.TENANT_ADMIN)
  ResponseEntity<Listing<AccessCodes.AccessCode>> issue(Authority in, JsonBody body) {
    record Request(int count, AccessCodeDefinition definition) {}
    Request request =
        body.read(
            fields ->
                new Request(
                    fields.optional("count", Formats.number(1, MOST_IN_A_BATCH)).orElse(1),
                    AccessCodeDefinition.read(fields)));
    return Answers.created(
        new Listing<>(codes.issue(in, request.count(), request.definition()), null));
  }

  @GetMapping(CODES)
  @Allowed(Who.TENANT_STAFF)
  Listing<AccessCodes.AccessCode> list(Authority in, Query query, Paging paging) {
    return codes.page(in.tenantId(), query.read(AccessCodes.Filter::read), paging);
  }

  /** The id is a code's or a batch's. */
  @DeleteMapping(CODES + "/{id}")
  @Allowed(Who.TENANT_ADMIN)
  ResponseEntity<Void> revoke(Authority in, @PathVariable String id) {
    codes.revoke(in, Formats.id(id).orElseThrow(() -> Problem.notFound("access code or batch")));
    return Answers.done();
  }

  /** In the token's tenant. For a token without one, the cycle that ends last. */
  @GetMapping("/me/activation")
  @Allowed(Who.SELF)
  Map<String, Object> state(Caller caller) {
    return activations.cycles(caller.self().userId(), caller.tenantId()).stream()
        .findFirst()
        .map(this::state)
        .orElse(Map.of("state", "registered"));
  }

  @PostMapping("/me/activation")
  @Allowed(Who.SELF)
  Map<String, Object> redeem(Caller caller, JsonBody body) {
    String code = body.read(fields -> fields.required("code", text -> text));
    Caller.Self self = caller.self();
    String pinned = clients.find(self.clientId()).map(Client::tenant).orElse(null);
    return state(
        activations.redeem(
            new Activations.Attempt(
                self.userId(), self.signIn(), self.gesundheitsId(), self.deviceKey(), pinned),
            code));
  }

  private Map<String, Object> state(Cycle cycle) {
    Map<String, Object> state = new LinkedHashMap<>();
    state.put(
        "state", cycle.endsAt().isAfter(clock.instant()) ? "service_started" : "service_ended");
    state.put("tenant", tenants.get(cycle.tenantId()).slug());
    state.putAll(cycle.claims());
    Optional.ofNullable(cycle.group()).ifPresent(group -> state.put("group", group));
    state.put("started_at", cycle.startedAt());
    state.put("ends_at", cycle.endsAt());
    return state;
  }
}
