package dev.lintel.testing;

import java.util.Locale;

/** Calls {@code /api/v1} with one token, and holds every answer against the OpenAPI description. */
public record Api(Node node, String token) {
  public static Api admin(Node node) {
    return new Api(node, node.app("ops").machineToken().tokens().access());
  }

  public Reply get(String route) {
    return send("GET", route, null);
  }

  /** The route is given as it is described, and {@code id} fills its placeholder. */
  public Reply send(String method, String route, String json, Object... id) {
    String path = "/api/v1" + route;
    String url =
        node.direct(
            node.issuer() + (id.length == 0 ? path : path.replace("{id}", id[0].toString())));
    Reply reply =
        Http.send(
            method,
            url,
            json,
            "Authorization",
            "Bearer " + token,
            "Content-Type",
            "application/json");
    return OpenApi.conforming(node, method.toLowerCase(Locale.ROOT), path, reply);
  }
}
