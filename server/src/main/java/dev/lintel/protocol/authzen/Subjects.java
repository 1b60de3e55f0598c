package dev.lintel.protocol.authzen;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.api.Caller;
import dev.lintel.base.api.Confinement;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.FreeData;
import dev.lintel.base.input.Problem;
import dev.lintel.directory.members.Memberships;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.TenantContext;
import dev.lintel.directory.tenants.Tenants;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Finds whom a question is about, if the caller may ask it. */
@Component
final class Subjects {
  private final Memberships memberships;
  private final Tenants tenants;

  Subjects(Memberships memberships, Tenants tenants) {
    this.memberships = memberships;
    this.tenants = tenants;
  }

  /** Empty if they cannot act there, for whichever reason. */
  Optional<Subject> of(Question question, Caller caller) {
    Optional<Tenant> own = tenant(caller);
    boolean elsewhere =
        question.tenant() != null
            && own.filter(
                    tenant ->
                        tenant.slug().equals(question.tenant())
                            || tenant.id().toString().equals(question.tenant()))
                .isEmpty();
    boolean aboutClient = List.of("client", "service").contains(question.subjectType());
    if (caller.person() != null || aboutClient) {
      boolean self =
          aboutClient == (caller.person() == null)
              && question.subjectId().equals(caller.actor().id());
      if (!self
          || elsewhere
          || (question.profile() != null && !question.profile().equals(caller.profile()))) {
        throw Problem.forbidden(
            "This token may ask only about its own holder, in its own tenant and profile.");
      }
      return self(caller);
    } else if (caller.tenantId() != null && elsewhere) {
      throw Problem.forbidden("This client may ask only about its own tenant.");
    }
    Optional<Tenant> tenant =
        question.tenant() == null ? own : tenants.findActive(question.tenant());
    boolean outsideAny =
        question.tenant() == null && caller.tenantId() == null && question.profile() == null;
    return tenant.isEmpty() && !outsideAny
        ? Optional.empty()
        : Formats.id(question.subjectId())
            .flatMap(id -> person(id, tenant.orElse(null), question.profile(), Confinement.NONE));
  }

  Optional<Subject> self(Caller caller) {
    Tenant tenant = tenant(caller).orElse(null);
    if (tenant == null && caller.tenantId() != null) {
      return Optional.empty();
    }
    return caller.person() != null
        ? person(caller.self().userId(), tenant, caller.profile(), caller.self().confinement())
        : Optional.of(
            new Subject(
                requireNonNull(caller.actor().id()),
                tenant,
                null,
                new Memberships.HeldRoles(caller.roles(), List.of(), FreeData.EMPTY)));
  }

  private Optional<Subject> person(
      UUID id, @Nullable Tenant tenant, @Nullable String profile, Confinement confinement) {
    return memberships
        .heldRoles(
            id,
            tenant == null ? TenantContext.NONE : new TenantContext(tenant.id(), profile),
            confinement)
        .map(heldRoles -> new Subject(id.toString(), tenant, profile, heldRoles));
  }

  private Optional<Tenant> tenant(Caller caller) {
    return Optional.ofNullable(caller.tenantId()).map(UUID::toString).flatMap(tenants::findActive);
  }
}
