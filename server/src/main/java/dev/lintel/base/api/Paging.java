package dev.lintel.base.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.base.input.Format;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Parameters;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The {@code limit} and {@code cursor} of a request. A cursor names the last item that was seen.
 */
public final class Paging {
  private static final int DEFAULT_LIMIT = 50;
  public static final Format<Integer> LIMIT = Formats.number(1, 500);
  private static final Function<String, String> PRINTABLE =
      Formats.matching("\\P{Cc}{1,1000}", "is not text");

  private final int limit;
  private final Optional<String> cursor;

  private Paging(int limit, Optional<String> cursor) {
    this.limit = limit;
    this.cursor = cursor;
  }

  static Paging of(HttpServletRequest request) {
    try {
      return new Paging(
          Parameters.find(request, "limit").map(LIMIT).orElse(DEFAULT_LIMIT),
          Parameters.find(request, "cursor"));
    } catch (IllegalArgumentException e) {
      throw Problem.invalidRequest("The limit " + e.getMessage() + ".");
    }
  }

  /** The position after which this page starts. */
  public <K> Optional<K> after(Function<String, K> reader) {
    try {
      return cursor
          .map(text -> new String(Base64.getUrlDecoder().decode(text), UTF_8))
          .map(PRINTABLE)
          .map(reader);
    } catch (IllegalArgumentException e) {
      throw new Problem(400, "invalid_cursor", "The cursor is not one that this list gave.");
    }
  }

  /** The same, for a list in the order of its ids. */
  public Optional<UUID> afterId() {
    return after(Formats.ID);
  }

  /** One more than fit, which tells whether another page follows. */
  public int rowsNeeded() {
    return limit + 1;
  }

  /** The page at the start of {@code rest}, which must be in the order of {@code position}. */
  public <T> Listing<T> page(Stream<T> rest, Function<T, Object> position) {
    List<T> items = rest.limit(rowsNeeded()).toList();
    if (items.size() <= limit) {
      return new Listing<>(items, null);
    }
    byte[] last = position.apply(items.get(limit - 1)).toString().getBytes(UTF_8);
    return new Listing<>(
        items.subList(0, limit), Base64.getUrlEncoder().withoutPadding().encodeToString(last));
  }

  /** The page of a short list that is at hand, in the order of a key that each item has alone. */
  public <T> Listing<T> sorted(Stream<T> all, Function<T, String> key) {
    String last = after(text -> text).orElse("");
    return page(
        all.filter(item -> key.apply(item).compareTo(last) > 0).sorted(Comparator.comparing(key)),
        key::apply);
  }
}
