package dev.lintel.ui.console;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A page of the console as a heading and blocks, or a redirect to one. The templates read it. */
public final class View {
  /** For a request that has been answered already. */
  static final View SENT = new View("", "");

  /**
   * Its {@code kind} names a fragment of {@code admin-blocks.html}, which shows the {@code
   * content}.
   */
  public record Block(
      String kind, @Nullable String heading, Object content, List<Inline> actions) {}

  public final String section;
  public final String title;
  public final List<Inline> crumbs = new ArrayList<>();
  public final List<Inline> badges = new ArrayList<>();
  public final List<Inline> actions = new ArrayList<>();
  public final List<Inline> tabs = new ArrayList<>();
  public final List<Block> blocks = new ArrayList<>();
  public @Nullable String lead;
  public boolean managed;
  int status = 200;
  @Nullable String destination;

  private View(String section, String title) {
    this.section = section;
    this.title = title;
  }

  /** The section is the entry of the navigation that it belongs to. */
  static View of(String section, String title) {
    return new View(section, title);
  }

  /** Goes to a route, where the notice is shown once. */
  static View done(String route, String notice) {
    View view = new View("", notice);
    view.destination = route;
    return view;
  }

  View under(String name, String route) {
    crumbs.add(Inline.link(name, route));
    return this;
  }

  View lead(String text) {
    lead = text;
    return this;
  }

  View badge(Inline badge) {
    badges.add(badge);
    return this;
  }

  /** Marks the page's resource as managed by the manifest. */
  View managed(boolean byManifest) {
    managed = byManifest;
    return this;
  }

  View action(boolean offered, Inline action) {
    if (offered) {
      actions.add(action);
    }
    return this;
  }

  View tab(ConsoleRequest console, String name, String route) {
    tabs.add(new Inline("link", name, route, console.here().equals(route) ? "current" : null));
    return this;
  }

  View status(int code) {
    status = code;
    return this;
  }

  View add(String kind, @Nullable String heading, Object content, Inline... blockActions) {
    blocks.add(new Block(kind, heading, content, Inline.present(blockActions)));
    return this;
  }

  View add(@Nullable String heading, Table table, Inline... blockActions) {
    return add("table", heading, table, blockActions);
  }

  View add(@Nullable String heading, Facts facts, Inline... blockActions) {
    return add("facts", heading, facts, blockActions);
  }

  /** Text to copy. */
  View code(String heading, String text) {
    return add("code", heading, text);
  }

  View json(String heading, JsonNode json) {
    return code(heading, Values.pretty(json));
  }

  /** A value that is shown this once. */
  View secret(String heading, String value) {
    return add("secret", heading, value);
  }
}
