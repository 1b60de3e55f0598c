package dev.lintel.app.cli;

import dev.lintel.standins.Ports;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Http;
import dev.lintel.testing.Node;
import dev.lintel.testing.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.springframework.util.FileSystemUtils;

/** Gives a test a working folder and a port, and stops whatever it has launched. */
@Tag("launcher")
abstract class CommandTest {
  final int port = Ports.next();
  final Node server = new Node("http://localhost:" + port, port, null);
  Path folder;

  private final List<Launched> launched = new ArrayList<>();

  @BeforeEach
  final void makeFolder() throws IOException {
    folder = Scratch.folder();
    Files.writeString(folder.resolve("fixture.yaml"), Fixture.manifest());
  }

  @AfterEach
  final void cleanUp() throws IOException {
    launched.forEach(Launched::close);
    FileSystemUtils.deleteRecursively(folder);
  }

  final Launched lintel(Map<String, String> variables, String arguments) throws IOException {
    Map<String, String> all = Http.with(variables, "SECRET", Fixture.SECRET);
    launched.add(new Launched(folder, all, arguments.split(" ")));
    return launched.get(launched.size() - 1);
  }

  final Stream<String> outputs() {
    return launched.stream().map(Launched::output);
  }

  final Launched jar(Path jar, Map<String, String> variables, String arguments) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of("-Xmx256m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-jar", jar.toString()));
    command.addAll(List.of(arguments.split(" ")));
    launched.add(new Launched(folder, Http.with(variables, "SECRET", Fixture.SECRET), command));
    return launched.get(launched.size() - 1);
  }
}
