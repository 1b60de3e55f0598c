package dev.lintel.protocol.authzen;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Body;
import dev.lintel.base.api.Confinement;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.FreeData;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.members.Member;
import dev.lintel.directory.members.Members;
import dev.lintel.directory.members.Membership;
import dev.lintel.directory.members.Memberships;
import dev.lintel.directory.roles.AccessModel;
import dev.lintel.directory.roles.AccessModels;
import dev.lintel.directory.roles.Conditions;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.TenantContext;
import dev.lintel.directory.tenants.Tenants;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** Tells a tenant's admins why a member may or may not do something. */
@RestController
final class ExplanationApi {
  /** Its {@code origin} is membership, profile, inherited, assignment or installation. */
  record Held(String role, String origin, @Nullable String from, List<String> permissions) {}

  /** It has a {@code decision} if a permission was asked about. */
  record Explanation(@JsonUnwrapped @Nullable Decision decision, List<Held> roles) {}

  record Request(
      Optional<String> permission,
      Optional<String> profile,
      Optional<String> resourceId,
      FreeData properties) {
    static Request read(Fields fields) {
      return new Request(
          fields.optional(
              "permission",
              Formats.matching(
                  "[\\w-]{1,63}\\.[\\w.:/-]{1,200}", "must be a name such as students.create")),
          fields.optional("profile", Formats.KEY),
          fields.optional("resource_id", Formats.NAME),
          fields.data("properties"));
    }
  }

  private final Members members;
  private final Memberships memberships;
  private final Tenants tenants;
  private final AccessModels accessModels;
  private final Clock clock;

  ExplanationApi(
      Members members,
      Memberships memberships,
      Tenants tenants,
      AccessModels accessModels,
      Clock clock) {
    this.members = members;
    this.memberships = memberships;
    this.tenants = tenants;
    this.accessModels = accessModels;
    this.clock = clock;
  }

  @PostMapping(Routes.API + "/tenants/{t}/members/{id}/explanation")
  @Allowed(Who.TENANT_STAFF)
  Explanation explain(Authority in, @PathVariable String id, Body<Request> body) {
    Request request = body.read();
    Member member =
        Formats.id(id)
            .flatMap(userId -> members.find(in.tenantId(), userId))
            .orElseThrow(() -> Problem.notFound("member"));
    Tenant tenant = tenants.get(in.tenantId());
    String profile = request.profile().orElse(null);
    if (profile == null
        && member.access().profiles().stream()
            .anyMatch(each -> each.status().equals(Member.ACTIVE))) {
      throw Problem.invalid("profile is needed, since this member always acts in one.");
    }
    Optional<Memberships.HeldRoles> heldRoles =
        member.is(Member.ACTIVE)
            ? memberships.heldRoles(
                member.userId(), new TenantContext(tenant.id(), profile), Confinement.NONE)
            : Optional.empty();
    if (heldRoles.isEmpty()) {
      return new Explanation(
          Decision.without(
              "not_a_member",
              "The account, the membership, the profile or the tenant is not active."),
          List.of());
    }
    AccessModel rules = accessModels.load(tenant.id());
    Subject subject = new Subject(member.userId().toString(), tenant, profile, heldRoles.get());
    return new Explanation(
        request
            .permission()
            .map(
                permission ->
                    new Evaluation(
                            rules,
                            subject,
                            question(permission, request, subject),
                            clock.instant(),
                            new Conditions())
                        .decide())
            .orElse(null),
        held(member, subject, rules));
  }

  private static Question question(String permission, Request request, Subject subject) {
    String[] parts = permission.split("\\.", 2);
    return new Question(
        "user",
        subject.id(),
        parts[1],
        parts[0],
        request.resourceId().orElse(null),
        null,
        subject.profile(),
        request.properties().tree(),
        FreeData.EMPTY.tree());
  }

  private List<Held> held(Member member, Subject subject, AccessModel rules) {
    List<Membership.Inherited> inherited =
        memberships.activeFor(member.userId(), requireNonNull(subject.tenant()).slug()).stream()
            .flatMap(membership -> membership.inherited().stream())
            .toList();
    List<String> everywhere = memberships.installationWideRoles(member.userId());
    List<Held> held = new ArrayList<>();
    for (String role : subject.heldRoles().roles()) {
      Optional<String> ancestor =
          inherited.stream()
              .filter(each -> each.role().equals(role))
              .map(Membership.Inherited::from)
              .findFirst();
      List<String> gives = gives(role, rules);
      if (member.access().roles().contains(role)) {
        held.add(new Held(role, "membership", null, gives));
      } else if (member.access().profiles().stream()
          .anyMatch(each -> each.key().equals(subject.profile()) && each.roles().contains(role))) {
        held.add(new Held(role, "profile", subject.profile(), gives));
      } else if (ancestor.isPresent()) {
        held.add(new Held(role, "inherited", ancestor.get(), gives));
      } else {
        held.add(
            new Held(role, everywhere.contains(role) ? "installation" : "assignment", null, gives));
      }
    }
    subject
        .heldRoles()
        .forResources()
        .forEach(
            each ->
                held.add(
                    new Held(
                        each.role(),
                        "assignment",
                        each.resourceType() + " " + each.resourceId(),
                        gives(each.role(), rules))));
    return held;
  }

  private static List<String> gives(String role, AccessModel rules) {
    return rules
        .grantsOf(List.of(role))
        .map(
            grant ->
                grant.permission() + (grant.condition() == null ? "" : " if " + grant.condition()))
        .distinct()
        .sorted()
        .toList();
  }
}
