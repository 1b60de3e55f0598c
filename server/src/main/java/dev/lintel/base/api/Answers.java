package dev.lintel.base.api;

import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;

/** The answers that are not a plain 200. */
public final class Answers {
  private Answers() {}

  public static <T> ResponseEntity<T> created(T body) {
    return ResponseEntity.status(HttpStatus.CREATED).body(body);
  }

  public static ResponseEntity<Void> done() {
    return ResponseEntity.noContent().build();
  }
}
