package dev.lintel.protocol.authzen;

import dev.lintel.base.api.Caller;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.members.Membership;
import dev.lintel.directory.members.Memberships;
import dev.lintel.directory.roles.AccessModel;
import dev.lintel.directory.roles.AccessModels;
import dev.lintel.directory.roles.Permission;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/**
 * All that a person may do in their token's tenant and profile, for an app to lay out its screens
 * by.
 */
@RestController
final class PermissionsApi {
  /** {@code fields} has what the plain permissions give, by entity. */
  record Compiled(
      @Nullable String tenant,
      @Nullable String activeProfile,
      List<String> roles,
      List<Membership.Inherited> inherited,
      List<String> permissions,
      Map<String, AccessModel.FieldAccess> fields,
      List<Limited> limited) {}

  private static final int MOST_LIMITED = 5000;

  /**
   * What holds only under a condition, for one resource, or with groups that it {@code requires}
   * and that hold so.
   */
  record Limited(
      String permission,
      String role,
      @Nullable String condition,
      @Nullable String resourceType,
      @Nullable String resourceId,
      @Nullable List<String> requires) {}

  private final Subjects subjects;
  private final Memberships memberships;
  private final AccessModels accessModels;

  PermissionsApi(Subjects subjects, Memberships memberships, AccessModels accessModels) {
    this.subjects = subjects;
    this.memberships = memberships;
    this.accessModels = accessModels;
  }

  @GetMapping(Routes.API + "/me/permissions")
  @Allowed(Who.SELF)
  Compiled permissions(Caller caller) {
    Subject subject =
        subjects
            .self(caller)
            .orElseThrow(() -> Problem.forbidden("The person can no longer act in this tenant."));
    AccessModel rules = accessModels.of(subject.tenantId());
    String slug = subject.tenant() == null ? null : subject.tenant().slug();
    List<String> roles = subject.heldRoles().roles();
    List<String> permissions = rules.permissionsOf(roles);

    Map<String, AccessModel.FieldAccess> fields = new TreeMap<>();
    permissions.stream()
        .map(Permission::entity)
        .distinct()
        .forEach(entity -> fields.put(entity, rules.fields(entity, permissions)));
    fields.values().removeIf(access -> access.readableFields().isEmpty());

    List<Membership.Inherited> inherited =
        slug == null
            ? List.of()
            : memberships.activeFor(caller.self().userId(), slug).stream()
                .flatMap(membership -> membership.inherited().stream())
                .toList();
    return new Compiled(
        slug,
        subject.profile(),
        roles,
        inherited,
        permissions,
        fields,
        limited(rules, subject.heldRoles(), Set.copyOf(permissions)));
  }

  private static List<Limited> limited(
      AccessModel rules, Memberships.HeldRoles heldRoles, Set<String> plain) {
    List<AccessModel.Grant> held =
        rules
            .grantsOf(heldRoles.roles())
            .filter(grant -> !plain.contains(grant.permission()))
            .toList();
    Stream<Limited> conditional =
        held.stream()
            .filter(grant -> grant.condition() != null)
            .map(
                grant ->
                    new Limited(
                        grant.permission(), grant.role(), grant.condition(), null, null, null));
    Stream<Limited> forResources =
        heldRoles.forResources().stream()
            .flatMap(
                assignment ->
                    rules
                        .grantsOf(List.of(assignment.role()))
                        .filter(
                            grant ->
                                !plain.contains(grant.permission())
                                    && grant
                                        .permission()
                                        .startsWith(assignment.resourceType() + "."))
                        .map(
                            grant ->
                                new Limited(
                                    grant.permission(),
                                    grant.role(),
                                    grant.condition(),
                                    assignment.resourceType(),
                                    assignment.resourceId(),
                                    null)));
    List<Limited> limited =
        new ArrayList<>(
            Stream.concat(conditional, forResources).distinct().limit(MOST_LIMITED).toList());
    Set<String> possible = limited.stream().map(Limited::permission).collect(Collectors.toSet());
    for (AccessModel.Grant grant : held) {
      List<String> missing =
          rules.requiredFor(grant.permission()).stream()
              .filter(group -> !plain.contains(group))
              .toList();
      if (grant.condition() == null && !missing.isEmpty() && possible.containsAll(missing)) {
        limited.add(new Limited(grant.permission(), grant.role(), null, null, null, missing));
      }
    }
    return limited;
  }
}
