package dev.lintel.ui.console;

import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** How the console shows a person's name. */
final class PersonLabels {
  private PersonLabels() {}

  /** Of a user, a member or an invitation. */
  static String label(JsonNode person) {
    return Stream.of(
            person.path("email").asString(""),
            person.path("username").asString(""),
            person.path("phone_number").asString(""),
            name(person))
        .filter(text -> !text.isEmpty())
        .findFirst()
        .orElse("No name");
  }

  static String title(JsonNode person) {
    return name(person).isEmpty() ? label(person) : name(person);
  }

  /** Their name as a link, and below it what they sign in with. */
  static List<Inline> cell(JsonNode person, String route) {
    return List.of(
        Inline.link(title(person), route),
        Inline.aside(label(person)).when(!label(person).equals(title(person))));
  }

  static String idOf(ConsoleRequest console, String emailOrId) {
    if (Formats.id(emailOrId).isPresent()) {
      return emailOrId;
    }
    JsonNode id =
        emailOrId.isEmpty()
            ? Json.MAPPER.missingNode()
            : console.get("/users", Map.of("email", emailOrId)).at("/items/0/id");
    if (id.isMissingNode()) {
      throw Problem.invalid("user_id must be the email address or id of an account.");
    }
    return id.asString();
  }

  private static String name(JsonNode person) {
    return (person.path("given_name").asString("") + " " + person.path("family_name").asString(""))
        .strip();
  }
}
