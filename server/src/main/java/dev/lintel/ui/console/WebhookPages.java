package dev.lintel.ui.console;

import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import tools.jackson.databind.JsonNode;

/** Webhooks, and what became of their deliveries. */
@Controller
@RequestMapping({Routes.ADMIN + "/webhooks", Routes.ADMIN + "/tenants/{t}/webhooks"})
@Allowed(Who.CONSOLE)
final class WebhookPages {
  private static final String SECTION = "Webhooks";

  private final Forms forms;

  WebhookPages(Forms forms) {
    this.forms = forms;
  }

  @GetMapping
  View list(Desk desk) {
    return View.of(SECTION, SECTION)
        .lead("Tell your other systems when something changes.")
        .action(desk.mayChange(), Piece.primary("Add a webhook", desk.here() + "/-/new"))
        .add(
            null,
            Table.of(desk, desk.here())
                .pieces(
                    "Goes to",
                    webhook ->
                        List.of(
                            Piece.link(
                                target(webhook), desk.here() + Desk.route(webhook.path("id"))),
                            Piece.aside(webhook.path("description"))))
                .text("Events", "events")
                .column("Status", WebhookPages::status)
                .empty(
                    "There is none. Add one with an address and the events that it should hear of."));
  }

  @Editable("/-/new")
  View create(Desk desk) {
    return forms.run(
        desk,
        View.of(SECTION, "Add a webhook").under(SECTION, desk.up(2)),
        new Form(
                "Add the webhook",
                desk.up(2),
                Field.text("url", "Address").hint("Such as https://app.example/hooks."))
            .add(
                desk.tenant().isEmpty(),
                Field.text("topic", "Or a Pub/Sub topic").hint("projects/…/topics/…"))
            .add(true, description(), events()),
        body -> secret(desk, desk.post(desk.up(2), body)));
  }

  @GetMapping("/{id}")
  View deliveries(Desk desk) {
    String here = desk.here();
    JsonNode webhook = desk.get(here);
    boolean sends = desk.mayChange() && webhook.path("enabled").asBoolean();
    boolean hasDead =
        !desk.get(here + "/deliveries", Map.of("state", "dead", "limit", "1"))
            .path("items")
            .isEmpty();
    return tabs(desk, webhook, here)
        .action(sends, Piece.post("Send a test event", here + "/test"))
        .action(sends && hasDead, Piece.post("Replay all dead ones", here + "/replay"))
        .add(
            null,
            Table.of(
                    desk,
                    here + "/deliveries",
                    Field.anyOf("state", "State", "pending", "delivered", "dead"))
                .column(
                    "Event",
                    delivery ->
                        Piece.link(
                            delivery.path("type"),
                            here + Desk.route("deliveries", delivery.path("id"))))
                .pieces(
                    "State",
                    delivery ->
                        List.of(
                            Piece.badge(delivery.path("state")),
                            Piece.aside(
                                delivery
                                    .path("attempts")
                                    .path(delivery.path("attempts").size() - 1)
                                    .path("error"))))
                .time("Queued", "created_at")
                .actions(
                    sends,
                    delivery ->
                        List.of(
                            Piece.post(
                                    "Replay",
                                    here + "/replay?delivery_id=" + delivery.path("id").asString())
                                .when(!Values.is(delivery, "state", "pending"))))
                .empty("Nothing has been sent to it yet. Send a test event to try it."));
  }

  @GetMapping("/{id}/deliveries/{key}")
  View delivery(Desk desk) {
    JsonNode delivery = desk.get(desk.here());
    return View.of(SECTION, delivery.path("type").asString())
        .under(SECTION, desk.up(3))
        .under(target(desk.get(desk.up(2))), desk.up(2))
        .badge(Piece.badge(delivery.path("state")))
        .add(
            null,
            new Facts()
                .add("Event's id", Piece.code(delivery.path("event_id")))
                .add("Next attempt", Piece.time(delivery.path("next_attempt_at"))))
        .add(
            "Attempts",
            Table.of(delivery.path("attempts"))
                .time("When", "at")
                .column(
                    "Answer",
                    attempt ->
                        Piece.text(
                            attempt.has("error")
                                ? attempt.path("error")
                                : attempt.path("status").asString("Accepted")))
                .column(
                    "Took",
                    attempt ->
                        Piece.text(Values.count(attempt.path("duration_ms").asLong()) + " ms"))
                .empty("The first is still to come."))
        .json("Body", delivery.path("body"));
  }

  @Editable("/{id}/settings")
  View settings(Desk desk) {
    String route = desk.up(1);
    JsonNode webhook = desk.get(route);
    return forms.edit(
        desk,
        tabs(desk, webhook, route)
            .action(
                desk.mayChange() && webhook.has("url"),
                Piece.button("New secret", route + "/secret"))
            .action(desk.mayChange(), Piece.danger("Delete", route + "/delete")),
        new Form(
            "Save",
            route,
            (webhook.has("url") ? Field.text("url", "Address") : Field.text("topic", "Topic"))
                .required(),
            description(),
            Field.flag("enabled", "Send events to it"),
            events()),
        route);
  }

  @PostMapping("/{id}/test")
  View test(Desk desk) {
    desk.post(desk.here(), Map.of());
    return View.done(desk.up(1), "A test event is on its way.");
  }

  @PostMapping("/{id}/replay")
  View replay(Desk desk) {
    return View.done(
        desk.up(1),
        "Queued again: "
            + desk.post(desk.here(), desk.query(List.of("delivery_id"))).path("replayed").asInt()
            + ".");
  }

  @Editable("/{id}/secret")
  View newSecret(Desk desk) {
    return forms.run(
        desk,
        below(desk, "Give it a new secret?")
            .lead(
                "During the overlap each delivery is signed with both, so that the receiver can change over."),
        new Form("Make a new secret", desk.up(1), Choices.overlap()).dangerous(),
        body -> secret(desk, desk.post(desk.here(), body)));
  }

  @Editable("/{id}/delete")
  View delete(Desk desk) {
    return forms.confirm(
        desk,
        below(desk, "Delete the webhook?")
            .lead(
                "What is waiting for it is given up. To pause it, switch it off in its settings instead."),
        "Delete the webhook",
        desk.up(1),
        () -> {
          desk.delete(desk.up(1));
          return View.done(desk.up(2), "The webhook is deleted.");
        });
  }

  private static View secret(Desk desk, JsonNode webhook) {
    String route = desk.in("webhooks", webhook.path("id"));
    return !webhook.has("secret")
        ? View.done(route, "Events now go to the topic.")
        : View.of(SECTION, "Its signing secret")
            .under(SECTION, desk.in("webhooks"))
            .lead("Any library for Standard Webhooks verifies a delivery with it.")
            .action(true, Piece.primary("Open the webhook", route))
            .secret("Secret", webhook.path("secret").asString());
  }

  private static View tabs(Desk desk, JsonNode webhook, String route) {
    return View.of(SECTION, webhook.path("description").asString(target(webhook)))
        .under(SECTION, desk.in("webhooks"))
        .badge(status(webhook))
        .tab(desk, "Deliveries", route)
        .tab(desk, "Settings", route + "/settings");
  }

  private static View below(Desk desk, String title) {
    return View.of(SECTION, title)
        .under(SECTION, desk.up(2))
        .under(target(desk.get(desk.up(1))), desk.up(1));
  }

  private static Field description() {
    return Field.text("description", "Description");
  }

  private static Field events() {
    Stream<String> groups =
        Stream.of("user", "membership", "invitation", "tenant", "role", "signin", "session", "key")
            .map(noun -> noun + ".*");
    return Field.checks(
            "events",
            "Events",
            Field.Option.plain(
                Stream.concat(groups, Stream.of("token.revoked", "token.issued"))
                    .toArray(String[]::new)))
        .offering(List.of(Field.Option.of("*", "Everything")))
        .hint("The API takes any name of the catalogue.");
  }

  private static Piece status(JsonNode webhook) {
    return Piece.badge(webhook.path("enabled").asBoolean() ? "active" : "disabled");
  }

  private static String target(JsonNode webhook) {
    return webhook.path("url").asString(webhook.path("topic").asString(""));
  }
}
