package dev.lintel.ui.console;

import dev.lintel.base.input.Urls;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.provisioning.manifest.Managed;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import tools.jackson.databind.JsonNode;

/** A tenant's members, and why one may do something. */
@Controller
@RequestMapping(Routes.ADMIN + "/tenants/{t}")
@Allowed(Who.CONSOLE)
final class MemberPages {
  static final String SECTION = "Members";

  private final Forms forms;
  private final Managed managed;

  MemberPages(Forms forms, Managed managed) {
    this.forms = forms;
    this.managed = managed;
  }

  @GetMapping("/members")
  View list(ConsoleRequest console) {
    Table table =
        Table.of(
            console,
            console.here(),
            Field.search("Start of a name or address"),
            Field.anyOf("status", "Status", "active", "pending", "suspended", "cancelled"));
    Function<JsonNode, Inline> mark =
        ManifestBadges.of(managed, "membership", table, member -> key(console, member));
    return View.of(SECTION, SECTION)
        .action(true, Inline.button("Export CSV", console.in("members.csv")))
        .action(
            console.mayChange(),
            Inline.primary("Invite someone", console.in("invitations", "-", "new")))
        .add(
            null,
            table
                .pieces(
                    "Person",
                    member ->
                        PersonLabels.cell(member, console.in("members", member.path("user_id"))))
                .pieces(
                    "Roles",
                    member ->
                        List.of(
                            Inline.text(member.path("roles")),
                            Inline.aside(
                                String.join(
                                    ", ", member.path("profiles").findValuesAsString("name")))))
                .pieces(
                    "Status",
                    member -> List.of(Inline.badge(member.path("status")), mark.apply(member)))
                .empty("No one is a member yet. Invite someone, or import a spreadsheet."));
  }

  @GetMapping("/members.csv")
  View export(ConsoleRequest console) {
    return console.download(console.here(), Map.of());
  }

  @GetMapping("/members/{id}")
  View show(ConsoleRequest console, @PathVariable String id) {
    String here = console.here();
    JsonNode member = console.get(here);
    boolean editable = console.mayChange() && !Values.is(member, "status", "cancelled");
    boolean joined = Values.is(member, "status", "active", "suspended");
    return tabs(console, member, here)
        .action(
            editable && Values.is(member, "status", "suspended"),
            Inline.post("Reinstate", here + "/reinstate"))
        .action(
            editable && Values.is(member, "status", "active"),
            Inline.danger("Suspend", here + "/suspend"))
        .action(editable, Inline.danger("Remove", here + "/delete"))
        .add(
            null,
            new Facts()
                .add("Email", member.path("email"))
                .add("Roles", member.path("roles"))
                .add("Since", Inline.time(member.path("created_at")))
                .add(
                    "Account",
                    Inline.link("Open their account", ConsoleRequest.route("users", id))
                        .when(console.isStaff() && joined)))
        .add(
            "Profiles",
            Table.of(member.path("profiles"))
                .pieces(
                    "Name",
                    profile ->
                        List.of(
                            Inline.text(profile.path("name")), Inline.aside(profile.path("key"))))
                .text("Roles", "roles")
                .badge("Status", "status")
                .actions(
                    editable,
                    profile ->
                        List.of(
                            Inline.button(
                                "Edit",
                                here + ConsoleRequest.route("profiles", profile.path("key"))),
                            Inline.danger(
                                "Remove",
                                here
                                    + ConsoleRequest.route(
                                        "profiles", profile.path("key"), "delete"))))
                .empty(
                    "None. Give profiles to someone who acts in several capacities, such as staff and parent."),
            Inline.button("Add a profile", here + "/profiles/-/new").when(editable))
        .add(
            "trail",
            "History",
            AuditPages.latest(console, Map.of("user_id", id, "limit", "10")),
            Inline.button(
                "All records", Urls.withQuery(console.in("audit-events"), Map.of("user_id", id))));
  }

  @Editable("/members/{id}/settings")
  View settings(ConsoleRequest console) {
    String route = console.up(1);
    return forms.edit(
        console,
        tabs(console, console.get(route), route),
        new Form(
            "Save",
            route,
            Choices.roles(console).hint("They hold these in every profile."),
            Field.json("attributes", "Attributes")
                .hint("JSON that a role's condition sees as user.")),
        route);
  }

  @GetMapping("/members/{id}/explanation")
  View explain(ConsoleRequest console) {
    JsonNode member = console.get(console.up(1));
    View view = tabs(console, member, console.up(1));
    List<Field.Option> profiles =
        member
            .path("profiles")
            .valueStream()
            .map(
                profile ->
                    Field.Option.of(
                        profile.path("key").asString(), profile.path("name").asString()))
            .toList();
    Field permission =
        Field.text("permission", "Permission")
            .hint("Such as students.create or students.grades:read. Empty for all their roles.");
    permission.suggestions.addAll(PermissionMatrix.of(console).permissions());
    Form form =
        new Form("Explain", "", permission)
            .add(!profiles.isEmpty(), Field.select("profile", "Acting as", profiles))
            .add(
                true,
                Field.text("resource_id", "Resource's id")
                    .hint("For a role that is held for one resource."),
                Field.json("properties", "Resource's properties")
                    .hint("JSON, for a role with a condition."));
    return forms.ask(
        console,
        view,
        form,
        body -> {
          JsonNode answer = console.post(console.here(), body);
          if (answer.has("decision")) {
            view.add(
                "Answer",
                new Facts()
                    .add(
                        "Decision",
                        Inline.badge(answer.path("decision").asBoolean() ? "allowed" : "refused"))
                    .add("Why", answer.at("/context/detail")));
          }
          view.add(
              "Their roles",
              Table.of(answer.path("roles"))
                  .text("Role", "role")
                  .column("Comes from", held -> Inline.text(origin(held)))
                  .pieces(
                      "Grants",
                      held -> held.path("permissions").valueStream().map(Inline::line).toList())
                  .empty("They hold none here."));
        });
  }

  @PostMapping("/members/{id}/reinstate")
  View reinstate(ConsoleRequest console) {
    console.patch(console.up(1), Map.of("status", "active"));
    return View.done(console.up(1), "They can act here again.");
  }

  @Editable("/members/{id}/suspend")
  View suspend(ConsoleRequest console) {
    return forms.confirm(
        console,
        below(console, console.up(1), "Suspend this member?")
            .lead(
                "They cannot act here until you reinstate them. Their roles are kept, but any open invitations and imports that they made are revoked."),
        "Suspend",
        console.up(1),
        () -> {
          console.patch(console.up(1), Map.of("status", "suspended"));
          return View.done(console.up(1), "The member is suspended.");
        });
  }

  @Editable("/members/{id}/delete")
  View remove(ConsoleRequest console) {
    return forms.confirm(
        console,
        below(console, console.up(1), "Remove this member?")
            .lead(
                "Their tokens, profiles and assignments here end, and so do any open invitations and imports that they made. Their account stays, and only a new invitation brings them back."),
        "Remove the member",
        console.up(1),
        () -> {
          console.delete(console.up(1));
          return View.done(console.in("members"), "The member is removed.");
        });
  }

  View below(ConsoleRequest console, String route, String title) {
    JsonNode member = console.get(route);
    return View.of(SECTION, title)
        .under(SECTION, console.in("members"))
        .under(PersonLabels.title(member), route)
        .managed(ManifestBadges.has(managed, "membership", key(console, member)));
  }

  private View tabs(ConsoleRequest console, JsonNode member, String route) {
    return View.of(SECTION, PersonLabels.title(member))
        .under(SECTION, console.in("members"))
        .badge(Inline.badge(member.path("status")))
        .managed(ManifestBadges.has(managed, "membership", key(console, member)))
        .tab(console, "Overview", route)
        .tab(console, "Roles", route + "/settings")
        .tab(console, "Why can they do that?", route + "/explanation");
  }

  private static String key(ConsoleRequest console, JsonNode member) {
    return console.tenant().orElseThrow().path("id").asString()
        + "/"
        + member.path("user_id").asString();
  }

  private static String origin(JsonNode held) {
    String from = held.path("from").asString("");
    return switch (held.path("origin").asString()) {
      case "membership" -> "Their membership";
      case "profile" -> "The profile " + from;
      case "inherited" -> "Their membership in " + from;
      case "installation" -> "Their account, in every tenant";
      default -> from.isEmpty() ? "An assignment" : "An assignment for " + from;
    };
  }
}
