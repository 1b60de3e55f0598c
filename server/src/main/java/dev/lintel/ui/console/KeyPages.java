package dev.lintel.ui.console;

import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.keys.Algorithm;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import tools.jackson.databind.JsonNode;

/** The signing keys through their life, and rotating them. */
@Controller
@RequestMapping(Routes.ADMIN + "/keys")
@Allowed(Who.CONSOLE)
final class KeyPages {
  private static final String SECTION = "Signing keys";

  /** One key on the timeline. */
  public record Stage(String state, Inline badge, String kid, String meaning, Facts facts) {}

  private final Forms forms;

  KeyPages(Forms forms) {
    this.forms = forms;
  }

  @GetMapping
  View timeline(ConsoleRequest console) {
    List<JsonNode> keys = console.get("/keys").path("items").valueStream().toList();
    View view =
        View.of(SECTION, SECTION)
            .lead("Keys rotate by themselves, and stay published until their tokens have expired.")
            .action(console.mayChange(), Inline.button("Rotate", "/keys/rotate"))
            .action(console.mayChange(), Inline.danger("A key has leaked", "/keys/withdraw"));
    keys.stream()
        .collect(
            Collectors.groupingBy(
                key -> key.path("algorithm").asString(),
                () -> new TreeMap<>(Comparator.<String>reverseOrder()),
                Collectors.toList()))
        .forEach(
            (algorithm, lineage) ->
                view.add("timeline", algorithm, lineage.stream().map(KeyPages::stage).toList()));
    return view;
  }

  @Editable("/rotate")
  View rotate(ConsoleRequest console) {
    return forms.run(
        console,
        question(
            "Rotate the keys?",
            "The next key signs as soon as all verifiers can know it. No token stops working."),
        new Form("Rotate", "/keys", algorithm()),
        body -> done(console.post("/keys/rotate", body)));
  }

  @Editable("/withdraw")
  View withdraw(ConsoleRequest console) {
    return forms.run(
        console,
        question(
            "Withdraw the signing key at once?",
            "Every access token and ID token that it has signed stops working, and apps must refresh. Verifiers notice when they next fetch the key set."),
        new Form(
                "Withdraw the key",
                "/keys",
                algorithm(),
                Field.flag("all", "Withdraw every other key too")
                    .hint("If the database and the master key may both have leaked."))
            .dangerous(),
        body -> done(console.post("/keys/rotate", body.put("now", true))));
  }

  private static View question(String title, String lead) {
    return View.of(SECTION, title).under(SECTION, "/keys").lead(lead);
  }

  private static Field algorithm() {
    return Field.select("algorithm", "Algorithm", List.of(Field.Option.of("", "All")))
        .offering(
            Field.Option.plain(
                Stream.of(Algorithm.values()).map(Algorithm::name).toArray(String[]::new)));
  }

  private static View done(JsonNode results) {
    return View.done(
        "/keys",
        results
            .path("items")
            .valueStream()
            .map(
                result ->
                    result.path("algorithm").asString()
                        + (result.path("rotated").asBoolean()
                            ? " has a new key."
                            : " gets a new key as soon as the next one is ready."))
            .collect(Collectors.joining(" ")));
  }

  private static String privatePart(JsonNode key) {
    return switch (key.path("private_key").asString()) {
      case "destroyed" -> " Its private key is destroyed.";
      case "destruction_scheduled" ->
          " Cloud KMS will destroy its private key. An administrator there can restore it until then.";
      default -> " Its private key still exists.";
    };
  }

  private static Stage stage(JsonNode key) {
    String state = key.path("state").asString();
    String meaning =
        switch (state) {
          case "signing" -> "Signs tokens now.";
          case "published" -> "Signs next. Verifiers can already know it.";
          case "retiring" -> "Signs no more. Its tokens still verify.";
          case "gone" -> "No longer in the key set." + privatePart(key);
          default -> "Is being made.";
        };
    return new Stage(
        state,
        Inline.badge(key.path("withdrawn").asBoolean() ? "withdrawn" : state),
        key.path("kid").asString(""),
        meaning,
        new Facts()
            .add("Published", Inline.time(key.path("published_at")))
            .add("Signing from", Inline.time(key.path("signing_since")))
            .add("Replaced on", Inline.time(key.path("rotates_at")))
            .add("Published until", Inline.time(key.path("published_until")))
            .add("Destruction due", Inline.time(key.path("destroy_at")))
            .add("Held in", Values.is(key, "held_in", "local") ? "" : key.path("held_in")));
  }
}
