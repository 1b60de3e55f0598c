package dev.lintel.directory.users;

import dev.lintel.base.api.Caller;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Where;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.stereotype.Service;

/** Accounts as the platform's staff name and search them. */
@Service
public final class Directory {
  /** Each word of a {@code search} must begin one of the names, the address or the number. */
  public record Filter(
      List<String> search,
      Optional<String> email,
      Optional<String> status,
      Optional<String> platformRole) {
    public static Filter read(Fields fields) {
      return new Filter(
          fields.optional("q", Names::searchWords).orElse(List.of()),
          fields.optional("email", Formats.line(Names.MAX_LENGTH)),
          fields.optional("status", Account.STATUS),
          fields.optional("platform_role", Formats.PLATFORM_ROLE));
    }
  }

  private final Accounts accounts;
  private final Database database;

  Directory(Accounts accounts, Database database) {
    this.accounts = accounts;
    this.database = database;
  }

  /** By the id in a request. A deleted one is refused like one that never was. */
  public Account named(String id) {
    return Formats.id(id)
        .flatMap(accounts::find)
        .filter(account -> !account.isDeleted())
        .orElseThrow(() -> Problem.notFound("user"));
  }

  /** Like {@link #named}, but only a platform admin gets an account of the platform's staff. */
  public Account inCareOf(Caller caller, String id) {
    Account account = named(id);
    if (account.person().platformRole() != null && !caller.isPlatformAdmin()) {
      throw Problem.forbidden("Only a platform admin may do this to platform staff.");
    }
    return account;
  }

  /**
   * Adds those words of a search that have several spellings, which only an address has, to the
   * conditions on {@code email_key}. Returns the other words.
   */
  public static List<String> afterAddresses(Where where, List<String> words) {
    List<String> others = new ArrayList<>();
    for (String word : words) {
      List<String> spellings = Names.spellings(word);
      if (spellings.size() > 1) {
        where.and("(starts_with(email_key, ?) or email_key = any(?))", word, spellings);
      } else {
        others.add(word);
      }
    }
    return others;
  }

  public List<Account> search(Filter filter, Optional<UUID> after, int limit) {
    Where where = new Where().and("status <> 'deleted'");
    return where
        .andEachBegins(
            afterAddresses(where, filter.search()),
            "email_key",
            "username_key",
            "phone_key",
            "given_key",
            "family_key")
        .andIfPresent("email_key = any(?)", filter.email().map(Names::spellings))
        .andIfPresent("status = ?", filter.status())
        .andIfPresent("platform_role = ?", filter.platformRole())
        .andIfPresent("id > ?", after)
        .list(database, Accounts.SELECT, "id", limit, Accounts::account);
  }
}
