package dev.lintel.bench;

import dev.lintel.standins.Ports;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Keycloak in production mode, with refresh rotation, a 512 MB heap and otherwise its defaults. */
final class KeycloakServer implements Provider {
  private static final String REALM =
      """
      {"realm": "bench", "enabled": true, "revokeRefreshToken": true, "accessTokenLifespan": 900,
       "clients": [%s], "users": [%s]}""";

  /** It may introspect only tokens that name it. */
  private static final String CLIENT =
      """
      {"clientId": "%1$s", "secret": "%2$s", "redirectUris": ["%3$s"], "serviceAccountsEnabled": true,
       "attributes": {"access.token.signed.response.alg": "%4$s", "id.token.signed.response.alg": "%4$s"},
       "protocolMappers": [{"name": "audience", "protocol": "openid-connect", "protocolMapper": "oidc-audience-mapper",
         "config": {"included.client.audience": "%1$s", "access.token.claim": "true"}}]}""";

  private static final String USER =
      """
      {"username": "%1$s", "email": "%1$s", "emailVerified": true, "firstName": "Kim", "lastName": "Berg",
       "enabled": true, "credentials": [{"type": "password", "value": "%2$s"}]}""";

  private final Workspace workspace;
  private final Postgres postgres;
  private final Path home;
  private final int port = Ports.next();
  private final String secret = UUID.randomUUID().toString();
  private final String description;
  private Program process;

  KeycloakServer(Workspace workspace, Path archive, int people) throws IOException {
    this.workspace = workspace;
    this.postgres = Postgres.packaged(workspace);
    this.home = Files.createDirectory(workspace.folder.resolve("keycloak"));
    postgres.create("keycloak");
    workspace.run(
        Map.of(),
        List.of("tar", "-xf", archive.toString(), "--strip-components=1", "-C", home.toString()));
    workspace.write(
        home.resolve("data/import/bench-realm.json"),
        REALM.formatted(
            Stream.of(Algorithm.values())
                .map(this::client)
                .map(
                    client ->
                        CLIENT.formatted(
                            client.id(), secret, client.redirectUri(), client.algorithm()))
                .collect(Collectors.joining(",")),
            IntStream.range(0, people)
                .mapToObj(number -> USER.formatted(person(number).username(), secret))
                .collect(Collectors.joining(","))));
    this.description =
        "%s, `start --optimized`, one node with a local cache, PostgreSQL %s"
            .formatted(
                Files.readString(home.resolve("version.txt")).strip().replace(" - Version", ""),
                postgres.release());
    command("build", "--db=postgres").finish();
    this.process = command("start", "--optimized", "--import-realm").awaitAnswer(discovery());
  }

  @Override
  public String description() {
    return description;
  }

  @Override
  public URI issuer() {
    return URI.create("http://localhost:" + port + "/realms/bench");
  }

  @Override
  public Client client(Algorithm algorithm) {
    return new Client(
        "bench-" + algorithm, secret, algorithm, "https://app.example/callback", "roles");
  }

  @Override
  public Person person(int connection) {
    return new Person("person" + connection + "@example.com", secret, Map.of());
  }

  /** Its script stays, and waits for the JVM. */
  @Override
  public ProcessHandle server() {
    return process
        .handle()
        .descendants()
        .filter(child -> child.info().command().orElse("").endsWith("/java"))
        .findFirst()
        .orElseThrow(() -> new Failure("Keycloak has no JVM."));
  }

  @Override
  public ProcessHandle database() {
    return postgres.handle();
  }

  @Override
  public Duration restart() throws IOException {
    process.stop();
    long start = System.nanoTime();
    process = command("start", "--optimized").awaitAnswer(discovery());
    return Waiting.since(start);
  }

  @Override
  public void close() {
    process.stop();
    postgres.stop();
  }

  private URI discovery() {
    return URI.create(issuer() + "/.well-known/openid-configuration");
  }

  private Program command(String... arguments) throws IOException {
    return workspace.start(
        "Keycloak",
        Map.of(
            "JAVA_HOME",
            System.getProperty("java.home"),
            "JAVA_OPTS_KC_HEAP",
            "-Xms64m -Xmx512m",
            "KC_DB_URL",
            "jdbc:postgresql://127.0.0.1:" + postgres.port + "/keycloak",
            "KC_DB_USERNAME",
            Postgres.OWNER,
            "KC_DB_PASSWORD",
            postgres.password,
            "KC_HOSTNAME",
            "http://localhost:" + port,
            "KC_HTTP_ENABLED",
            "true",
            "KC_HTTP_HOST",
            "127.0.0.1",
            "KC_HTTP_PORT",
            "" + port,
            "KC_CACHE",
            "local"),
        Stream.concat(Stream.of(home + "/bin/kc.sh"), Stream.of(arguments)).toList());
  }
}
