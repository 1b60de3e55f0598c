package dev.lintel.base.web;

import dev.lintel.base.input.Json;
import dev.lintel.keys.Digester;
import dev.lintel.keys.RootKey;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.stereotype.Component;

/**
 * Does a piece of work once for all requests that need it within two minutes, on any node, as after
 * a reload.
 */
@Component
public final class Once {
  private final FormAnswers answers;
  private final Digester digests;

  Once(FormAnswers answers, RootKey root) {
    this.answers = answers;
    this.digests = root.digester("work done once");
  }

  /** A later request waits for the first one's result, and holds no connection meanwhile. */
  public <T> T get(String name, Class<T> type, Supplier<T> work) {
    String key = digests.text(name);
    Optional<FormAnswers.Answer> known = answers.awaitOrClaim(key);
    if (known.isPresent()) {
      return Json.MAPPER.readValue(known.get().body(), type);
    }
    try {
      T result = work.get();
      answers.store(
          key,
          null,
          new FormAnswers.Answer(200, Map.of(), null, Json.MAPPER.writeValueAsBytes(result)));
      return result;
    } catch (RuntimeException e) {
      answers.release(key);
      throw e;
    }
  }
}
