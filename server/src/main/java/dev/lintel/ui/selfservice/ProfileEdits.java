package dev.lintel.ui.selfservice;

import dev.lintel.base.db.Database;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Json;
import dev.lintel.base.recording.Actor;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Attribute;
import dev.lintel.directory.users.Attributes;
import dev.lintel.directory.users.Details;
import dev.lintel.directory.users.FurtherDetails;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.springframework.stereotype.Component;

/** Changes what a person may say of themselves. The form and the API share its rules. */
@Component
final class ProfileEdits {
  record Edit(Details details, Map<String, String> attributes) {}

  private final Accounts accounts;
  private final Attributes attributes;
  private final Database database;

  ProfileEdits(Accounts accounts, Attributes attributes, Database database) {
    this.accounts = accounts;
    this.attributes = attributes;
    this.database = database;
  }

  List<Attribute> editable() {
    return attributes.declared().stream().filter(Attribute::isEditableByUser).toList();
  }

  /** The input that removes everything that a person can. */
  Object removals() {
    return Json.tree(
            new Details("", "", "", "", "", Map.of(), new FurtherDetails("", "", "", "", "", "")))
        .putPOJO("attributes", Attributes.removing(editable()));
  }

  /**
   * Reads the edit against the details as they are under the lock, so that two edits both count.
   *
   * @param input runs the reader that it is given, and gives nothing if there was a mistake
   */
  boolean apply(UUID userId, Function<Function<Fields, Edit>, Optional<Edit>> input) {
    return database.transaction(
        () -> {
          Details now = accounts.lock(userId).orElseThrow().person().details();
          Optional<Edit> edit =
              input.apply(
                  fields ->
                      new Edit(
                          now.edited(fields),
                          fields
                              .object("attributes", inner -> Attributes.read(inner, editable()))
                              .orElse(Map.of())));
          edit.ifPresent(
              valid -> {
                accounts.update(userId, person -> person.with(valid.details()), Actor.user(userId));
                attributes.set(userId, valid.attributes(), Actor.user(userId));
              });
          return edit.isPresent();
        });
  }
}
