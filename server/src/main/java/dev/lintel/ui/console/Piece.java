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
public record Piece(String kind, String text, @Nullable String target, @Nullable String tone) {
  static final Piece NONE = new Piece("text", "", null, null);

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
  static Piece text(Object value) {
    return new Piece("text", Values.text(value), null, null);
  }

  /** On a line of its own, and quieter. */
  static Piece aside(Object value) {
    return new Piece("aside", Values.text(value), null, null);
  }

  static Piece code(Object value) {
    return new Piece("code", Values.text(value), null, null);
  }

  /** Code on a line of its own. */
  static Piece line(Object value) {
    return new Piece("line", Values.text(value), null, null);
  }

  static Piece link(Object value, String route) {
    return new Piece("link", Values.text(value), route, null);
  }

  static Piece badge(Object value) {
    String text = Values.text(value);
    return new Piece(
        "badge", text, null, GOOD.contains(text) ? "good" : BAD.contains(text) ? "bad" : null);
  }

  static Piece time(JsonNode value) {
    return value.isString()
        ? new Piece("time", TIME.format(Instant.parse(value.asString())), value.asString(), null)
        : NONE;
  }

  /** It leads to a page. */
  static Piece button(String label, String route) {
    return new Piece("button", label, route, null);
  }

  static Piece primary(String label, String route) {
    return new Piece("button", label, route, "primary");
  }

  /** It leads to a page that asks first. */
  static Piece danger(String label, String route) {
    return new Piece("button", label, route, "danger");
  }

  /** It acts at once, and so is only for what does no harm. */
  static Piece post(String label, String route) {
    return new Piece("post", label, route, null);
  }

  static List<Piece> present(Piece... pieces) {
    return Stream.of(pieces).filter(piece -> !piece.text.isEmpty()).toList();
  }

  Piece when(boolean shown) {
    return shown ? this : NONE;
  }
}
