package dev.lintel.provisioning.activation;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Body;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.Query;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.tenants.Tenants;
import java.time.Clock;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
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

  record NewCodes(int count, AccessCodeDefinition definition) {
    static NewCodes read(Fields fields) {
      return new NewCodes(
          fields.optional("count", Formats.number(1, MOST_IN_A_BATCH)).orElse(1),
          AccessCodeDefinition.read(fields));
    }
  }

  record Activation(String state, @JsonUnwrapped @Nullable Period period) {}

  record Period(
      String tenant,
      UUID uci,
      String plan,
      @Nullable String cohort,
      @Nullable String region,
      @Nullable String group,
      Instant startedAt,
      Instant endsAt) {}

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
  ResponseEntity<Listing<AccessCodes.AccessCode>> issue(Authority in, Body<NewCodes> body) {
    NewCodes request = body.read();
    return Answers.created(
        new Listing<>(codes.issue(in, request.count(), request.definition()), null));
  }

  @GetMapping(CODES)
  @Allowed(Who.TENANT_STAFF)
  Listing<AccessCodes.AccessCode> list(
      Authority in, Query<AccessCodes.Filter> query, Paging paging) {
    return codes.page(in.tenantId(), query.read(), paging);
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
  Activation state(Caller caller) {
    return activations.cycles(caller.self().userId(), caller.tenantId()).stream()
        .findFirst()
        .map(this::state)
        .orElse(new Activation("registered", null));
  }

  @PostMapping("/me/activation")
  @Allowed(Who.SELF)
  Activation redeem(Caller caller, Body<String> body) {
    String code = body.read();
    Caller.Self self = caller.self();
    String pinned = clients.find(self.clientId()).map(Client::tenant).orElse(null);
    return state(
        activations.redeem(
            new Activations.Attempt(
                self.userId(), self.signIn(), self.gesundheitsId(), self.deviceKey(), pinned),
            code));
  }

  private Activation state(Cycle cycle) {
    return new Activation(
        cycle.endsAt().isAfter(clock.instant()) ? "service_started" : "service_ended",
        new Period(
            tenants.get(cycle.tenantId()).slug(),
            cycle.id(),
            cycle.plan(),
            cycle.cohort(),
            cycle.region(),
            cycle.group(),
            cycle.startedAt(),
            cycle.endsAt()));
  }

  static String readCode(Fields fields) {
    return fields.required("code", text -> text);
  }
}
