package dev.lintel.directory.tenants;

import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.SignInStrength;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.db.Limits;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Actor;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.stereotype.Service;

/** Who may create and change a tenant, and in what. */
@Service
final class TenantChanges {
  private static final int FOUNDED_A_DAY = 10;

  private final Tenants tenants;
  private final Moves moves;
  private final TenantAuthorities authorities;
  private final Limits limits;
  private final ApplicationEventPublisher events;
  private final boolean founding;

  TenantChanges(
      Tenants tenants,
      Moves moves,
      TenantAuthorities authorities,
      Limits limits,
      ApplicationEventPublisher events,
      Settings settings) {
    this.tenants = tenants;
    this.moves = moves;
    this.authorities = authorities;
    this.limits = limits;
    this.events = events;
    this.founding = settings.get(Setting.TENANT_FOUNDING);
  }

  Tenant create(TenantEntry entry, Optional<String> owner, Actor actor) {
    return tenants.exclusively(
        () -> {
          if (tenants.load(entry.slug()).isPresent()) {
            throw Problem.conflict("slug_taken", "This slug is, or once was, another tenant's.");
          }
          Tenant tenant = tenants.save(entry, actor);
          owner.ifPresent(person -> events.publishEvent(new OwnerNamed(tenant, person, actor)));
          return tenant;
        });
  }

  /** By a person, who becomes its owner. */
  Tenant found(TenantEntry entry, Caller.Self founder) {
    UUID userId = founder.userId();
    founder.confinement().requireNone();
    if (!founding) {
      throw Problem.forbidden("Here only a platform admin may create a tenant.");
    } else if (entry.parent() != null
        || entry.status() != null
        || entry.details().memberLimit() != null) {
      throw Problem.forbidden(
          "Only a platform admin may set parent, status or member_limit of a new tenant.");
    }
    return tenants.exclusively(
        () -> {
          limits
              .count("tenants of " + userId, FOUNDED_A_DAY, Duration.ofDays(1))
              .enforce("A person can found " + FOUNDED_A_DAY + " tenants a day.");
          Tenant founded = create(entry, Optional.of(userId.toString()), Actor.user(userId));
          requireStillAdmitted(founded, founder.signIn());
          return founded;
        });
  }

  Tenant change(Authority by, Caller caller, UnaryOperator<TenantEntry> edit) {
    return tenants.exclusively(
        () -> {
          Tenant tenant = tenants.get(by.tenantId());
          TenantEntry before = tenant.entry();
          TenantEntry after = edit.apply(before);
          if (!after.slug().equals(before.slug())) {
            throw Problem.invalid("The slug cannot be changed: tokens and clients name it.");
          }
          if (!Objects.equals(after.status(), before.status())
              || !Objects.equals(after.details().memberLimit(), before.details().memberLimit())) {
            by.requirePlatform("set status or member_limit");
          }
          if (!after.details().inheritedRoles().equals(before.details().inheritedRoles())) {
            by.requireOwner("change inherited_roles");
          }
          if (!Objects.equals(after.parent(), before.parent()) && !by.platform()) {
            by.requireOwner("move a tenant");
            requireBothSides(tenant, after.parent(), caller);
          }
          Tenant saved = tenants.save(after, by.actor());
          if (caller.person() != null
              && !by.platform()
              && !saved.policy().equals(tenant.policy())) {
            requireStillAdmitted(saved, caller.self().signIn());
          }
          return saved;
        });
  }

  /**
   * The sign-in that saves a policy is its trial. A second factor can be set up on the next way in,
   * though not in a confined session.
   */
  private static void requireStillAdmitted(Tenant tenant, SignInStrength signIn) {
    if (!tenant.admits(signIn.withSecondFactor())) {
      throw Problem.conflict(
          "would_lock_out",
          "login_methods would lock you out, since you signed in by "
              + signIn.method()
              + ". Allow both ways for now, sign in the new way, and then remove the old one.");
    } else if (!tenant.admits(signIn) && signIn.confinement().isConfined()) {
      throw Problem.conflict(
          "would_lock_out",
          "require_second_factor could lock you out, since you cannot set one up after signing in by "
              + signIn.method()
              + ". Set one up in your account, and sign in with it first.");
    }
  }

  private void requireBothSides(Tenant tenant, @Nullable String parent, Caller caller) {
    String otherWay = " The owners can agree at /tenants/{t}/moves.";
    Tenant target =
        parent == null
            ? null
            : tenants
                .load(parent)
                .filter(found -> authorities.in(found, caller).isPresent())
                .orElseThrow(
                    () ->
                        new Problem(
                            404,
                            "not_found",
                            "There is no such parent within this token's tenant." + otherWay));
    if (!moves.parties(tenant, target).stream().allMatch(party -> moves.owns(caller, party))) {
      throw Problem.forbidden(
          "A move needs an owner of the tenant, of the parent it leaves and of the parent it joins."
              + otherWay);
    }
  }
}
