package dev.lintel.app.cli;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the launcher asks of each release of Java. The JDK is a stand-in that prints its call. */
@Tag("launcher")
class LauncherTest {
  private static final String JAVA =
      """
      #!/bin/sh
      for argument; do
        case $argument in
          -XX:ArchiveClassesAtExit=*) : >"${argument#*=}"; exit "$ARCHIVE_STATUS" ;;
          */unpacked-*) case $* in *' extract '*) mkdir "$argument"; exit ;; esac ;;
        esac
      done
      echo "java $*"
      """;

  @TempDir Path home;

  @BeforeEach
  void aBuiltProject() throws IOException {
    Files.createDirectories(home.resolve("scripts"));
    for (String script : List.of("lintel", "scripts/toolchain.sh")) {
      Files.copy(Path.of("..", script), home.resolve(script), COPY_ATTRIBUTES);
    }
    for (String source : List.of("pom.xml", "config/demo.yaml")) {
      Files.createDirectories(home.resolve(source).getParent());
      Files.createFile(home.resolve(source));
    }
    for (String folder :
        List.of("federation-stand-in", "keys", "migrations", "login-ui", "server/target")) {
      Files.createDirectories(home.resolve(folder));
    }
    Files.createDirectories(home.resolve("jdk/bin"));
    for (String program : List.of("jdk/bin/java", "jdk/bin/javac")) {
      Files.setPosixFilePermissions(
          Files.writeString(home.resolve(program), JAVA),
          PosixFilePermissions.fromString("rwx------"));
    }
    Files.createFile(home.resolve("server/target/lintel.jar"));
  }

  private void release(String version) throws IOException {
    Files.writeString(home.resolve("jdk/release"), "JAVA_VERSION=\"" + version + "\"\n");
  }

  private String serve(int archiveStatus, int status) throws IOException {
    try (Launched launched =
        new Launched(
            home,
            Map.of(
                "LINTEL_JAVA_HOME",
                home.resolve("jdk").toString(),
                "ARCHIVE_STATUS",
                "" + archiveStatus),
            List.of(home.resolve("lintel").toString(), "serve"))) {
      launched.ends(status);
      return launched.output();
    }
  }

  @Test
  void anOlderJavaIsRefusedInOneSentence() throws IOException {
    release("11.0.24");
    assertThat(serve(0, 1)).hasLineCount(1).startsWith("Lintel needs a JDK, version 17 or newer.");
  }

  @Test
  void java17IsNotAskedForTheArchiveThatItCrashesOn() throws IOException {
    release("17.0.12");
    assertThat(serve(0, 0))
        .startsWith("java ")
        .endsWith("/target/lintel.jar serve\n")
        .doesNotContain("SharedArchiveFile", "CompactObjectHeaders");
  }

  @Test
  void theArchiveIsMadeOnceAndThenUsed() throws IOException {
    release("21.0.4");
    assertThat(serve(0, 0)).startsWith("Preparing for quick starts").contains("SharedArchiveFile");
    assertThat(serve(0, 0))
        .startsWith("java ")
        .contains("SharedArchiveFile")
        .doesNotContain("CompactObjectHeaders");
  }

  @Test
  void anArchiveThatFailedIsNeitherUsedNorTriedAgain() throws IOException {
    release("25");
    assertThat(serve(1, 0))
        .startsWith("Preparing for quick starts")
        .doesNotContain("SharedArchiveFile");
    assertThat(serve(0, 0))
        .startsWith("java -XX:+UseCompactObjectHeaders")
        .endsWith("/target/lintel.jar serve\n");
  }
}
