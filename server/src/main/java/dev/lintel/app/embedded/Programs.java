package dev.lintel.app.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Runs PostgreSQL's programs, which refuse to run as root. */
final class Programs {
  private static final String NOBODY = "65534";

  private final Path home;
  private final Path workspace;
  private final List<String> unprivileged;

  /** The programs may write in {@code workspace}. */
  Programs(Path home, Path workspace) throws IOException {
    this.home = home;
    this.workspace = workspace;
    this.unprivileged = output(List.of("id", "-u")).strip().equals("0") ? leaveRoot() : List.of();
  }

  /** Returns what went wrong, if anything did. */
  Optional<String> run(String program, String... arguments) throws IOException {
    Process process = start(command(List.of(), program, arguments));
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    return process.onExit().join().exitValue() == 0
        ? Optional.empty()
        : Optional.of(output.strip());
  }

  /**
   * Runs it when this process ends, even by {@code kill -9}: a shell waits for its input to close.
   */
  Process runOnExit(String program, String... arguments) throws IOException {
    String script = "trap '' INT TERM HUP; read -r line; exec \"$@\" >/dev/null 2>&1";
    return start(command(List.of("sh", "-c", script, "sh"), program, arguments));
  }

  private List<String> command(List<String> wrapper, String program, String... arguments) {
    List<String> command = new ArrayList<>(wrapper);
    command.addAll(unprivileged);
    command.add(home.resolve("bin").resolve(program).toString());
    Collections.addAll(command, arguments);
    return command;
  }

  /**
   * In a user namespace root looks like nobody and keeps its files. Containers often forbid that;
   * there the programs really run as nobody, who must then be able to reach the folder.
   */
  private List<String> leaveRoot() throws IOException {
    if (output(List.of("sh", "-c", "unshare -U id -u")).strip().equals(NOBODY)) {
      output(List.of("chown", "-R", "0:0", workspace.toString()));
      return List.of("unshare", "-U");
    }
    output(List.of("chown", "-R", NOBODY + ":" + NOBODY, workspace.toString()));
    return List.of("setpriv", "--reuid=" + NOBODY, "--regid=" + NOBODY, "--clear-groups");
  }

  private String output(List<String> command) throws IOException {
    return new String(start(command).getInputStream().readAllBytes(), UTF_8);
  }

  private Process start(List<String> command) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(workspace.toFile()).redirectErrorStream(true);
    // The server's secrets, and the user's own PostgreSQL settings, are not for these programs.
    builder.environment().keySet().retainAll(Set.of("PATH"));
    builder.environment().put("LC_ALL", "C");
    return builder.start();
  }
}
