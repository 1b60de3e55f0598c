package dev.lintel.ui.console;

import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Urls;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** One page of a list, with its filters and the link to the next page. */
public final class Table {
  public final List<String> headings = new ArrayList<>();
  public final List<List<List<Inline>>> rows = new ArrayList<>();
  public final List<Field> filters = new ArrayList<>();
  public String empty = "There is nothing here.";
  public @Nullable String next;
  public @Nullable String first;
  public boolean filtered;

  private final List<JsonNode> items;

  private Table(List<JsonNode> items) {
    this.items = items;
    items.forEach(item -> rows.add(new ArrayList<>()));
  }

  /** A table of a short list that has been read already. */
  static Table of(Iterable<JsonNode> all) {
    List<JsonNode> items = new ArrayList<>();
    all.forEach(items::add);
    return new Table(items);
  }

  /**
   * A table of the page that the request asks for. Each filter is a parameter of the list in the
   * API.
   */
  static Table of(ConsoleRequest console, String route, Field... filters) {
    return of(console, query -> console.get(route, query), filters);
  }

  static Table of(
      ConsoleRequest console, Function<Map<String, String>, JsonNode> fetch, Field... filters) {
    Map<String, String> query =
        console.query(Stream.of(filters).map(filter -> filter.name).toList());
    Submission typed = Submission.ofParameters(console.request);
    Stream.of(filters).forEach(filter -> filter.take(typed));
    Map<String, String> paged = new LinkedHashMap<>(query);
    paged.putAll(console.query(List.of("cursor")));
    JsonNode page;
    try {
      page = fetch.apply(new HashMap<>(paged));
    } catch (Problem problem) {
      if (problem.status() != 400 || !Field.showMistakes(List.of(filters), problem).isEmpty()) {
        throw problem;
      }
      page = Json.MAPPER.createObjectNode();
    }
    Table table = of(page.path("items"));
    Collections.addAll(table.filters, filters);
    table.filtered = !query.isEmpty();
    table.first = paged.containsKey("cursor") ? Urls.withQuery(console.here(), query) : null;
    paged.put("cursor", page.path("next_cursor").asString(""));
    table.next = page.path("next_cursor").isString() ? Urls.withQuery(console.here(), paged) : null;
    return table;
  }

  List<JsonNode> items() {
    return items;
  }

  /** What to say, and to suggest, when there is nothing at all. */
  Table empty(String text) {
    empty = text;
    return this;
  }

  Table text(String heading, String member) {
    return column(heading, item -> Inline.text(item.path(member)));
  }

  Table badge(String heading, String member) {
    return column(heading, item -> Inline.badge(item.path(member)));
  }

  Table time(String heading, String member) {
    return column(heading, item -> Inline.time(item.path(member)));
  }

  Table column(String heading, Function<JsonNode, Inline> cell) {
    return pieces(heading, item -> List.of(cell.apply(item)));
  }

  Table pieces(String heading, Function<JsonNode, List<Inline>> cell) {
    headings.add(heading);
    for (int i = 0; i < items.size(); i++) {
      rows.get(i).add(Inline.present(cell.apply(items.get(i)).toArray(Inline[]::new)));
    }
    return this;
  }

  Table actions(boolean offered, Function<JsonNode, List<Inline>> cell) {
    return offered ? pieces("Actions", cell) : this;
  }
}
