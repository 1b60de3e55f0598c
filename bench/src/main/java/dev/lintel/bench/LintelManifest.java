package dev.lintel.bench;

import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The clients and people of a run, with secrets that are made for it. */
final class LintelManifest {
  private static final String TENANT = "north";
  private static final String PROFILE = "staff";
  private static final String OWN_CLAIMS =
      """
          token_claims:
            - {name: tier, value: tenant.attributes.tier}
            - {name: teams, value: user.attributes.teams}
            - {name: site, value: membership.attributes.site}
            - {name: mail, value: user.email}
            - {name: teaches, value: "'teacher' in membership.roles"}
      """;

  private final String secret = UUID.randomUUID().toString();
  private final String password = UUID.randomUUID().toString();
  private final int people;

  LintelManifest(int people) {
    this.people = people;
  }

  Provider.Client client(Provider.Algorithm algorithm) {
    String id = "bench-" + algorithm.name().toLowerCase(Locale.ROOT);
    return new Provider.Client(
        id, secret, algorithm, "https://app.example/callback", "students:read");
  }

  /** The same with five own claims, which read the person, the membership and the tenant. */
  Provider.Client withOwnClaims(Provider.Algorithm algorithm) {
    Provider.Client plain = client(algorithm);
    return new Provider.Client(
        plain.id() + "-claims", secret, algorithm, plain.redirectUri(), plain.machineScope());
  }

  /** Naming the tenant and profile makes a sign-in fail unless its tokens carry them. */
  Provider.Person person(int number) {
    return new Provider.Person(
        "person" + number + "@example.com", password, Map.of("tenant", TENANT, "profile", PROFILE));
  }

  Map<String, String> adminCredentials() {
    return Map.of("grant_type", "client_credentials", "client_id", "ops", "client_secret", secret);
  }

  String yaml() {
    StringBuilder yaml =
        new StringBuilder(
            """
        roles:
          - {key: teacher, name: Teacher, permissions: [students.create, "students.grades:write"]}
        tenants:
          - {slug: %s, name: North School, attributes: {tier: gold, seats: 250}}
        attributes:
          - {key: teams, type: list}
        clients:
        """
                .formatted(TENANT));
    Stream.of(Provider.Algorithm.values())
        .forEach(
            algorithm ->
                yaml.append(entry(client(algorithm)))
                    .append(entry(withOwnClaims(algorithm)))
                    .append(OWN_CLAIMS));
    yaml.append(
        "  - {client_id: ops, client_secret: %s, grant_types: [client_credentials], scope: \"lintel:admin\", platform_role: admin}\n"
            .formatted(secret));
    yaml.append("users:\n");
    IntStream.range(0, people).forEach(number -> yaml.append(entry(person(number))));
    return yaml.toString();
  }

  private static String entry(Provider.Client client) {
    return """
          - client_id: %1$s
            client_secret: %2$s
            grant_types: [authorization_code, refresh_token, client_credentials]
            redirect_uris: ["%3$s"]
            scope: openid profile email %4$s
            audience: [api]
            access_token_signed_response_alg: %5$s
            id_token_signed_response_alg: %5$s
        """
        .formatted(
            client.id(),
            client.secret(),
            client.redirectUri(),
            client.machineScope(),
            client.algorithm());
  }

  private static String entry(Provider.Person person) {
    return """
          - email: %s
            email_verified: true
            given_name: Kim
            family_name: Berg
            attributes: {teams: [maths, physics]}
            password: %s
            memberships:
              - tenant: %s
                roles: [member]
                attributes: {site: Kiel}
                profiles:
                  - {key: %s, name: Staff, roles: [teacher]}
        """
        .formatted(person.username(), person.password(), TENANT, PROFILE);
  }
}
