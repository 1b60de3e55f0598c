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
  View list(Desk desk) {
    Table table =
        Table.of(
            desk,
            desk.here(),
            Field.search("Start of a name or address"),
            Field.anyOf("status", "Status", "active", "pending", "suspended", "cancelled"));
    Function<JsonNode, Piece> mark =
        Marks.of(managed, "membership", table, member -> key(desk, member));
    return View.of(SECTION, SECTION)
        .action(true, Piece.button("Export CSV", desk.in("members.csv")))
        .action(
            desk.mayChange(), Piece.primary("Invite someone", desk.in("invitations", "-", "new")))
        .add(
            null,
            table
                .pieces(
                    "Person",
                    member -> Persons.cell(member, desk.in("members", member.path("user_id"))))
                .pieces(
                    "Roles",
                    member ->
                        List.of(
                            Piece.text(member.path("roles")),
                            Piece.aside(
                                String.join(
                                    ", ", member.path("profiles").findValuesAsString("name")))))
                .pieces(
                    "Status",
                    member -> List.of(Piece.badge(member.path("status")), mark.apply(member)))
                .empty("No one is a member yet. Invite someone, or import a spreadsheet."));
  }

  @GetMapping("/members.csv")
  View export(Desk desk) {
    return desk.download(desk.here(), Map.of());
  }

  @GetMapping("/members/{id}")
  View show(Desk desk, @PathVariable String id) {
    String here = desk.here();
    JsonNode member = desk.get(here);
    boolean editable = desk.mayChange() && !Values.is(member, "status", "cancelled");
    boolean joined = Values.is(member, "status", "active", "suspended");
    return tabs(desk, member, here)
        .action(
            editable && Values.is(member, "status", "suspended"),
            Piece.post("Reinstate", here + "/reinstate"))
        .action(
            editable && Values.is(member, "status", "active"),
            Piece.danger("Suspend", here + "/suspend"))
        .action(editable, Piece.danger("Remove", here + "/delete"))
        .add(
            null,
            new Facts()
                .add("Email", member.path("email"))
                .add("Roles", member.path("roles"))
                .add("Since", Piece.time(member.path("created_at")))
                .add(
                    "Account",
                    Piece.link("Open their account", Desk.route("users", id))
                        .when(desk.isStaff() && joined)))
        .add(
            "Profiles",
            Table.of(member.path("profiles"))
                .pieces(
                    "Name",
                    profile ->
                        List.of(Piece.text(profile.path("name")), Piece.aside(profile.path("key"))))
                .text("Roles", "roles")
                .badge("Status", "status")
                .actions(
                    editable,
                    profile ->
                        List.of(
                            Piece.button(
                                "Edit", here + Desk.route("profiles", profile.path("key"))),
                            Piece.danger(
                                "Remove",
                                here + Desk.route("profiles", profile.path("key"), "delete"))))
                .empty(
                    "None. Give profiles to someone who acts in several capacities, such as staff and parent."),
            Piece.button("Add a profile", here + "/profiles/-/new").when(editable))
        .add(
            "trail",
            "History",
            AuditPages.latest(desk, Map.of("user_id", id, "limit", "10")),
            Piece.button(
                "All records", Urls.withQuery(desk.in("audit-events"), Map.of("user_id", id))));
  }

  @Editable("/members/{id}/settings")
  View settings(Desk desk) {
    String route = desk.up(1);
    return forms.edit(
        desk,
        tabs(desk, desk.get(route), route),
        new Form(
            "Save",
            route,
            Choices.roles(desk).hint("They hold these in every profile."),
            Field.json("attributes", "Attributes")
                .hint("JSON that a role's condition sees as user.")),
        route);
  }

  @GetMapping("/members/{id}/explanation")
  View explain(Desk desk) {
    JsonNode member = desk.get(desk.up(1));
    View view = tabs(desk, member, desk.up(1));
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
    permission.suggestions.addAll(Matrix.of(desk).permissions());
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
        desk,
        view,
        form,
        body -> {
          JsonNode answer = desk.post(desk.here(), body);
          if (answer.has("decision")) {
            view.add(
                "Answer",
                new Facts()
                    .add(
                        "Decision",
                        Piece.badge(answer.path("decision").asBoolean() ? "allowed" : "refused"))
                    .add("Why", answer.at("/context/detail")));
          }
          view.add(
              "Their roles",
              Table.of(answer.path("roles"))
                  .text("Role", "role")
                  .column("Comes from", held -> Piece.text(origin(held)))
                  .pieces(
                      "Grants",
                      held -> held.path("permissions").valueStream().map(Piece::line).toList())
                  .empty("They hold none here."));
        });
  }

  @PostMapping("/members/{id}/reinstate")
  View reinstate(Desk desk) {
    desk.patch(desk.up(1), Map.of("status", "active"));
    return View.done(desk.up(1), "They can act here again.");
  }

  @Editable("/members/{id}/suspend")
  View suspend(Desk desk) {
    return forms.confirm(
        desk,
        below(desk, desk.up(1), "Suspend this member?")
            .lead(
                "They cannot act here until you reinstate them. Their roles are kept, but any open invitations and imports that they made are revoked."),
        "Suspend",
        desk.up(1),
        () -> {
          desk.patch(desk.up(1), Map.of("status", "suspended"));
          return View.done(desk.up(1), "The member is suspended.");
        });
  }

  @Editable("/members/{id}/delete")
  View remove(Desk desk) {
    return forms.confirm(
        desk,
        below(desk, desk.up(1), "Remove this member?")
            .lead(
                "Their tokens, profiles and assignments here end, and so do any open invitations and imports that they made. Their account stays, and only a new invitation brings them back."),
        "Remove the member",
        desk.up(1),
        () -> {
          desk.delete(desk.up(1));
          return View.done(desk.in("members"), "The member is removed.");
        });
  }

  View below(Desk desk, String route, String title) {
    JsonNode member = desk.get(route);
    return View.of(SECTION, title)
        .under(SECTION, desk.in("members"))
        .under(Persons.title(member), route)
        .managed(Marks.has(managed, "membership", key(desk, member)));
  }

  private View tabs(Desk desk, JsonNode member, String route) {
    return View.of(SECTION, Persons.title(member))
        .under(SECTION, desk.in("members"))
        .badge(Piece.badge(member.path("status")))
        .managed(Marks.has(managed, "membership", key(desk, member)))
        .tab(desk, "Overview", route)
        .tab(desk, "Roles", route + "/settings")
        .tab(desk, "Why can they do that?", route + "/explanation");
  }

  private static String key(Desk desk, JsonNode member) {
    return desk.tenant().orElseThrow().path("id").asString()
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
