package dev.lintel.ui.console;

import dev.lintel.base.input.Json;
import dev.lintel.base.input.Urls;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.provisioning.manifest.Managed;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The installation's presets, and a tenant's own roles. */
@Controller
@RequestMapping(Routes.ADMIN)
@Allowed(Who.CONSOLE)
final class RolePages {
  private static final String SECTION = "Roles";
  private static final String OTHERS = "other_permissions";
  private static final Map<String, String> RANKS =
      Map.of(
          "owner", "Administers the tenant, and appoints owners.",
          "admin", "Administers the tenant.",
          "member", "Belongs to it. Your apps decide what that allows.",
          "viewer", "Belongs to it, one rank below a member.");

  private final Forms forms;
  private final Managed managed;

  RolePages(Forms forms, Managed managed) {
    this.forms = forms;
    this.managed = managed;
  }

  static String name(JsonNode role) {
    String name = role.path("name").asString();
    return Values.is(role, "origin", "built_in")
        ? name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1)
        : name;
  }

  @GetMapping({"/roles", "/tenants/{t}/roles"})
  View list(ConsoleRequest console) {
    Table table = Table.of(console, console.here());
    Function<JsonNode, Inline> mark =
        ManifestBadges.of(managed, "role", table, role -> key(console, role));
    Predicate<JsonNode> rank = role -> Values.is(role, "origin", "built_in");
    return View.of(SECTION, SECTION)
        .lead(
            console.tenant().isPresent()
                ? "To see why someone may do something, open them under Members."
                : "Presets, which every tenant can assign and copy.")
        .action(console.mayChange(), Inline.primary("Create a role", console.here() + "/-/new"))
        .add(
            null,
            table
                .pieces(
                    "Name",
                    role ->
                        List.of(
                            rank.test(role)
                                ? Inline.text(name(role))
                                : Inline.link(
                                    name(role),
                                    console.here() + ConsoleRequest.route(role.path("key"))),
                            Inline.aside(role.path("key"))))
                .column(
                    "Allows",
                    role ->
                        Inline.text(
                            rank.test(role)
                                ? RANKS.getOrDefault(role.path("key").asString(), "")
                                : summary(role)))
                .pieces(
                    "Kind",
                    role ->
                        List.of(
                            Inline.badge(
                                role.path("origin")
                                    .asString("preset")
                                    .replace("built_in", "built in")
                                    .replace("tenant", "own")),
                            mark.apply(role)))
                .actions(
                    console.mayChange(),
                    role ->
                        List.of(
                            Inline.button(
                                    "Clone",
                                    Urls.withQuery(
                                        console.here() + "/-/new",
                                        Map.of("clone_of", role.path("key").asString())))
                                .when(!rank.test(role))))
                .empty(
                    "There is no preset yet. Create the roles that most tenants will need, such as teacher or accountant."));
  }

  @Editable({"/roles/-/new", "/tenants/{t}/roles/-/new"})
  View create(ConsoleRequest console) {
    String roles = console.in("roles");
    PermissionMatrix matrix = PermissionMatrix.of(console);
    Form form = form(console, matrix, "Create the role", "");
    form.fields.add(
        1,
        Field.text("key", "Key")
            .required()
            .hint("Its name in tokens, such as tutor. It can never change."));
    if (!console.isPost() && !console.parameter("clone_of").isEmpty()) {
      JsonNode original = console.get(roles + ConsoleRequest.route(console.parameter("clone_of")));
      form.fill(
          split(original, matrix)
              .put("name", "Copy of " + original.path("name").asString())
              .without("key"));
    }
    return forms.run(
        console,
        View.of(SECTION, "Create a role").under(SECTION, roles),
        form,
        body ->
            View.done(
                roles + ConsoleRequest.route(console.post(roles, join(body)).path("key")),
                "The role is created."));
  }

  @Editable({"/roles/{key}", "/tenants/{t}/roles/{key}"})
  View edit(ConsoleRequest console, @PathVariable String key) {
    JsonNode role = console.get(console.here());
    boolean own = !Values.is(role, "origin", "preset", "built_in");
    PermissionMatrix matrix = PermissionMatrix.of(console);
    Form form = form(console, matrix, "Save", key);
    form.readOnly = !own;
    View view =
        View.of(SECTION, name(role))
            .under(SECTION, console.up(1))
            .managed(own && ManifestBadges.has(managed, "role", key(console, role)))
            .action(
                console.mayChange(),
                Inline.button(
                    "Clone", Urls.withQuery(console.up(1) + "/-/new", Map.of("clone_of", key))))
            .action(
                console.mayChange() && own, Inline.danger("Delete", console.here() + "/delete"));
    return forms.edit(
        console,
        own
            ? view
            : view.lead("This is the installation's. Clone it to make one that you can change."),
        form,
        console.here(),
        stored -> split(stored, matrix),
        (stored, changes) ->
            join(split(stored, matrix).retain("permissions", OTHERS).setAll(changes)));
  }

  @Editable({"/roles/{key}/delete", "/tenants/{t}/roles/{key}/delete"})
  View delete(ConsoleRequest console) {
    return forms.confirm(
        console,
        View.of(SECTION, "Delete " + name(console.get(console.up(1))) + "?")
            .under(SECTION, console.up(2))
            .lead("Only a role that no one holds can be deleted."),
        "Delete the role",
        console.up(1),
        () -> {
          console.delete(console.up(1));
          return View.done(console.up(2), "The role is deleted.");
        });
  }

  private static Form form(
      ConsoleRequest console, PermissionMatrix matrix, String button, String ownKey) {
    Field boxes = new Field("matrix", "permissions", "Permissions");
    boxes.matrix = matrix;
    Field includes =
        Choices.roles(
            console,
            "includes",
            "Also has all that these have",
            role -> !Values.is(role, "origin", "built_in") && !Values.is(role, "key", ownKey));
    boolean catalogued = !matrix.entities().isEmpty();
    return new Form(button, console.in("roles"), Field.text("name", "Name").required())
        .add(catalogued, boxes)
        .add(
            true,
            Field.lines(OTHERS, catalogued ? "Other permissions" : "Permissions")
                .hint(
                    catalogued
                        ? "Those outside the catalogue, one on each line."
                        : "One on each line, such as students.create. Declare entities in the manifest to get boxes to tick."))
        .add(!includes.options.isEmpty(), includes)
        .add(
            true,
            Field.json("grants", "Under a condition")
                .hint(
                    "JSON, such as [{\"permissions\": [\"students.grades:write\"], \"condition\": \"resource.class_id in user.class_ids\"}]."))
        .add(
            console.tenant().isEmpty(),
            Field.flag("default_at_registration", "Give it to everyone who registers"));
  }

  /** Splits the API's one list of permissions into the form's checkboxes and the rest. */
  private static ObjectNode split(JsonNode role, PermissionMatrix matrix) {
    ObjectNode parts = (ObjectNode) role.deepCopy();
    Set<String> known = Set.copyOf(matrix.permissions());
    Map<Boolean, List<String>> byPlace =
        Values.texts(role.path("permissions")).stream()
            .collect(Collectors.partitioningBy(known::contains));
    return parts
        .set("permissions", Json.MAPPER.valueToTree(byPlace.get(true)))
        .set(OTHERS, Json.MAPPER.valueToTree(byPlace.get(false)));
  }

  private static ObjectNode join(ObjectNode parts) {
    List<String> all =
        Stream.of("permissions", OTHERS)
            .flatMap(name -> Values.texts(parts.path(name)).stream())
            .toList();
    return parts.set("permissions", Json.MAPPER.valueToTree(all)).without(OTHERS);
  }

  private static String summary(JsonNode role) {
    List<String> all = new ArrayList<>(Values.texts(role.path("permissions")));
    role.path("includes").forEach(included -> all.add("all of " + included.asString()));
    role.path("grants")
        .forEach(grant -> all.add(Values.text(grant.path("permissions")) + " under a condition"));
    return all.size() <= 4
        ? String.join(", ", all)
        : String.join(", ", all.subList(0, 3)) + " and " + (all.size() - 3) + " more";
  }

  private static String key(ConsoleRequest console, JsonNode role) {
    return role.path("key").asString()
        + (Values.is(role, "origin", "tenant") ? " of " + console.slug() : "");
  }
}
