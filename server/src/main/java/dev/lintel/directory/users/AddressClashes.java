package dev.lintel.directory.users;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import dev.lintel.base.api.Concern;
import dev.lintel.base.db.Database;
import dev.lintel.base.jobs.Job;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;

/**
 * Reports accounts that have one address in different spellings. The first release made them, and
 * its nodes still can during an upgrade.
 */
@Component
final class AddressClashes implements Concern.Watch {
  private static final Logger LOG = LoggerFactory.getLogger(AddressClashes.class);
  private static final String ADVICE =
      "Each signs in with its own spelling. Give one of them another address, or delete it.";

  private record Holder(UUID id, String emailKey) {}

  private final Database database;
  private final Set<List<UUID>> logged = ConcurrentHashMap.newKeySet();

  AddressClashes(Database database) {
    this.database = database;
  }

  @Override
  public List<Concern> look(@Nullable UUID tenantId) {
    return tenantId == null ? find().stream().map(AddressClashes::concern).toList() : List.of();
  }

  @Bean
  Job addressClashesJob() {
    return new Job("address clashes", Duration.ofMinutes(10), this::log);
  }

  private void log() {
    for (List<Holder> clash : find()) {
      List<UUID> ids = clash.stream().map(Holder::id).toList();
      if (logged.add(ids)) {
        LOG.warn("The accounts {} clash: they have one address in two spellings. {}", ids, ADVICE);
      }
    }
  }

  /**
   * Every clash has at least one address with an encoded domain. In each clash the oldest account
   * comes first.
   */
  private List<List<Holder>> find() {
    List<String> spellings =
        database
            .list(
                "select email_key from users where email_key like '%@%xn--%'",
                row -> row.text("email_key"))
            .stream()
            .flatMap(key -> Names.spellings(key).stream())
            .toList();
    return database
        .list(
            "select id, email_key from users where email_key = any(?) order by created_at, id",
            row -> new Holder(row.id("id"), row.text("email_key")),
            spellings)
        .stream()
        .collect(groupingBy(holder -> Names.canonical(holder.emailKey()), TreeMap::new, toList()))
        .values()
        .stream()
        .filter(holders -> holders.size() > 1)
        .toList();
  }

  private static Concern concern(List<Holder> clash) {
    return new Concern(
        "address_clash",
        clash.stream().map(Holder::emailKey).collect(joining(" and "))
            + " are one address, but separate accounts. "
            + ADVICE,
        clash.get(clash.size() - 1).id().toString());
  }
}
