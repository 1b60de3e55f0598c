package dev.lintel.ui.console;

import dev.lintel.base.api.LoginMethod;
import dev.lintel.base.api.Rank;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import tools.jackson.databind.JsonNode;

/** Fields that several forms have. */
final class Choices {
  private Choices() {}

  static Field overlap() {
    return Field.radios(
            "overlap",
            "The old secret works",
            List.of(
                Field.Option.of("1d", "For a day"),
                Field.Option.of("7d", "For a week"),
                new Field.Option("0s", "No longer", "For one that has leaked.")))
        .preset("1d");
  }

  static Field platformRole() {
    return Field.select(
        "platform_role",
        "Platform role",
        List.of(
            Field.Option.of("", "None"),
            Field.Option.of("auditor", "Auditor: reads everything"),
            Field.Option.of("support", "Support: also helps people to get in"),
            Field.Option.of("admin", "Admin: may do everything")));
  }

  static Field loginMethods(ConsoleRequest console) {
    Field field =
        Field.checks(
            "login_methods",
            "Ways to sign in",
            List.of(
                Field.Option.of(LoginMethod.PASSWORD.value(), "Password"),
                Field.Option.of(LoginMethod.PASSKEY.value(), "Passkey"),
                Field.Option.of(LoginMethod.EMAIL_CODE.value(), "Code by email"),
                Field.Option.of(LoginMethod.SMS_CODE.value(), "Code by text message")));

    return field
        .offering(
            console.all(console.in("providers")).stream()
                .map(
                    provider ->
                        Field.Option.of(
                            "provider:" + provider.path("key").asString(),
                            provider.path("name").asString()))
                .toList())
        .orDefault()
        .hint("With none ticked, all are allowed.");
  }

  /** Those of the tenant that is open, from the highest rank down. */
  static Field roles(ConsoleRequest console, String name, String label, Predicate<JsonNode> which) {
    return Field.checks(
        name,
        label,
        console.all(console.in("roles")).stream()
            .filter(which)
            .sorted(
                Comparator.comparing(
                    role -> Rank.highest(List.of(role.path("key").asString())),
                    Comparator.reverseOrder()))
            .map(role -> Field.Option.of(role.path("key").asString(), RolePages.name(role)))
            .toList());
  }

  /** Those that the reader may give. */
  static Field roles(ConsoleRequest console) {
    return roles(
        console, "roles", "Roles", role -> console.isOwner() || !Values.is(role, "key", "owner"));
  }
}
