package dev.lintel.directory.roles;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The definitions of the installation, or those of one tenant, each by its id and in that order.
 */
public record Layer(
    Map<String, Role> roles, Map<String, Entity> entities, Map<String, CustomField> customFields) {
  static final Layer EMPTY = of(List.of());

  static Layer of(List<Definition> definitions) {
    return new Layer(
        only(Role.class, definitions),
        only(Entity.class, definitions),
        only(CustomField.class, definitions));
  }

  Map<String, ? extends Definition> all(String kind) {
    return switch (kind) {
      case Role.KIND -> roles;
      case Entity.KIND -> entities;
      default -> customFields;
    };
  }

  private static <T extends Definition> Map<String, T> only(
      Class<T> type, List<Definition> definitions) {
    Map<String, T> byId = new TreeMap<>();
    definitions.stream()
        .filter(type::isInstance)
        .map(type::cast)
        .forEach(found -> byId.put(found.id(), found));
    return Collections.unmodifiableMap(byId);
  }
}
