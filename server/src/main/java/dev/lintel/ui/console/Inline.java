package dev.lintel.ui.console;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A bit of a page: text, a link, a badge or a button. Its text is always escaped. */
public record Inline(String kind, String text, @Nullable String target, @Nullable String tone) {
  static final Inline NONE = new Inline("text", "", null, null);

  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("d MMM yyyy, HH:mm 'UTC'", Locale.ENGLISH)
          .withZone(ZoneOffset.UTC);
  private static final Set<String> GOOD =
      Set.of(
          "active",
          "accepted",
          "delivered",
          "done",
          "success",
          "signing",
          "sent",
          "unused",
          "allowed");
  private static final Set<String> BAD =
      Set.of(
          "disabled",
          "suspended",
          "dead",
          "failed",
          "failure",
          "bounced",
          "locked",
          "withdrawn",
          "refused");

  /** Here and below the value may be JSON, where a list is joined and a missing one is empty. */
  static Inline text(Object value) {
    return new Inline("text", Values.text(value), null, null);
  }

  /** Secondary text, on a line of its own. */
  static Inline aside(Object value) {
    return new Inline("aside", Values.text(value), null, null);
  }

  static Inline code(Object value) {
    return new Inline("code", Values.text(value), null, null);
  }

  /** Code on a line of its own. */
  static Inline line(Object value) {
    return new Inline("line", Values.text(value), null, null);
  }

  static Inline link(Object value, String route) {
    return new Inline("link", Values.text(value), route, null);
  }

  static Inline badge(Object value) {
    String text = Values.text(value);
    return new Inline(
        "badge", text, null, GOOD.contains(text) ? "good" : BAD.contains(text) ? "bad" : null);
  }

  static Inline time(JsonNode value) {
    return value.isString()
        ? new Inline("time", TIME.format(Instant.parse(value.asString())), value.asString(), null)
        : NONE;
  }

  /** A button that leads to a page. */
  static Inline button(String label, String route) {
    return new Inline("button", label, route, null);
  }

  static Inline primary(String label, String route) {
    return new Inline("button", label, route, "primary");
  }

  /** A button for a destructive act. It leads to a page that asks first. */
  static Inline danger(String label, String route) {
    return new Inline("button", label, route, "danger");
  }

  /** A button that acts without asking, so use it only for harmless changes. */
  static Inline post(String label, String route) {
    return new Inline("post", label, route, null);
  }

  static List<Inline> present(Inline... pieces) {
    return Stream.of(pieces).filter(inline -> !inline.text.isEmpty()).toList();
  }

  Inline when(boolean shown) {
    return shown ? this : NONE;
  }
}
