package dev.lintel.ui.console;

import dev.lintel.base.api.Denials;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Limits;
import dev.lintel.base.input.Problem;
import java.time.Duration;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Shows forms and handles their submission. A refused form keeps what was typed, and an edit does
 * not overwrite one that was made meanwhile.
 */
@Component
final class Forms {
  private final Database database;
  private final Limits limits;
  private final Denials denials;

  Forms(Database database, Limits limits, Denials denials) {
    this.database = database;
    this.limits = limits;
    this.denials = denials;
  }

  /** The action gets all that was typed. Sent twice, as by a reload, the form acts once. */
  View run(ConsoleRequest console, View view, Form form, Function<ObjectNode, View> action) {
    if (!console.isPost()) {
      return view.add("form", null, form);
    }
    String once = "console form " + console.here() + " " + console.form.one("token");
    if (limits.exceeded(once, 1, Duration.ofHours(12)).isPresent()) {
      return View.done(
          form.cancel,
          "That form had already been sent, and it took effect only once. If you missed a secret, make a new one.");
    }
    try {
      return attempt(console, view, form, () -> action.apply(form.body()));
    } finally {
      if (!form.mistakes.isEmpty() || form.hasFaults()) {
        limits.takeBack(once);
      }
    }
  }

  /** Asks before an act that cannot be taken back. */
  View confirm(
      ConsoleRequest console, View view, String button, String back, Supplier<View> action) {
    return run(console, view, new Form(button, back).dangerous(), body -> action.get());
  }

  /** Edits the resource at a route, and goes back to where the form's cancel leads. */
  View edit(ConsoleRequest console, View view, Form form, String route) {
    return edit(console, view, form, route, UnaryOperator.identity(), (stored, changes) -> changes);
  }

  /**
   * The same for a part of a resource.
   *
   * @param patch makes the patch for the whole from what is stored and the changes to the part
   */
  View edit(
      ConsoleRequest console,
      View view,
      Form form,
      String route,
      UnaryOperator<JsonNode> part,
      BiFunction<JsonNode, ObjectNode, ObjectNode> patch) {
    if (!console.isPost()) {
      JsonNode stored = part.apply(console.get(route));
      form.fill(stored);
      form.version = form.versionOf(stored);
      form.readOnly |= !console.mayChange();
      return view.add("form", null, form);
    }
    form.version = console.form.one("version");
    Supplier<View> save =
        () -> {
          JsonNode whole = console.get(route);
          JsonNode stored = part.apply(whole);
          requireUnchanged(form, stored);
          ObjectNode changes = form.changes(stored);
          return View.done(
              form.cancel,
              changes.isEmpty()
                  ? "Nothing was changed."
                  : withWarnings("Saved.", console.patch(route, patch.apply(whole, changes))));
        };
    return attempt(console, view, form, () -> oneAtATime(console, route, save));
  }

  /** A form that is sent by GET, and whose result is shown below it. */
  View ask(ConsoleRequest console, View view, Form form, Consumer<ObjectNode> answer) {
    form.method = "get";
    view.add("form", null, form);
    if (!console.request.getParameterMap().isEmpty()) {
      form.take(Submission.ofParameters(console.request));
      try {
        answer.accept(form.body());
      } catch (Problem problem) {
        form.showMistakes(problem);
        view.status(problem.status());
      }
    }
    return view;
  }

  /** Runs a button's change under the same lock as the forms that edit the resource. */
  View oneAtATime(ConsoleRequest console, String route, Supplier<View> work) {
    try {
      return database.transaction(
          () -> {
            database.lock("console edit of " + route);
            return work.get();
          });
    } catch (Problem problem) {
      if (problem.status() == 403) { // The API's own record of it was rolled back.
        denials.record(
            console.request, console.caller.actor(), console.caller.tenantId(), problem.code());
      }
      throw problem;
    }
  }

  /** The notice, followed by whatever the API's answer warns of. */
  static String withWarnings(String notice, JsonNode answer) {
    return (notice + " " + String.join(" ", Values.texts(answer.path("warnings")))).strip();
  }

  private static View attempt(ConsoleRequest console, View view, Form form, Supplier<View> action) {
    form.take(console.form);
    try {
      return action.get();
    } catch (Problem problem) {
      form.showMistakes(problem);
      return view.status(problem.status()).add("form", null, form);
    }
  }

  private static void requireUnchanged(Form form, JsonNode stored) {
    String now = form.versionOf(stored);
    if (!now.equals(form.version)) {
      form.showTheirs(stored);
      form.version = now;
      throw Problem.conflict(
          "changed_meanwhile",
          "Someone else changed this while you were editing, so nothing was saved. Compare the values below, and save again to overwrite theirs.");
    }
  }
}
