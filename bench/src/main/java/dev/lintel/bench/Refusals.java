package dev.lintel.bench;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Goes past the limits on size, nesting and rate, and times the refusals. */
final class Refusals {
  private static final String FORM = "application/x-www-form-urlencoded";
  private static final String JSON = "application/json";

  private record Excess(
      String name, String route, String type, String body, int status, String cause) {}

  private static final List<Excess> EXCESSES =
      List.of(
          new Excess(
              "a form over 64 KB", "/oauth2/token", FORM, "a=" + "x".repeat(70_000), 413, "64 KB"),
          new Excess(
              "over 100 parameters", "/oauth2/token", FORM, "a=b&".repeat(200), 400, "at most 100"),
          new Excess(
              "an address over 32 KB",
              "/oauth2/authorize?a=" + "x".repeat(33_000),
              FORM,
              "",
              400,
              "32 KB"),
          new Excess(
              "a client assertion over 16,000 characters",
              "/oauth2/token",
              FORM,
              "client_assertion_type=urn:ietf:params:oauth:client-assertion-type:jwt-bearer&client_assertion="
                  + "x".repeat(20_000)
                  + "&client_id=signer",
              401,
              "16000"),
          new Excess(
              "a JSON body over 64 KB",
              "/api/v1/tenants",
              JSON,
              "{\"name\": \"" + "x".repeat(70_000) + "\"}",
              413,
              "64 KB"),
          new Excess(
              "JSON nested over 20 deep",
              "/api/v1/tenants",
              JSON,
              "{\"attributes\": " + "[".repeat(25) + "]".repeat(25) + "}",
              400,
              "nested"),
          new Excess(
              "over 8,000 JSON values",
              "/api/v1/tenants",
              JSON,
              "{\"attributes\": [" + "0,".repeat(20_000) + "0]}",
              400,
              "8000 keys"),
          new Excess(
              "a batch over 500 items",
              "/api/v1/tenants/north/invitations/batch",
              JSON,
              "{\"items\": [" + "{},".repeat(500) + "{}]}",
              400,
              "1 to 500"),
          new Excess(
              "a batch over 512 KB",
              "/api/v1/tenants/north/invitations/batch",
              JSON,
              " ".repeat(600_000),
              413,
              "512 KB"),
          new Excess(
              "an import over 40 MB",
              "/api/v1/tenants/north/imports",
              "text/csv",
              "x".repeat(41 << 20),
              413,
              "40 MB"));

  private final Cluster cluster;
  private final Endpoints endpoints;
  private final Consumer<String> report;
  private final Map<String, Long> millis = new LinkedHashMap<>();

  Refusals(Cluster cluster, Endpoints endpoints, Consumer<String> report) {
    this.cluster = cluster;
    this.endpoints = endpoints;
    this.report = report;
  }

  void run() throws IOException {
    try (Connection front = new Connection(cluster.issuer)) {
      AdminApi admin =
          AdminApi.signedIn(
              front, endpoints, cluster.issuer, cluster.installation.manifest.adminCredentials());
      admin.create(
          "/clients",
          "{\"client_id\": \"signer\", \"grant_types\": [], \"token_endpoint_auth_method\": \"private_key_jwt\", \"jwks_uri\": \""
              + cluster.at(0, "/.well-known/jwks.json")
              + "\"}");
      Waiting.pause(Duration.ofSeconds(1));
      for (Excess excess : EXCESSES) {
        // Past the proxy, which has limits of its own.
        URI address = cluster.at(0, excess.route());
        try (Connection http = new Connection(address)) {
          time(
              excess.name(),
              excess.status(),
              () -> {
                Reply reply =
                    http.post(
                        address,
                        excess.route().startsWith("/api/") ? admin.headers : Map.of(),
                        excess.type(),
                        excess.body());
                Drills.require(
                    reply.text().contains(excess.cause()),
                    excess.name() + " was not told of its limit: " + reply.text());
                reply.requireOk();
              });
        }
      }
      Reply.Members limited =
          admin.create(
              "/clients", "{\"grant_types\": [\"client_credentials\"], \"request_limit\": 1}");
      Map<String, String> form =
          Map.of(
              "grant_type",
              "client_credentials",
              "client_id",
              limited.text("client_id"),
              "client_secret",
              limited.text("client_secret"));
      Waiting.pause(Duration.ofSeconds(1));
      repeat(
          "a client's request_limit",
          1,
          () -> front.post(endpoints.token(), Map.of(), form).requireOk());
      Map<String, String> key =
          Map.of(
              "Authorization",
              "Bearer "
                  + admin
                      .create(
                          "/tenants/north/api-keys",
                          "{\"scopes\": [\"lintel:admin\"], \"request_limit\": 1}")
                      .text("key"));
      repeat(
          "an API key's request_limit",
          1,
          () -> front.get(URI.create(cluster.issuer + "/api/v1/tenants/north"), key).requireOk());
      repeat(
          "wrong device codes",
          10,
          () ->
              front
                  .get(URI.create(cluster.issuer + "/device?user_code=BBBBBBBB"), Map.of())
                  .requireOk());
      repeat(
          "wrong passwords",
          5,
          () ->
              cluster
                  .app(front, endpoints)
                  .signIn(new Provider.Person("nobody@example.com", "wrong", Map.of())));
    }
    report.accept(
        "Refused, in ms: "
            + millis.entrySet().stream()
                .map(limit -> limit.getKey() + " " + limit.getValue())
                .collect(Collectors.joining("; "))
            + ".");
  }

  private void repeat(String name, int allowed, Load.Operation request) throws IOException {
    for (int i = 0; i < allowed; i++) {
      Failure.statusOf(request);
    }
    time(name, 429, request);
  }

  private void time(String name, int status, Load.Operation request) throws IOException {
    long start = System.nanoTime();
    int answer = Failure.statusOf(request);
    Drills.require(answer == status, "%s got %s and not %s.".formatted(name, answer, status));
    millis.put(name, Waiting.since(start).toMillis());
  }
}
