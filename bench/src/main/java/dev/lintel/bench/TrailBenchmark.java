package dev.lintel.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;

/** Filtered pages out of five million audit records, written straight into the database. */
final class TrailBenchmark {
  private static final int RECORDS = 5_000_000;
  private static final int TENANTS = 1000;
  private static final int PEOPLE = 100_000;
  private static final List<String> RARER =
      List.of(
          "grant.created",
          "signin.succeeded",
          "signin.failed",
          "session.ended",
          "membership.updated",
          "role.updated");

  /**
   * A year, oldest first. Seven in ten are token.issued, and a fifth are in the first tenant. They
   * bypass the outbox, since no query reads the chain.
   */
  private static final String FILL =
      """
      set session_replication_role = replica;
      insert into tenants (id, slug, status, ancestors, inherited_roles, details, created_at)
      select md5('tenant' || n)::uuid, 't' || n, 'active', '{}', inherited_roles, details, now()
      from tenants, generate_series(0, %2$s - 1) n where slug = 'north';

      insert into audit_events (source, event_id, occurred_at, action, outcome, actor_type, actor_id,
        tenant_id, user_id, resource_type, resource_id, details, trace_id, ip_address, user_agent)
      select 'lintel', gen_random_uuid(), now() - (%1$s - n) * interval '365 days' / %1$s, action,
        case action when 'signin.failed' then 'failure' else 'success' end, 'user', md5('person' || person)::uuid,
        md5('tenant' || case when person %% 5 = 0 then 0 else person %% %2$s end)::uuid, md5('person' || person)::uuid,
        case when action ~ '^(token|grant)' then 'grant' else split_part(action, '.', 1) end, md5('resource' || n / 10),
        jsonb_build_object('client_id', 'shop', 'scopes', array['openid', 'profile'], 'token_id', gen_random_uuid()),
        md5('trace' || n), '203.0.113.' || n %% 256, 'Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0'
      from (
        select n, abs(hashint4(n)::bigint) %% %3$s as person,
          case when n %% 1000 = 0 then 'role.updated' when n %% 100 < 70 then 'token.issued' when n %% 100 < 82 then 'grant.created'
            when n %% 100 < 90 then 'signin.succeeded' when n %% 100 < 92 then 'signin.failed'
            when n %% 100 < 98 then 'session.ended' else 'membership.updated' end as action
        from generate_series(1, %1$s) n offset 0) drawn
      """;

  private final LintelServer server;
  private final Latencies latencies;

  TrailBenchmark(LintelServer server, Plan plan) {
    this.server = server;
    this.latencies = new Latencies(server, plan);
  }

  String run() throws IOException, InterruptedException {
    server.fill(FILL.formatted(RECORDS, TENANTS, PEOPLE));
    Map<String, Function<Random, String>> filters = new LinkedHashMap<>();
    filters.put(
        "action", random -> "?action=" + (random.nextInt(4) == 0 ? "token.issued" : rarer(random)));
    filters.put("actor", random -> "?actor=" + person(random));
    filters.put("actor and action", random -> "?actor=" + person(random) + "&action=token.issued");
    filters.put(
        "resource", random -> "?resource=" + md5("resource" + random.nextInt(RECORDS / 10)));
    filters.put("trace id", random -> "?trace_id=" + md5("trace" + (1 + random.nextInt(RECORDS))));
    filters.put("outcome and time", random -> "?outcome=failure&to=" + someTime(random));
    List<String> lines = latencies.heading("--audit");
    for (var filter : filters.entrySet()) {
      lines.add(
          latencies.measure(
              "by " + filter.getKey(),
              api -> () -> api.list(random -> "/audit-events" + filter.getValue().apply(random))));
    }
    lines.add(
        latencies.measure(
            "large tenant, by action and time",
            api ->
                () ->
                    api.list(
                        random ->
                            "/tenants/t0/audit-events?action="
                                + rarer(random)
                                + "&to="
                                + someTime(random))));
    lines.add(
        latencies.measure(
            "small tenant, by resource type",
            api ->
                () ->
                    api.list(
                        random ->
                            "/tenants/t"
                                + (1 + 5 * random.nextInt(TENANTS / 5))
                                + "/audit-events?resource_type="
                                + (random.nextBoolean() ? "membership" : "session"))));
    lines.add(
        latencies.measure(
            "large tenant, no match",
            api ->
                () ->
                    api.emptyList(
                        "/tenants/t0/audit-events?action=session.ended&outcome=failure")));
    return String.join("\n", lines) + "\n";
  }

  private static String rarer(Random random) {
    return RARER.get(random.nextInt(RARER.size()));
  }

  private static String person(Random random) {
    return md5("person" + random.nextInt(PEOPLE))
        .replaceFirst("(.{8})(.{4})(.{4})(.{4})", "$1-$2-$3-$4-");
  }

  private static Instant someTime(Random random) {
    return Instant.now().minus(Duration.ofDays(random.nextInt(300)));
  }

  private static String md5(String text) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("MD5").digest(text.getBytes(UTF_8)));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }
}
