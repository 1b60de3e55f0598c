package dev.lintel.base.web;

import dev.lintel.base.db.Database;
import dev.lintel.base.input.Json;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import org.springframework.dao.DataAccessException;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Probes for a load balancer or an orchestrator. */
@RestController
final class Health {
  private final Database database;

  Health(Database database) {
    this.database = database;
  }

  /** Never asks the database: restarting the server would not bring it back. */
  @GetMapping("/healthz")
  @Allowed(Who.ANYONE)
  void alive(HttpServletResponse response) throws IOException {
    Json.send(response, 200, Map.of("status", "up"));
  }

  @GetMapping("/readyz")
  @Allowed(Who.ANYONE)
  void ready(HttpServletResponse response) throws IOException {
    try {
      database.exists("select");
      Json.send(response, 200, Map.of("status", "up"));
    } catch (DataAccessException e) {
      Json.send(response, 503, Map.of("status", "down"));
    }
  }
}
