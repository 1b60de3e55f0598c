package dev.lintel.ui.console;

import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import java.util.List;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import tools.jackson.databind.JsonNode;

/** Issuing and revoking access codes. */
@Controller
@RequestMapping(Routes.ADMIN + "/tenants/{t}/access-codes")
@Allowed(Who.CONSOLE)
final class AccessCodePages {
  private static final String SECTION = "Access codes";

  private final Forms forms;

  AccessCodePages(Forms forms) {
    this.forms = forms;
  }

  @GetMapping
  View list(ConsoleRequest console) {
    return View.of(SECTION, SECTION)
        .lead(
            "Whoever redeems one becomes a member, and starts a period of service. Someone who was removed needs an invitation.")
        .action(console.mayChange(), Inline.primary("Issue codes", console.here() + "/-/new"))
        .add(
            null,
            Table.of(
                    console,
                    console.here(),
                    Field.anyOf("status", "Status", "unused", "used", "revoked"),
                    Field.text("batch_id", "Batch's id"))
                .column("Code", code -> Inline.code("…" + code.path("hint").asString()))
                .pieces(
                    "Plan",
                    code ->
                        List.of(
                            Inline.text(code.path("plan")),
                            Inline.aside("for " + Values.duration(code.path("duration").asLong()))))
                .badge("Status", "status")
                .time("Issued", "created_at")
                .actions(
                    console.mayChange(),
                    code ->
                        List.of(
                            Inline.danger(
                                    "Revoke",
                                    console.here()
                                        + ConsoleRequest.route(code.path("id"), "delete")
                                        + "?batch="
                                        + code.path("batch_id").asString())
                                .when(Values.is(code, "status", "unused"))))
                .empty("There are none. Issue some if an app of yours asks for an access code."));
  }

  @Editable("/-/new")
  View issue(ConsoleRequest console) {
    return forms.run(
        console,
        View.of(SECTION, "Issue access codes").under(SECTION, console.up(2)),
        new Form(
            "Issue the codes",
            console.up(2),
            Field.text("plan", "Plan").required().hint("Apps see it in tokens."),
            Field.text("count", "How many").preset("10"),
            Field.text("duration", "Period of service").preset("90d"),
            new Field("date", "expires_at", "Can be redeemed before").hint("Empty for no end."),
            Field.text("group", "Group"),
            Field.text("cohort", "Cohort"),
            Field.text("region", "Region"),
            Field.flag("require_gesundheitsid", "Only after a sign-in with GesundheitsID")),
        body -> {
          JsonNode codes = console.post(console.up(2), body).path("items");
          return View.of(SECTION, "Your access codes")
              .under(SECTION, console.up(2))
              .action(true, Inline.primary("Done", console.up(2)))
              .secret("Codes", String.join("\n", codes.findValuesAsString("code")))
              .add(null, new Facts().add("Batch's id", Inline.code(codes.at("/0/batch_id"))));
        });
  }

  @Editable("/{id}/delete")
  View revoke(ConsoleRequest console, @PathVariable String id) {
    List<Field.Option> which =
        List.of(
            Field.Option.of(id, "This code"),
            Field.Option.of(
                console.parameter("batch"), "All unused codes that were issued with it"));
    return forms.run(
        console,
        View.of(SECTION, "Revoke?")
            .under(SECTION, console.up(2))
            .lead("A revoked code can never be redeemed. Periods that have started go on."),
        new Form("Revoke", console.up(2), Field.radios("which", "What to revoke", which).preset(id))
            .dangerous(),
        body -> {
          console.delete(console.up(2) + ConsoleRequest.route(body.path("which").asString(id)));
          return View.done(console.up(2), "Revoked.");
        });
  }
}
