package dev.lintel.base.api;

import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.stereotype.Component;
import org.springframework.web.servlet.DispatcherServlet;
import tools.jackson.databind.JsonNode;

/**
 * Calls the API from inside a request, on the same thread and in the same transaction. The console
 * works through it, and so has the API's access rules and validation by construction.
 */
@Component
public final class LocalApi {
  /** A call. Its route is below {@code /api/v1}, and encoded. */
  public record Call(
      Caller caller,
      String method,
      String route,
      Map<String, String> query,
      String contentType,
      InputStream body) {}

  private final ObjectProvider<DispatcherServlet> dispatcher;

  LocalApi(ObjectProvider<DispatcherServlet> dispatcher) {
    this.dispatcher = dispatcher;
  }

  /** Throws the {@link Problem} that the API would answer with. */
  public JsonNode call(HttpServletRequest during, HttpServletResponse response, Call call) {
    LocalResponse answer = new LocalResponse(response);
    pass(during, answer, call);
    return Json.MAPPER.readTree(answer.body());
  }

  /** The same for a file, which goes straight to the browser. */
  public void pass(HttpServletRequest during, HttpServletResponse response, Call call) {
    try {
      dispatcher.getObject().service(new LocalRequest(during, call), response);
    } catch (ServletException e) {
      throw Problem.of(e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
