package dev.lintel.bench;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A temporary folder and the programs that run in it. All are gone when the driver ends, even by
 * Ctrl-C.
 */
final class Workspace implements Closeable {
  private static final String NOBODY = "65534";

  final Path folder = Files.createTempDirectory("lintel-bench-");
  private final Deque<Program> programs = new ArrayDeque<>();
  private boolean closed;

  Workspace() throws IOException {
    // Under root, PostgreSQL may run as nobody, who must be able to pass through.
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx--x--x"));
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
  }

  /**
   * A setting left in the shell would change the figures without showing in the report, so none is
   * passed on.
   */
  synchronized Program start(String name, Map<String, String> variables, List<String> command)
      throws IOException {
    if (closed) {
      throw new Failure("It was interrupted.");
    }
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder
        .environment()
        .keySet()
        .removeIf(key -> key.matches("LINTEL_(?!JAVA_).*|KC_.*|PG.*|JAVA_OPTS.*"));
    builder.environment().putAll(variables);
    programs.push(new Program(name, builder, folder.resolve(programs.size() + ".log")));
    return programs.getFirst();
  }

  /** Returns its output. */
  String run(Map<String, String> variables, List<String> command) throws IOException {
    return start(command.get(0), variables, command).finish();
  }

  /** For the programs that refuse to run as root. They may write in {@code home}. */
  List<String> unprivileged(Path home, String... command) throws IOException {
    List<String> prefix = List.of();
    if (System.getProperty("user.name").equals("root")) {
      boolean namespaces =
          run(Map.of(), List.of("sh", "-c", "unshare -U id -u || true")).strip().equals(NOBODY);
      prefix =
          namespaces
              ? List.of("unshare", "-U")
              : List.of("setpriv", "--reuid=" + NOBODY, "--regid=" + NOBODY, "--clear-groups");
      if (!namespaces) {
        run(Map.of(), List.of("chown", "-R", NOBODY, home.toString()));
      }
    }
    return Stream.concat(prefix.stream(), Stream.of(command)).toList();
  }

  /** Only this user can read it. */
  Path write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    return Files.writeString(
        Files.createFile(
            file,
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------"))),
        text);
  }

  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    programs.forEach(Program::stop);
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new Failure("Cleaning up " + folder, e);
    }
  }
}
