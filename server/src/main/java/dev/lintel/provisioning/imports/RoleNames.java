package dev.lintel.provisioning.imports;

import dev.lintel.base.api.Rank;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Spelling;
import dev.lintel.directory.roles.AccessModel;
import dev.lintel.directory.roles.Role;
import dev.lintel.directory.users.Names;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Reads a cell of roles, which people write by key or by name, and separate in many ways. */
final class RoleNames {
  private final Map<String, Set<String>> keysByName = new HashMap<>();
  private final List<String> keys;

  RoleNames(AccessModel rules) {
    List<Role> roles = rules.roles().toList();
    keys = Stream.concat(Rank.ROLES.stream(), roles.stream().map(Role::key)).toList();
    roles.forEach(
        role ->
            keysByName
                .computeIfAbsent(Names.key(role.name()), name -> new TreeSet<>())
                .add(role.key()));
    keys.forEach(key -> keysByName.computeIfAbsent(key, name -> new TreeSet<>()).add(key));
  }

  List<String> read(String cell) {
    List<String> roles =
        split(cell, "[,;|]")
            .flatMap(piece -> split(piece, "\\s+"))
            .map(this::key)
            .distinct()
            .toList();
    if (roles.isEmpty()) {
      throw Problem.invalid("roles " + Header.quoted(cell) + " names no role.");
    }
    return roles;
  }

  private Stream<String> split(String text, String separator) {
    return keysByName.containsKey(Names.key(text))
        ? Stream.of(text)
        : Stream.of(text.split(separator)).map(String::strip).filter(piece -> !piece.isEmpty());
  }

  /**
   * Only a key that is written exactly wins over a name: "Owner" may be the tenant's word for a
   * landlord.
   */
  private String key(String name) {
    Set<String> found =
        keys.contains(name) ? Set.of(name) : keysByName.getOrDefault(Names.key(name), Set.of());
    if (found.size() != 1) {
      throw Problem.invalid(
          found.isEmpty()
              ? "There is no role " + Header.quoted(name) + "." + Spelling.suggestion(name, keys)
              : "The role "
                  + Header.quoted(name)
                  + " could be "
                  + String.join(" or ", found)
                  + ". Write its key.");
    }
    return found.iterator().next();
  }
}
