package dev.lintel.ui.console;

import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.clients.PathIds;
import java.util.List;
import java.util.Map;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import tools.jackson.databind.JsonNode;

/** The start pages, with statistics and what needs attention. */
@Controller
@RequestMapping(Routes.ADMIN)
@Allowed(Who.CONSOLE)
final class OverviewPages {
  @GetMapping({"", "/", "/tenants/{t}"})
  View overview(ConsoleRequest console) {
    View view =
        View.of(
            "Overview",
            console.tenant().map(tenant -> tenant.path("name").asString()).orElse("Overview"));
    console
        .tenant()
        .filter(tenant -> !Values.is(tenant, "status", "active"))
        .ifPresent(tenant -> view.badge(Inline.badge(tenant.path("status"))));
    return view.action(
            console.mayChange(),
            console.tenant().isPresent()
                ? Inline.primary("Invite someone", console.in("invitations", "-", "new"))
                : Inline.primary("Connect an app", "/clients/-/new"))
        .add("charts", "The last 30 days", Chart.all(console, Map.of()))
        .add(
            "concerns",
            "Needs attention",
            console
                .get(console.in("attention"))
                .path("items")
                .valueStream()
                .map(concern -> shown(console, concern))
                .toList());
  }

  @GetMapping("/messages")
  View messages(ConsoleRequest console) {
    return View.of("Overview", "Mail and text messages")
        .under("Overview", "")
        .lead("What was sent in the last 30 days. Their content is not kept.")
        .add(
            null,
            Table.of(
                    console,
                    "/messages",
                    Field.anyOf("state", "State", "queued", "sent", "failed", "bounced"))
                .pieces(
                    "To",
                    message ->
                        List.of(
                            Inline.text(message.path("to")), Inline.aside(message.path("kind"))))
                .pieces(
                    "State",
                    message ->
                        List.of(
                            Inline.badge(message.path("state")),
                            Inline.aside(message.path("last_error"))))
                .time("Written", "created_at")
                .empty("Nothing has been sent. Mail needs LINTEL_SMTP_URL and LINTEL_MAIL_FROM."));
  }

  /** The warning about the database role has no link, since no console page can fix it. */
  private static Inline shown(ConsoleRequest console, JsonNode concern) {
    return Values.is(concern, "kind", "database_role")
        ? Inline.text(concern.path("detail"))
        : Inline.link(concern.path("detail"), where(console, concern));
  }

  private static String where(ConsoleRequest console, JsonNode concern) {
    JsonNode id = concern.path("id");
    return switch (concern.path("kind").asString()) {
      case "dead_letters" -> console.in("webhooks", id) + "?state=dead";
      case "provider_unreachable" -> ConsoleRequest.route("providers", id);
      case "hook_failing" -> ConsoleRequest.route("hooks", id);
      case "key_unusable" -> "/keys";
      case "client_secret_expiring" -> ConsoleRequest.route("clients", PathIds.of(id.asString()));
      case "api_key_expiring" -> ConsoleRequest.route("tenants", id, "api-keys");
      case "address_clash" -> ConsoleRequest.route("users", id);
      case "mail_delayed" -> "/messages?state=queued";
      case "mail_failed" -> "/messages?state=failed";
      default -> "/messages";
    };
  }
}
