package dev.lintel.ui.console;

import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import java.util.List;
import java.util.Map;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import tools.jackson.databind.JsonNode;

/** Inviting people, and what became of it. */
@Controller
@RequestMapping(Routes.ADMIN + "/tenants/{t}/invitations")
@Allowed(Who.CONSOLE)
final class InvitationPages {
  private static final String SECTION = "Invitations";

  private final Forms forms;

  InvitationPages(Forms forms) {
    this.forms = forms;
  }

  @GetMapping
  View list(Desk desk) {
    return View.of(SECTION, SECTION)
        .action(desk.mayChange(), Piece.primary("Invite someone", desk.here() + "/-/new"))
        .add(
            null,
            Table.of(
                    desk,
                    desk.here(),
                    Field.search("Start of a name or address"),
                    Field.anyOf(
                        "status",
                        "Status",
                        "open",
                        "expired",
                        "accepted",
                        "declined",
                        "revoked",
                        "reset"))
                .pieces(
                    "Person",
                    invitation ->
                        Persons.cell(invitation, desk.in("members", invitation.path("user_id"))))
                .text("Roles", "roles")
                .pieces(
                    "Status",
                    invitation ->
                        List.of(
                            Piece.badge(invitation.path("status")),
                            Piece.badge(invitation.at("/delivery/state"))
                                .when(
                                    Values.is(
                                        invitation.path("delivery"), "state", "failed", "bounced")),
                            Piece.aside(invitation.at("/delivery/error"))))
                .time("Sent", "sent_at")
                .actions(
                    desk.mayChange(),
                    invitation ->
                        actions(
                            desk.here() + Desk.route(invitation.path("id")),
                            Values.is(invitation, "status", "open", "expired", "reset")))
                .empty(
                    "No one has been invited yet. An invitation is a mail with a link, and needs only an address."));
  }

  @Editable("/-/new")
  View invite(Desk desk) {
    return forms.run(
        desk,
        View.of(SECTION, "Invite someone")
            .under(SECTION, desk.up(2))
            .lead("They get a mail with a link, and become a member once they accept."),
        new Form(
            "Send the invitation",
            desk.up(2),
            Field.text("email", "Email address").required(),
            Field.text("given_name", "First name"),
            Field.text("family_name", "Last name"),
            Choices.roles(desk)
                .orDefault()
                .hint(
                    "With none ticked, someone who was imported keeps their roles, and anyone else becomes a member.")),
        body -> {
          JsonNode invitation = desk.post(desk.up(2), body);
          return View.done(
              desk.up(2),
              invitation.path("email").asString()
                  + " is invited. Roles: "
                  + Values.text(invitation.path("roles"))
                  + ".");
        });
  }

  @Editable("/imported")
  View inviteImported(Desk desk) {
    return forms.run(
        desk,
        View.of(SECTION, "Invite those who were imported?")
            .under(SECTION, desk.up(1))
            .lead("Up to 500 pending members who have had no invitation get a mail now."),
        new Form("Send the invitations", desk.up(1)),
        body -> {
          JsonNode round = desk.post(desk.here(), body);
          long sent =
              round
                  .path("items")
                  .valueStream()
                  .filter(item -> item.path("status").asInt() < 300)
                  .count();
          String refusal =
              round.path("items").findValuesAsString("detail").stream()
                  .findFirst()
                  .map(detail -> " " + detail)
                  .orElse("");
          return View.done(
              desk.up(1),
              "Invited: "
                  + sent
                  + ". Still to invite: "
                  + round.path("remaining").asInt()
                  + "."
                  + refusal);
        });
  }

  @PostMapping("/{id}/resend")
  View resend(Desk desk) {
    desk.post(desk.here(), Map.of());
    return View.done(desk.up(2), "It is sent again, with a new link.");
  }

  @Editable("/{id}")
  View correct(Desk desk) {
    return forms.edit(
        desk,
        View.of(SECTION, "Correct the address")
            .under(SECTION, desk.up(1))
            .lead("The link so far stops working, and a new one goes to this address."),
        new Form("Save and send", desk.up(1), Field.text("email", "Email address").required()),
        desk.here());
  }

  @Editable("/{id}/delete")
  View revoke(Desk desk) {
    return forms.confirm(
        desk,
        View.of(SECTION, "Revoke the invitation?")
            .under(SECTION, desk.up(2))
            .lead("The link for " + Persons.label(desk.get(desk.up(1))) + " stops working."),
        "Revoke the invitation",
        desk.up(2),
        () -> {
          desk.delete(desk.up(1));
          return View.done(desk.up(2), "The invitation is revoked.");
        });
  }

  private static List<Piece> actions(String route, boolean waiting) {
    return waiting
        ? List.of(
            Piece.post("Resend", route + "/resend"),
            Piece.button("Correct", route),
            Piece.danger("Revoke", route + "/delete"))
        : List.of();
  }
}
