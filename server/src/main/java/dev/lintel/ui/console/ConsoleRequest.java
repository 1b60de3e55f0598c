package dev.lintel.ui.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.lintel.authn.sessions.Session;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.LocalApi;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.web.util.UriUtils;
import tools.jackson.databind.JsonNode;

/**
 * One request that {@link ConsoleAccess} has let in. Pages call the API through it, as the person
 * who is signed in. Where a page shows a resource, its route below {@code /admin} is the same as
 * the resource's below {@code /api/v1}.
 */
final class ConsoleRequest {
  final HttpServletRequest request;
  final HttpServletResponse response;
  final Session session;
  final Caller caller;
  final Submission form;

  private final LocalApi api;
  private final Map<String, String> names = new HashMap<>();
  private @Nullable JsonNode tenant;

  ConsoleRequest(
      HttpServletRequest request,
      HttpServletResponse response,
      Session session,
      Caller caller,
      Submission form,
      LocalApi api) {
    this.request = request;
    this.response = response;
    this.session = session;
    this.caller = caller;
    this.form = form;
    this.api = api;
  }

  static Optional<ConsoleRequest> of(HttpServletRequest request) {
    return Optional.ofNullable(
        (ConsoleRequest) request.getAttribute(ConsoleRequest.class.getName()));
  }

  /** Encodes each segment. */
  static String route(Object... segments) {
    return Stream.of(segments)
        .map(
            segment ->
                "/"
                    + UriUtils.encode(
                        segment instanceof JsonNode json ? json.asString("") : segment.toString(),
                        UTF_8))
        .collect(Collectors.joining());
  }

  void enter(JsonNode entered) {
    tenant = entered;
  }

  Optional<JsonNode> tenant() {
    return Optional.ofNullable(tenant);
  }

  String slug() {
    return requireNonNull(tenant).path("slug").asString();
  }

  /** A route in the tenant that is open, or else in the installation. */
  String in(Object... segments) {
    return (tenant == null ? "" : route("tenants", slug())) + route(segments);
  }

  String here() {
    return request.getRequestURI().substring(Routes.ADMIN.length());
  }

  /** The route without its last segments. */
  String up(int segments) {
    return here().replaceFirst("(/[^/]*){" + segments + "}$", "");
  }

  String parameter(String name) {
    return Parameters.find(request, name).orElse("").strip();
  }

  boolean isPost() {
    return request.getMethod().equals("POST");
  }

  /**
   * This and the next methods only decide which buttons to show. The API decides what is allowed.
   */
  boolean mayChange() {
    return caller.isPlatformAdmin() || (tenant != null && caller.tenantId() != null);
  }

  boolean isOwner() {
    return caller.isPlatformAdmin() || caller.roles().contains("owner");
  }

  boolean isStaff() {
    return caller.platformRole() != null;
  }

  boolean maySupport() {
    return caller.isPlatformAdmin() || "support".equals(caller.platformRole());
  }

  JsonNode get(String route) {
    return get(route, Map.of());
  }

  JsonNode get(String route, Map<String, String> query) {
    return api.call(request, response, call("GET", route, query, ""));
  }

  Optional<JsonNode> find(String route) {
    try {
      return Optional.of(get(route));
    } catch (Problem problem) {
      if (problem.status() != 404) {
        throw problem;
      }
      return Optional.empty();
    }
  }

  /** Every item of a list that is known to be short. */
  List<JsonNode> all(String route) {
    List<JsonNode> items = new ArrayList<>();
    String cursor = "";
    do {
      JsonNode page = get(route, Map.of("limit", "500", "cursor", cursor));
      page.path("items").forEach(items::add);
      cursor = page.path("next_cursor").asString("");
    } while (!cursor.isEmpty());
    return items;
  }

  Map<String, String> query(List<String> names) {
    Map<String, String> query = new LinkedHashMap<>();
    names.stream()
        .filter(name -> !parameter(name).isEmpty())
        .forEach(name -> query.put(name, parameter(name)));
    return query;
  }

  JsonNode post(String route, Object body) {
    return api.call(request, response, call("POST", route, Map.of(), Json.write(body)));
  }

  JsonNode patch(String route, Object body) {
    return api.call(request, response, call("PATCH", route, Map.of(), Json.write(body)));
  }

  void delete(String route) {
    api.call(request, response, call("DELETE", route, Map.of(), ""));
  }

  /** Sends the form's file to the API. */
  JsonNode upload(String method, String route, Map<String, String> query) {
    InputStream file = form.file().orElseThrow(() -> Problem.invalid("file is missing."));
    return api.call(
        request,
        response,
        new LocalApi.Call(caller, method, route, query, "application/octet-stream", file));
  }

  View download(String route, Map<String, String> query) {
    api.pass(request, response, call("GET", route, query, ""));
    return View.SENT;
  }

  /** What the reader may call a person: their address, or else their id. */
  String nameOf(String userId) {
    return names.computeIfAbsent(
        userId, id -> find(personRoute(id)).map(PersonLabels::label).orElse(id));
  }

  String personRoute(Object userId) {
    return isStaff() ? route("users", userId) : in("members", userId);
  }

  private LocalApi.Call call(String method, String route, Map<String, String> query, String json) {
    return new LocalApi.Call(
        caller,
        method,
        route,
        query,
        "application/json",
        new ByteArrayInputStream(json.getBytes(UTF_8)));
  }
}
