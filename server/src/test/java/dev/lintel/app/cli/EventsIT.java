package dev.lintel.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.base.config.DatabaseUrl;
import dev.lintel.base.input.Json;
import dev.lintel.base.recording.Recorded;
import dev.lintel.standins.Ports;
import dev.lintel.testing.Api;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Http;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Receiver;
import dev.lintel.testing.TestDatabase;
import dev.lintel.testing.Together;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import io.opentelemetry.proto.trace.v1.Span;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class EventsIT extends CommandTest {
  private static final String TRACE = "4bf92f3577b34da6a3ce929d0e0e4736";

  @AutoClose
  private final Installation installation =
      Installation.withEmptyDatabase().with("LINTEL_ISSUER", server.issuer());

  @AutoClose private final Receiver receiver = new Receiver();
  private final TestDatabase database = installation.database;

  private Launched run(String arguments, String... changes) throws IOException {
    return lintel(Http.with(installation.variables, changes), arguments);
  }

  @Test
  void aServerKilledBetweenCommitAndDeliveryLosesNoEvent() throws IOException, SQLException {
    Launched running = run("serve --manifest fixture.yaml --port " + port).ready();
    String link =
        running.output().replaceFirst("(?s).*Create one within an hour at (\\S+).*", "$1");
    assertThat(server.browser().open(link).html().select("input[name=password]")).hasSize(1);
    Api ops = Api.admin(server);
    ops.post("/webhooks", "{'url': '%s', 'events': ['tenant.*']}", receiver.url()).expect(201);
    receiver.hang();
    List<String> slugs = IntStream.range(0, 12).mapToObj(i -> "t" + i).toList();
    slugs.subList(0, 8).forEach(slug -> ops.post("/tenants", "{'slug': '%s'}", slug).expect(201));
    Together.eventually("all are queued", () -> database.count("deliveries") == 8);
    receiver.await(1);

    // Now some are under way and some are queued. The rest are to be no further than the outbox.
    try (Connection blocker = DatabaseUrl.parse(database.url("postgres")).connect()) {
      blocker
          .createStatement()
          .execute("select pg_advisory_lock(hashtextextended('" + Recorded.LOCK + "', 0))");
      slugs
          .subList(8, 12)
          .forEach(slug -> ops.post("/tenants", "{'slug': '%s'}", slug).expect(201));
      assertThat(ops.post("/tenants", "{'slug': 'undone', 'owner': 'a@example.com'}").status())
          .as("it is saved, and then no mail can be sent")
          .isGreaterThan(400);
      running.kill();
      assertThat(database.count("deliveries where state = 'pending'")).isEqualTo(8);
    }
    receiver.calls.clear();
    receiver.answer();
    installation.clock.reset();
    installation.clock.advanceSeconds(61);
    installation.start(Ports.next(), false);

    Together.eventually(
        "all are delivered",
        () ->
            database.count("deliveries where state = 'delivered'") >= 12
                && database.count("audit_outbox") == 0);
    assertThat(receiver.each("/data/tenant")).containsExactlyInAnyOrderElementsOf(slugs);

    String head =
        run("audit verify", "LINTEL_DATABASE_OWNER_URL", null)
            .ends(0)
            .replaceFirst("(?s)The trail is intact.*Head: ", "");
    database.update("delete from audit_events where id = 3");
    assertThat(run("audit verify --since " + head).ends(1))
        .isEqualTo("Record 3 is missing.\nThe trail is not intact. Faults: 1.");
    assertThat(run("audit purge", "LINTEL_DATABASE_OWNER_URL", null).ends(1))
        .startsWith("LINTEL_DATABASE_OWNER_URL must be set");
  }

  @Test
  void logsTracesAndMetricsShareTheTraceIdAndHoldNoToken() throws IOException {
    int management = Ports.next();
    receiver.status = 200;
    Launched running =
        run(
                "serve --manifest fixture.yaml --port " + port,
                "LINTEL_LOG_LEVEL",
                "debug",
                "LINTEL_MANAGEMENT_PORT",
                "" + management,
                "LINTEL_OTLP_URL",
                receiver.url(),
                "LINTEL_OTLP_AUTHORIZATION",
                "Bearer collector",
                "LINTEL_TRACE_PERCENT",
                "0")
            .ready();
    String token = Api.admin(server).token();
    Http.send(
            "PATCH",
            server.issuer() + "/api/v1/tenants/north",
            "{\"name\": \"Traced\"}",
            "Content-Type",
            "application/json",
            "Authorization",
            "Bearer " + token,
            "traceparent",
            "00-" + TRACE + "-00f067aa0ba902b7-01")
        .expect(200);
    server.get("/userinfo?access_token=" + token);
    server.get("/" + token);
    server.app("api").introspect("nothing");

    assertThat(new Api(server, token).get("/audit-events?trace_id=" + TRACE).each("action"))
        .containsExactly("tenant.updated");
    Together.eventually("all is chained", () -> database.count("audit_outbox") == 0);
    String metrics = Http.send("GET", "http://127.0.0.1:" + management + "/metrics", null).body();
    assertThat(metrics)
        .contains(
            "http_server_requests_seconds_count{method=\"PATCH\",route=\"/api/v1/tenants/{t}\",status=\"200\"} 1",
            "lintel_tokens_issued_total{grant_type=\"client_credentials\"} 1",
            "lintel_audit_outbox 0")
        .doesNotContain(token);
    assertThat(
            Pattern.compile("\\b(lintel|http_server|hikaricp|jvm)_\\w+")
                .matcher(Files.readString(Path.of("../config/alerts.yaml")))
                .results()
                .map(name -> name.group()))
        .isNotEmpty()
        .allSatisfy(name -> assertThat(metrics).containsPattern("(?m)^" + name + "\\b"));
    assertThat(server.get("/metrics").status()).isEqualTo(404);
    running.close();

    List<Span> spans = new ArrayList<>();
    for (Receiver.Call call : receiver.calls) {
      assertThat(call.path() + " " + call.header("Authorization"))
          .isEqualTo("/v1/traces Bearer collector");
      ExportTraceServiceRequest.parseFrom(call.bytes())
          .getResourceSpans(0)
          .getScopeSpansList()
          .forEach(scope -> spans.addAll(scope.getSpansList()));
    }
    assertThat(spans)
        .extracting(span -> HexFormat.of().formatHex(span.getTraceId().toByteArray()))
        .containsOnly(TRACE);
    assertThat(spans)
        .extracting(Span::getName)
        .containsOnly("PATCH /api/v1/tenants/{t}", "postgresql");
    assertThat(spans.toString()).doesNotContain(token, "Traced");
    List<JsonNode> lines =
        running
            .output()
            .lines()
            .filter(
                line ->
                    !line.matches("(Preparing for|Lintel is ready|There is no platform admin).*"))
            .map(Json.MAPPER::readTree)
            .toList();
    assertThat(lines)
        .filteredOn(line -> line.path("trace_id").asString("").equals(TRACE))
        .singleElement()
        .asString()
        .contains("PATCH /api/v1/tenants/{t} answered 200", "span_id");
    assertThat(running.output()).doesNotContain(token, Fixture.SECRET);
  }
}
