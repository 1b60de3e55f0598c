package dev.lintel.ui.console;

import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.provisioning.manifest.Managed;
import java.util.List;
import java.util.function.Function;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import tools.jackson.databind.JsonNode;

/** Hooks, their recent failures, and trial calls. */
@Controller
@RequestMapping(Routes.ADMIN + "/hooks")
@Allowed(Who.CONSOLE)
final class HookPages {
  private static final String SECTION = "Hooks";
  private static final String LIST = "/hooks";
  private static final List<Field.Option> EVENTS =
      List.of(
          Field.Option.of("registration", "Before an account is created"),
          Field.Option.of("signin", "Before a sign-in to an app ends"));

  private final Forms forms;
  private final Managed managed;

  HookPages(Forms forms, Managed managed) {
    this.forms = forms;
    this.managed = managed;
  }

  @GetMapping
  View list(ConsoleRequest console) {
    Table table = Table.of(console, LIST);
    Function<JsonNode, Inline> byManifest =
        ManifestBadges.of(managed, "hook", table, hook -> hook.path("key").asString());
    return View.of(SECTION, SECTION)
        .lead(
            "Let a service of your own refuse a new account or a sign-in, or add claims to tokens.")
        .action(console.mayChange(), Inline.primary("Add a hook", LIST + "/-/new"))
        .add(
            null,
            table
                .pieces(
                    "Hook",
                    hook ->
                        List.of(
                            Inline.link(hook.path("key"), route(hook)),
                            byManifest.apply(hook),
                            Inline.aside(hook.path("url"))))
                .text("Events", "events")
                .text("On failure", "on_failure")
                .column("Status", HookPages::status)
                .empty("There is none. Add one with the address of your service."));
  }

  @Editable("/-/new")
  View create(ConsoleRequest console) {
    return forms.run(
        console,
        View.of(SECTION, "Add a hook").under(SECTION, LIST),
        new Form(
                "Add the hook",
                LIST,
                Field.text("key", "Key")
                    .required()
                    .hint("Hooks are asked in the order of their keys."))
            .add(
                true,
                fields("Leave this off until your service has the secret and a trial call works.")),
        body -> secret(console.post(LIST, body)));
  }

  @GetMapping("/{key}")
  View failures(ConsoleRequest console) {
    JsonNode hook = console.get(console.here());
    return tabs(console, hook)
        .add(
            null,
            Table.of(console.get(route(hook) + "/failures").path("items"))
                .time("When", "at")
                .text("Event", "event")
                .pieces(
                    "What went wrong",
                    failure ->
                        List.of(
                            Inline.text(failure.path("error")),
                            Inline.aside("Request " + failure.path("trace_id").asString(""))))
                .column(
                    "The person was",
                    failure ->
                        Inline.badge(
                            Values.is(failure, "on_failure", "deny") ? "refused" : "allowed"))
                .empty("No call has failed."));
  }

  /** Unlike other forms it may be sent again, since it changes nothing. */
  @Editable("/{key}/test")
  View trial(ConsoleRequest console) {
    JsonNode hook = console.get(console.up(1));
    List<String> events = Values.texts(hook.path("events"));
    Form form =
        new Form(
            "Call the hook",
            route(hook),
            Field.radios(
                    "event",
                    "Event",
                    EVENTS.stream().filter(option -> events.contains(option.value())).toList())
                .preset(events.get(0)),
            Field.text("email", "Email address").preset("trial@example.com"),
            Field.text("client_id", "Client id"),
            Field.text("tenant", "Tenant's slug"));
    form.readOnly = !console.mayChange();
    View view =
        tabs(console, hook)
            .lead(
                "Ask the hook about a made-up person. No account is created, and no one is signed in.");
    if (!console.isPost()) {
      return view.add("form", null, form);
    }
    form.take(console.form);
    try {
      JsonNode result = console.post(console.here(), form.body());
      return view.add("The answer", outcome(result))
          .add("form", null, form)
          .json("What was sent", result.path("body"));
    } catch (Problem problem) {
      form.showMistakes(problem);
      return view.status(problem.status()).add("form", null, form);
    }
  }

  @Editable("/{key}/settings")
  View settings(ConsoleRequest console) {
    String route = console.up(1);
    return forms.edit(
        console,
        tabs(console, console.get(route))
            .action(console.mayChange(), Inline.button("New secret", route + "/secret"))
            .action(console.mayChange(), Inline.danger("Delete", route + "/delete")),
        new Form("Save", route, fields("While it is switched off, only trial calls reach it.")),
        route);
  }

  @Editable("/{key}/secret")
  View newSecret(ConsoleRequest console) {
    return forms.run(
        console,
        below(console, "Give it a new secret?")
            .lead(
                "During the overlap each call is signed with both, so that your service can change over."),
        new Form("Make a new secret", console.up(1), Choices.overlap()).dangerous(),
        body -> secret(console.post(console.here(), body)));
  }

  @Editable("/{key}/delete")
  View delete(ConsoleRequest console) {
    return forms.confirm(
        console,
        below(console, "Delete the hook?")
            .lead(
                "People then get in without it. To pause it, switch it off in its settings instead."),
        "Delete the hook",
        console.up(1),
        () -> {
          console.delete(console.up(1));
          return View.done(LIST, "The hook is deleted.");
        });
  }

  private static Field[] fields(String whileOff) {
    return new Field[] {
      Field.text("url", "Address").required().hint("Such as https://app.example/hook."),
      Field.checks("events", "Events", EVENTS),
      Field.duration("timeout", "Timeout").hint("From 1s to 10s. It is 5s if you leave it empty."),
      Field.radios(
              "on_failure",
              "When it fails",
              List.of(
                  Field.Option.of("deny", "Turn the person away"),
                  Field.Option.of("allow", "Let the person in, without its claims")))
          .preset("deny"),
      Field.flag("enabled", "Switched on").hint(whileOff)
    };
  }

  private static Facts outcome(JsonNode result) {
    return new Facts()
        .add(
            "Outcome",
            Inline.badge(
                result.has("error")
                    ? "failed"
                    : Values.is(result, "decision", "allow") ? "allowed" : "refused"))
        .add("What went wrong", result.path("error"))
        .add("Message", result.path("message"))
        .add(
            "Claims",
            Inline.code(result.path("claims").toString()).when(!result.path("claims").isEmpty()))
        .add("Claims that were dropped", result.path("dropped"))
        .add("Took", Values.count(result.path("duration_ms").asLong()) + " ms");
  }

  private static View secret(JsonNode hook) {
    return View.of(SECTION, "Its signing secret")
        .under(SECTION, LIST)
        .lead("Any library for Standard Webhooks verifies a call with it.")
        .action(true, Inline.primary("Make a trial call", route(hook) + "/test"))
        .secret("Secret", hook.path("secret").asString());
  }

  private View tabs(ConsoleRequest console, JsonNode hook) {
    String key = hook.path("key").asString();
    return View.of(SECTION, key)
        .under(SECTION, LIST)
        .badge(status(hook))
        .managed(ManifestBadges.has(managed, "hook", key))
        .tab(console, "Recent failures", route(hook))
        .tab(console, "Trial call", route(hook) + "/test")
        .tab(console, "Settings", route(hook) + "/settings");
  }

  private static View below(ConsoleRequest console, String title) {
    return View.of(SECTION, title)
        .under(SECTION, LIST)
        .under(console.get(console.up(1)).path("key").asString(), console.up(1));
  }

  private static Inline status(JsonNode hook) {
    return Inline.badge(hook.path("enabled").asBoolean() ? "active" : "disabled");
  }

  private static String route(JsonNode hook) {
    return ConsoleRequest.route("hooks", hook.path("key"));
  }
}
