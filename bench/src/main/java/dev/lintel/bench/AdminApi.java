package dev.lintel.bench;

import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;

/** A platform admin's script on one connection, which checks every answer that it gets. */
final class AdminApi {
  private static final Duration POLL = Duration.ofMillis(200);

  private final Connection http;
  private final URI issuer;
  final Map<String, String> headers;
  private final Random random;
  private String cursor = "";

  AdminApi(Connection http, URI issuer, String token, long seed) {
    this.http = http;
    this.issuer = issuer;
    this.headers = Map.of("Authorization", "Bearer " + token);
    this.random = new Random(seed);
  }

  static AdminApi signedIn(
      Connection http, Endpoints endpoints, URI issuer, Map<String, String> credentials)
      throws IOException {
    return new AdminApi(
        http,
        issuer,
        http.post(endpoints.token(), Map.of(), credentials).json().text("access_token"),
        0);
  }

  Reply.Members create(String route, String json) throws IOException {
    return post(route, json).json(201);
  }

  /** It may be done at once, or later. */
  void order(String route, String json) throws IOException {
    Reply reply = post(route, json);
    if (reply.status() != 202) {
      reply.requireOk();
    }
  }

  /**
   * About any of the million, by their tenant's own role, whose condition is true half of the time.
   */
  void decision() throws IOException {
    int person = random.nextInt(Population.PEOPLE);
    boolean ownClass = random.nextBoolean();
    String question =
        """
        {"subject": {"type": "user", "id": "%s"}, "action": {"name": "grades:write"}, "context": {"tenant": "%s"},
         "resource": {"type": "students", "id": "s1", "properties": {"class_id": %s}}}
        """
            .formatted(Population.idOf(person), Population.tenantOf(person), ownClass ? 7 : 9);
    Reply reply =
        http.post(issuer.resolve("/access/v1/evaluation"), headers, "application/json", question);
    if (!reply
        .json()
        .object()
        .at("/context/reason")
        .asString()
        .equals(ownClass ? "granted" : "condition_not_met")) {
      throw reply.unexpected("the decision " + ownClass);
    }
  }

  /** The next 50 of the large tenant, starting over at its end. */
  void memberPage() throws IOException {
    cursor = page("/tenants/t0/members?cursor=" + cursor).object().path("next_cursor").asString("");
  }

  /** Of the large tenant's members or invitations. */
  void search(String list) throws IOException {
    page("/tenants/t0/" + list + "?q=" + typed(10 * random.nextInt(Population.PEOPLE / 10)));
  }

  void userSearch() throws IOException {
    page("/users?q=" + typed(random.nextInt(Population.PEOPLE)));
  }

  /** It must have at least one item. */
  void list(Function<Random, String> route) throws IOException {
    page(route.apply(random));
  }

  void emptyList(String route) throws IOException {
    Reply.Members page = http.get(issuer.resolve("/api/v1" + route), headers).json();
    if (!page.object().path("items").toString().equals("[]")) {
      throw page.reply().unexpected("no items");
    }
  }

  /** From the start of the upload until the last row is a pending member. */
  Duration importPeople(String tenant, int rows) throws IOException, InterruptedException {
    StringBuilder csv = new StringBuilder("email,given_name,family_name,roles\n");
    for (int row = 0; row < rows; row++) {
      csv.append(
          "%s%s@import.example,%s,%s,member tutor\n".formatted(name(3), row, name(2), name(3)));
    }
    long start = System.nanoTime();
    Reply accepted =
        http.post(
            issuer.resolve("/api/v1/tenants/" + tenant + "/imports"),
            headers,
            "text/csv",
            csv.toString());
    URI job =
        URI.create(
            accepted.headers("Location").stream()
                .findFirst()
                .orElseThrow(() -> accepted.unexpected("an import")));
    while (System.nanoTime() - start < Duration.ofMinutes(10).toNanos()) {
      Reply.Members state = http.get(job, headers).json();
      if (state.text("status").equals("done")) {
        if (state.object().at("/counts/created").asInt() != rows) {
          throw state.reply().unexpected(rows + " created");
        }
        return Duration.ofNanos(System.nanoTime() - start);
      }
      Thread.sleep(POLL.toMillis());
    }
    throw new Failure("The import was not done after ten minutes.");
  }

  /**
   * The first one to six letters of someone's last name, and every other time the start of their
   * first name too.
   */
  private String typed(int person) {
    return Population.familyNameOf(person).substring(0, 1 + random.nextInt(6))
        + (random.nextBoolean()
            ? "+" + Population.givenNameOf(person).substring(0, 1 + random.nextInt(4))
            : "");
  }

  private String name(int syllables) {
    return random
        .ints(syllables, 0, Population.SYLLABLES.size())
        .mapToObj(Population.SYLLABLES::get)
        .collect(Collectors.joining());
  }

  private Reply.Members page(String route) throws IOException {
    Reply.Members page = http.get(issuer.resolve("/api/v1" + route), headers).json();
    page.requireItems("items");
    return page;
  }

  private Reply post(String route, String json) throws IOException {
    return http.post(URI.create(issuer + "/api/v1" + route), headers, "application/json", json);
  }
}
