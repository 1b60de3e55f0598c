package dev.lintel.directory.members;

import dev.lintel.base.api.Authority;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.Problem;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Accounts;
import java.util.Optional;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.springframework.stereotype.Service;

/** What an administrator may do to a membership without an invitation. */
@Service
public final class MemberChanges {
  private final Members members;
  private final Accounts accounts;
  private final Database database;

  MemberChanges(Members members, Accounts accounts, Database database) {
    this.members = members;
    this.accounts = accounts;
    this.database = database;
  }

  /** Makes the account with this id, or else with this address, an active member. */
  public Member add(
      Authority by, Optional<UUID> userId, Optional<String> email, MemberAccess access) {
    return database.transaction(
        () -> {
          Account account =
              userId
                  .or(() -> email.flatMap(accounts::findByName).map(Account::id))
                  .flatMap(accounts::lock)
                  .filter(found -> !found.isDeleted())
                  .orElseThrow(() -> Problem.notFound("user"));
          return members.admit(
              by,
              account,
              member -> {
                if (member.hasJoined()) {
                  throw Problem.conflict("already_member", "This person is a member already.");
                }
                return member.with(Member.ACTIVE).with(access);
              });
        });
  }

  /** Changes roles, attributes, profiles or status. */
  public Member change(Authority by, UUID userId, UnaryOperator<Member> edit) {
    return members.change(
        by,
        userId,
        before -> {
          Member after = edit.apply(before);
          if (before.is(Member.CANCELLED) && !before.equals(after)) {
            throw Problem.conflict(
                "cancelled", "This membership is cancelled. An invitation revives it.");
          } else if (!after.is(before.status())
              && !after.is(Member.CANCELLED)
              && !(before.hasJoined() && after.hasJoined())) {
            throw Problem.conflict(
                "not_accepted",
                "Only the person's acceptance ends the status pending, and only an invitation begins it.");
          }
          return after;
        });
  }
}
