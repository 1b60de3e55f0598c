package dev.lintel.ui.console;

import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import java.util.List;
import java.util.Map;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import tools.jackson.databind.JsonNode;

/** How things stand, and what needs attention. */
@Controller
@RequestMapping(Routes.ADMIN)
@Allowed(Who.CONSOLE)
final class OverviewPages {
  @GetMapping({"", "/", "/tenants/{t}"})
  View overview(Desk desk) {
    View view =
        View.of(
            "Overview",
            desk.tenant().map(tenant -> tenant.path("name").asString()).orElse("Overview"));
    desk.tenant()
        .filter(tenant -> !Values.is(tenant, "status", "active"))
        .ifPresent(tenant -> view.badge(Piece.badge(tenant.path("status"))));
    return view.action(
            desk.mayChange(),
            desk.tenant().isPresent()
                ? Piece.primary("Invite someone", desk.in("invitations", "-", "new"))
                : Piece.primary("Connect an app", "/clients/-/new"))
        .add("charts", "The last 30 days", Chart.all(desk, Map.of()))
        .add(
            "concerns",
            "Needs attention",
            desk.get(desk.in("attention"))
                .path("items")
                .valueStream()
                .map(concern -> shown(desk, concern))
                .toList());
  }

  @GetMapping("/messages")
  View messages(Desk desk) {
    return View.of("Overview", "Mail and text messages")
        .under("Overview", "")
        .lead("What was sent in the last 30 days. Their content is not kept.")
        .add(
            null,
            Table.of(
                    desk,
                    "/messages",
                    Field.anyOf("state", "State", "queued", "sent", "failed", "bounced"))
                .pieces(
                    "To",
                    message ->
                        List.of(Piece.text(message.path("to")), Piece.aside(message.path("kind"))))
                .pieces(
                    "State",
                    message ->
                        List.of(
                            Piece.badge(message.path("state")),
                            Piece.aside(message.path("last_error"))))
                .time("Written", "created_at")
                .empty("Nothing has been sent. Mail needs LINTEL_SMTP_URL and LINTEL_MAIL_FROM."));
  }

  /** No page of the console can mend the database's role. */
  private static Piece shown(Desk desk, JsonNode concern) {
    return Values.is(concern, "kind", "database_role")
        ? Piece.text(concern.path("detail"))
        : Piece.link(concern.path("detail"), where(desk, concern));
  }

  private static String where(Desk desk, JsonNode concern) {
    JsonNode id = concern.path("id");
    return switch (concern.path("kind").asString()) {
      case "dead_letters" -> desk.in("webhooks", id) + "?state=dead";
      case "provider_unreachable" -> Desk.route("providers", id);
      case "key_unusable" -> "/keys";
      case "client_secret_expiring" -> Desk.route("clients", id);
      case "api_key_expiring" -> Desk.route("tenants", id, "api-keys");
      case "address_clash" -> Desk.route("users", id);
      case "mail_failed" -> "/messages?state=failed";
      default -> "/messages";
    };
  }
}
