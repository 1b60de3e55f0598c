package dev.lintel.bench;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One Lintel as an operator would set it up: a database, two roles, a master key and a manifest.
 */
final class Installation {
  static final String DATABASE = "lintel";

  final LintelManifest manifest;
  private final Workspace workspace;
  private final Path launcher =
      Path.of(System.getProperty("lintel.launcher", "./lintel")).toAbsolutePath();
  private final Map<String, String> settings = new HashMap<>();

  Installation(
      Workspace workspace, Postgres postgres, URI issuer, int people, Map<String, String> more)
      throws IOException {
    this.workspace = workspace;
    this.manifest = new LintelManifest(people);
    postgres.create(DATABASE);
    byte[] key = new byte[32];
    new SecureRandom().nextBytes(key);
    settings.putAll(
        Map.of(
            "LINTEL_ISSUER",
            issuer.toString(),
            "LINTEL_HOST",
            "127.0.0.1",
            "LINTEL_DATABASE_URL",
            postgres.url(Postgres.RUNTIME, DATABASE),
            "LINTEL_DATABASE_OWNER_URL",
            postgres.url(Postgres.OWNER, DATABASE),
            "LINTEL_MASTER_KEY",
            Base64.getEncoder().encodeToString(key),
            "LINTEL_MANIFEST",
            workspace
                .write(workspace.folder.resolve("manifest.yaml"), manifest.yaml())
                .toString()));
    settings.putAll(more);
  }

  /** It is not ready yet. */
  Program serve(int port, Map<String, String> changes) throws IOException {
    return start(changes, "serve", "--port", Integer.toString(port));
  }

  Program start(Map<String, String> changes, String... arguments) throws IOException {
    Map<String, String> all = new HashMap<>(settings);
    all.putAll(changes);
    return workspace.start(
        "Lintel",
        all,
        Stream.concat(Stream.of(launcher.toString()), Stream.of(arguments)).toList());
  }

  static URI readiness(int port) {
    return URI.create("http://127.0.0.1:" + port + "/readyz");
  }
}
