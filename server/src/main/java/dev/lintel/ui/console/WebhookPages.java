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
  View list(ConsoleRequest console) {
    return View.of(SECTION, SECTION)
        .lead("Tell your other systems when something changes.")
        .action(console.mayChange(), Inline.primary("Add a webhook", console.here() + "/-/new"))
        .add(
            null,
            Table.of(console, console.here())
                .pieces(
                    "Goes to",
                    webhook ->
                        List.of(
                            Inline.link(
                                target(webhook),
                                console.here() + ConsoleRequest.route(webhook.path("id"))),
                            Inline.aside(webhook.path("description"))))
                .text("Events", "events")
                .column("Status", WebhookPages::status)
                .empty(
                    "There is none. Add one with an address and the events that it should hear of."));
  }

  @Editable("/-/new")
  View create(ConsoleRequest console) {
    return forms.run(
        console,
        View.of(SECTION, "Add a webhook").under(SECTION, console.up(2)),
        new Form(
                "Add the webhook",
                console.up(2),
                Field.text("url", "Address").hint("Such as https://app.example/hooks."))
            .add(
                console.tenant().isEmpty(),
                Field.text("topic", "Or a Pub/Sub topic").hint("projects/…/topics/…"))
            .add(true, description(), events(), personalData()),
        body -> secret(console, console.post(console.up(2), body)));
  }

  @GetMapping("/{id}")
  View deliveries(ConsoleRequest console) {
    String here = console.here();
    JsonNode webhook = console.get(here);
    boolean sends = console.mayChange() && webhook.path("enabled").asBoolean();
    boolean hasDead =
        !console
            .get(here + "/deliveries", Map.of("state", "dead", "limit", "1"))
            .path("items")
            .isEmpty();
    return tabs(console, webhook, here)
        .action(sends, Inline.post("Send a test event", here + "/test"))
        .action(sends && hasDead, Inline.post("Replay all dead ones", here + "/replay"))
        .add(
            null,
            Table.of(
                    console,
                    here + "/deliveries",
                    Field.anyOf("state", "State", "pending", "delivered", "dead"))
                .column(
                    "Event",
                    delivery ->
                        Inline.link(
                            delivery.path("type"),
                            here + ConsoleRequest.route("deliveries", delivery.path("id"))))
                .pieces(
                    "State",
                    delivery ->
                        List.of(
                            Inline.badge(delivery.path("state")),
                            Inline.aside(
                                delivery
                                    .path("attempts")
                                    .path(delivery.path("attempts").size() - 1)
                                    .path("error"))))
                .time("Queued", "created_at")
                .actions(
                    sends,
                    delivery ->
                        List.of(
                            Inline.post(
                                    "Replay",
                                    here + "/replay?delivery_id=" + delivery.path("id").asString())
                                .when(!Values.is(delivery, "state", "pending"))))
                .empty("Nothing has been sent to it yet. Send a test event to try it."));
  }

  @GetMapping("/{id}/deliveries/{key}")
  View delivery(ConsoleRequest console) {
    JsonNode delivery = console.get(console.here());
    return View.of(SECTION, delivery.path("type").asString())
        .under(SECTION, console.up(3))
        .under(target(console.get(console.up(2))), console.up(2))
        .badge(Inline.badge(delivery.path("state")))
        .add(
            null,
            new Facts()
                .add("Event's id", Inline.code(delivery.path("event_id")))
                .add("Next attempt", Inline.time(delivery.path("next_attempt_at"))))
        .add(
            "Attempts",
            Table.of(delivery.path("attempts"))
                .time("When", "at")
                .column(
                    "Answer",
                    attempt ->
                        Inline.text(
                            attempt.has("error")
                                ? attempt.path("error")
                                : attempt.path("status").asString("Accepted")))
                .column(
                    "Took",
                    attempt ->
                        Inline.text(Values.count(attempt.path("duration_ms").asLong()) + " ms"))
                .empty("The first is still to come."))
        .json("Body", delivery.path("body"));
  }

  @Editable("/{id}/settings")
  View settings(ConsoleRequest console) {
    String route = console.up(1);
    JsonNode webhook = console.get(route);
    return forms.edit(
        console,
        tabs(console, webhook, route)
            .action(
                console.mayChange() && webhook.has("url"),
                Inline.button("New secret", route + "/secret"))
            .action(console.mayChange(), Inline.danger("Delete", route + "/delete")),
        new Form(
            "Save",
            route,
            (webhook.has("url") ? Field.text("url", "Address") : Field.text("topic", "Topic"))
                .required(),
            description(),
            Field.flag("enabled", "Send events to it"),
            events(),
            personalData()),
        route);
  }

  @PostMapping("/{id}/test")
  View test(ConsoleRequest console) {
    console.post(console.here(), Map.of());
    return View.done(console.up(1), "A test event is on its way.");
  }

  @PostMapping("/{id}/replay")
  View replay(ConsoleRequest console) {
    return View.done(
        console.up(1),
        "Queued again: "
            + console
                .post(console.here(), console.query(List.of("delivery_id")))
                .path("replayed")
                .asInt()
            + ".");
  }

  @Editable("/{id}/secret")
  View newSecret(ConsoleRequest console) {
    return forms.run(
        console,
        below(console, "Give it a new secret?")
            .lead(
                "During the overlap each delivery is signed with both, so that the receiver can change over."),
        new Form("Make a new secret", console.up(1), Choices.overlap()).dangerous(),
        body -> secret(console, console.post(console.here(), body)));
  }

  @Editable("/{id}/delete")
  View delete(ConsoleRequest console) {
    return forms.confirm(
        console,
        below(console, "Delete the webhook?")
            .lead(
                "What is waiting for it is given up. To pause it, switch it off in its settings instead."),
        "Delete the webhook",
        console.up(1),
        () -> {
          console.delete(console.up(1));
          return View.done(console.up(2), "The webhook is deleted.");
        });
  }

  private static View secret(ConsoleRequest console, JsonNode webhook) {
    String route = console.in("webhooks", webhook.path("id"));
    return !webhook.has("secret")
        ? View.done(route, "Events now go to the topic.")
        : View.of(SECTION, "Its signing secret")
            .under(SECTION, console.in("webhooks"))
            .lead("Any library for Standard Webhooks verifies a delivery with it.")
            .action(true, Inline.primary("Open the webhook", route))
            .secret("Secret", webhook.path("secret").asString());
  }

  private static View tabs(ConsoleRequest console, JsonNode webhook, String route) {
    return View.of(SECTION, webhook.path("description").asString(target(webhook)))
        .under(SECTION, console.in("webhooks"))
        .badge(status(webhook))
        .tab(console, "Deliveries", route)
        .tab(console, "Settings", route + "/settings");
  }

  private static View below(ConsoleRequest console, String title) {
    return View.of(SECTION, title)
        .under(SECTION, console.up(2))
        .under(target(console.get(console.up(1))), console.up(1));
  }

  private static Field description() {
    return Field.text("description", "Description");
  }

  private static Field personalData() {
    return Field.flag("personal_data", "Include names and addresses")
        .hint(
            "In events about accounts and memberships. Your service must then erase them when a person is anonymised.");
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

  private static Inline status(JsonNode webhook) {
    return Inline.badge(webhook.path("enabled").asBoolean() ? "active" : "disabled");
  }

  private static String target(JsonNode webhook) {
    return webhook.path("url").asString(webhook.path("topic").asString(""));
  }
}
