package dev.lintel.ui.console;

import static java.util.Objects.requireNonNull;

import dev.lintel.authn.flow.AccountGate;
import dev.lintel.base.api.JsonBody;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Secret;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Pages;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.SealedForms;
import dev.lintel.base.web.Who;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.FirstPassword;
import dev.lintel.directory.users.Names;
import dev.lintel.directory.users.PasswordRules;
import dev.lintel.directory.users.Passwords;
import dev.lintel.directory.users.Person;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import tools.jackson.databind.node.ObjectNode;

/** The page behind the first-run link. Opening it changes nothing. */
@Controller
@Allowed(Who.ANYONE)
final class FirstRunController {
  private static final String PURPOSE = "first run";

  private final FirstRun firstRun;
  private final Accounts accounts;
  private final Passwords passwords;
  private final PasswordRules rules;
  private final AccountGate gate;
  private final SealedForms sealed;
  private final Pages pages;
  private final Issuer issuer;

  FirstRunController(
      FirstRun firstRun,
      Accounts accounts,
      Passwords passwords,
      PasswordRules rules,
      AccountGate gate,
      SealedForms sealed,
      Pages pages,
      Issuer issuer) {
    this.firstRun = firstRun;
    this.accounts = accounts;
    this.passwords = passwords;
    this.rules = rules;
    this.gate = gate;
    this.sealed = sealed;
    this.pages = pages;
    this.issuer = issuer;
  }

  @GetMapping(FirstRun.ROUTE)
  void show(HttpServletRequest request, HttpServletResponse response) throws IOException {
    show(request, response, Parameters.find(request, "key").orElse(""), form(), 200);
  }

  @PostMapping(FirstRun.ROUTE)
  void create(HttpServletRequest request, HttpServletResponse response) throws IOException {
    Submission typed = Submission.ofParameters(request);
    String key =
        sealed
            .open(request, PURPOSE, typed.one("token"), String.class)
            .filter(SealedForms.Opened::sameBrowser)
            .map(SealedForms.Opened::state)
            .orElse("");
    Form form = form();
    form.take(typed);
    try {
      if (firstRun.opens(key)
          && create(
              request, response, key, form.body().without("password"), typed.one("password"))) {
        pages.redirect(response, issuer.resolve(Routes.ADMIN));
      } else {
        show(request, response, "", form, 410);
      }
    } catch (Problem problem) {
      form.showMistakes(problem);
      show(request, response, key, form, problem.status());
    }
  }

  private boolean create(
      HttpServletRequest request,
      HttpServletResponse response,
      String key,
      ObjectNode details,
      String password) {
    List<String> names =
        Stream.of("email", "given_name", "family_name")
            .map(name -> details.path(name).asString(""))
            .toList();
    Person person =
        JsonBody.parse(Json.MAPPER.writeValueAsBytes(details.put("platform_role", "admin")))
            .read(
                fields -> {
                  fields.required("email", Names::email);
                  rules
                      .fault(password, names)
                      .ifPresent(fault -> fields.reject("password", rule(fault)));
                  return Person.read(fields, address -> false);
                });
    Secret hash = passwords.hash(password);
    return firstRun.spend(
        key,
        () -> {
          if (accounts.findByName(requireNonNull(person.email())).isPresent()) {
            throw Problem.invalid(
                "email is another account's. Give that one a platform_role in the manifest, or choose another.");
          }
          UUID id = UUID.randomUUID();
          accounts.save(id, person, null, Actor.OPERATOR);
          passwords.setFirst(id, new FirstPassword(hash, true));
          gate.admitWithPassword(request, response, id);
        });
  }

  private void show(
      HttpServletRequest request, HttpServletResponse response, String key, Form form, int status)
      throws IOException {
    Page page = Page.of("admin-setup").in("en");
    pages.show(
        request,
        response,
        firstRun.opens(key)
            ? page.status(status)
                .with("form", form)
                .with("token", sealed.seal(request, response, PURPOSE, key))
            : page.status(410));
  }

  private String rule(String fault) {
    return fault.equals("password_common")
        ? "is too common, or too easy to guess"
        : "must have " + rules.minLength() + " to " + Passwords.MAX_LENGTH + " characters";
  }

  private Form form() {
    return new Form(
        "Create the admin",
        "",
        Field.text("email", "Email address").required(),
        Field.text("given_name", "First name"),
        Field.text("family_name", "Last name"),
        Field.secret("password", "Password")
            .required()
            .hint("At least " + rules.minLength() + " characters."));
  }
}
