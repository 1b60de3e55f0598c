package dev.lintel.trail.hooks;

import dev.lintel.base.db.Row;
import dev.lintel.base.input.Durations;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Urls;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;

/**
 * A service of the operator's that Lintel asks, without its secret.
 *
 * @param timeout in seconds
 * @param onFailure the decision that counts when it gives none
 */
public record Hook(
    String key, String url, List<String> events, long timeout, String onFailure, boolean enabled) {
  static final String REGISTRATION = "registration";
  static final String SIGN_IN = "signin";
  static final String ALLOW = "allow";
  static final String DENY = "deny";
  static final Function<String, String> EVENT = Formats.oneOf(List.of(REGISTRATION, SIGN_IN));

  static Hook read(Fields fields) {
    if (fields.list("events", name -> name).isEmpty()) {
      fields.reject("events", "must name registration, signin or both");
    }
    return new Hook(
        fields.required("key", Formats.KEY),
        fields.required("url", text -> Urls.parseWeb(text.strip()).toString()),
        fields.list("events", EVENT),
        fields
            .optional("timeout", Durations.between("1s", "10s"))
            .map(Duration::toSeconds)
            .orElse(5L),
        fields.optional("on_failure", Formats.oneOf(List.of(DENY, ALLOW))).orElse(DENY),
        fields.flag("enabled", true));
  }

  static Hook from(Row row) {
    return new Hook(
        row.text("key"),
        row.text("url"),
        row.texts("events"),
        row.number("timeout"),
        row.text("on_failure"),
        row.flag("enabled"));
  }

  /** Many receivers take the rest of their address for a password. */
  Hook withoutPath() {
    return new Hook(key, Urls.origin(URI.create(url)) + "/…", events, timeout, onFailure, enabled);
  }
}
