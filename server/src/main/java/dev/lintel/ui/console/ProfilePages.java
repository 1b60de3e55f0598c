package dev.lintel.ui.console;

import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import java.util.Map;
import java.util.function.Consumer;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * A member's profiles. The API takes them as one list, so each change reads and writes them all.
 */
@Controller
@RequestMapping(Routes.ADMIN + "/tenants/{t}/members/{id}/profiles")
@Allowed(Who.CONSOLE)
final class ProfilePages {
  private final MemberPages members;
  private final Forms forms;

  ProfilePages(MemberPages members, Forms forms) {
    this.members = members;
    this.forms = forms;
  }

  @Editable("/-/new")
  View create(ConsoleRequest console) {
    String route = console.up(3);
    return forms.run(
        console,
        members
            .below(console, route, "Add a profile")
            .lead("They choose one when they sign in, and get only its roles beside their own."),
        new Form(
            "Add the profile",
            route,
            Field.text("name", "Name").required(),
            Field.text("key", "Key").required().hint("Its name in tokens, such as staff."),
            Choices.roles(console)),
        body -> change(console, route, profiles -> profiles.add(body), "The profile is added."));
  }

  @Editable("/{key}")
  View edit(ConsoleRequest console, @PathVariable String key) {
    String route = console.up(2);
    return forms.edit(
        console,
        members.below(console, route, "The profile " + key),
        new Form(
            "Save",
            route,
            Field.text("name", "Name").required(),
            Choices.roles(console),
            Field.select("status", "Status", Field.Option.plain("active", "suspended"))),
        route,
        member -> profile(member.path("profiles"), key),
        (member, changes) -> {
          profile(member.path("profiles"), key).setAll(changes);
          return ((ObjectNode) member).retain("profiles");
        });
  }

  @Editable("/{key}/delete")
  View delete(ConsoleRequest console, @PathVariable String key) {
    String route = console.up(3);
    return forms.confirm(
        console,
        members
            .below(console, route, "Remove the profile " + key + "?")
            .lead("Its tokens stop working, and its assignments go with it."),
        "Remove the profile",
        route,
        () ->
            change(
                console,
                route,
                profiles -> profiles.removeIf(profile(profiles, key)::equals),
                "The profile is removed."));
  }

  private View change(
      ConsoleRequest console, String route, Consumer<ArrayNode> edit, String notice) {
    return forms.oneAtATime(
        console,
        route,
        () -> {
          ArrayNode profiles = (ArrayNode) console.get(route).path("profiles");
          edit.accept(profiles);
          console.patch(route, Map.of("profiles", profiles));
          return View.done(route, notice);
        });
  }

  private static ObjectNode profile(JsonNode profiles, String key) {
    return (ObjectNode)
        profiles
            .valueStream()
            .filter(profile -> Values.is(profile, "key", key))
            .findFirst()
            .orElseThrow(() -> Problem.notFound("profile"));
  }
}
