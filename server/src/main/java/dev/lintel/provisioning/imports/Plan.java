package dev.lintel.provisioning.imports;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.api.Authority;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Secret;
import dev.lintel.directory.members.Member;
import dev.lintel.directory.members.MemberAccess;
import dev.lintel.directory.members.Members;
import dev.lintel.directory.users.ImportedAccounts;
import dev.lintel.directory.users.Names;
import dev.lintel.provisioning.invitations.Inviters;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Works out what some rows would change. A dry run stops there, so it cannot differ from the real
 * one.
 */
final class Plan {
  final List<Outcome> outcomes = new ArrayList<>();
  final List<Members.Change> changes = new ArrayList<>();
  final List<ImportedAccounts.Newcomer> accounts = new ArrayList<>();

  private final Authority by;
  private final Inviters.Right right;
  private final RoleNames roles;
  private final Instant now;
  private int vacancies;

  /** {@code by} is as it was when the file came, and {@code right} as it is now. */
  Plan(Authority by, Inviters.Right right, RoleNames roles, int vacancies, Instant now) {
    this.by = by;
    this.right = right;
    this.roles = roles;
    this.vacancies = vacancies;
    this.now = now;
  }

  /** Whether there is an account matters only to a row with a password hash. */
  void add(PersonRow person, @Nullable Member before, boolean hasAccount) {
    Outcome outcome = judge(person, before);
    if (person.passwordHash() != null
        && !List.of(Outcome.FAILED, Outcome.SKIPPED).contains(outcome.result())) {
      outcome = outcome.withAccount(hasAccount ? "existing" : "created");
      if (!hasAccount) {
        accounts.add(
            new ImportedAccounts.Newcomer(
                requireNonNull(person.email()),
                person.emailVerified(),
                person.givenName(),
                person.familyName(),
                new Secret(person.passwordHash())));
      }
    }
    outcomes.add(outcome);
  }

  private Outcome judge(PersonRow person, @Nullable Member before) {
    if (person.fault() != null) {
      return Outcome.of(person, Outcome.FAILED, person.fault());
    }
    String email = requireNonNull(person.email());
    Optional<String> undeliverable = before == null ? Names.fault(email) : Optional.empty();
    if (undeliverable.isPresent()) {
      return Outcome.of(
          person,
          Outcome.FAILED,
          "email " + Header.quoted(email) + " " + undeliverable.get() + ".");
    } else if (person.passwordHash() != null && !right.platform()) {
      return Outcome.of(person, Outcome.FAILED, "Whoever sent this is no longer a platform admin.");
    } else if (person.repeats() != null) {
      return Outcome.of(person, Outcome.SKIPPED, "It repeats row " + person.repeats() + ".");
    } else if (before != null && before.hasJoined()) {
      return Outcome.of(
          person,
          Outcome.UNCHANGED,
          "This person has joined, and an import changes nothing about them.");
    } else if (before != null && before.is(Member.CANCELLED)) {
      return Outcome.of(
          person, Outcome.SKIPPED, "This membership was cancelled. Only an invitation revives it.");
    }
    try {
      return Outcome.of(person, pending(person, before), null);
    } catch (Problem problem) {
      return Outcome.of(person, Outcome.FAILED, problem.detail());
    }
  }

  /** An empty cell leaves what a pending member has. */
  private String pending(PersonRow person, @Nullable Member before) {
    Member start =
        before == null
            ? Member.pending(person.label(), MemberAccess.of(MemberAccess.DEFAULT_ROLES), now)
            : before.as(before.userId(), before.label().updatedBy(person.label()));
    Member after =
        person.roles() == null
            ? start
            : start.with(start.access().withRoles(roles.read(person.roles())));
    if (after.equals(before)) {
      return Outcome.UNCHANGED;
    }
    Members.checkRanks(by, before, after);
    right.require(after.rank());
    after.access().requireFew();
    if (before == null && vacancies-- <= 0) {
      throw Members.full();
    }
    changes.add(new Members.Change(before, after));
    return before == null ? Outcome.CREATED : Outcome.UPDATED;
  }
}
