package dev.lintel.app.embedded;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.input.OperatorError;
import dev.lintel.keys.MasterKey;
import dev.lintel.keys.Randoms;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The folder in which {@code dev} keeps its database, that database's passwords and its master key.
 */
public final class DataFolder implements AutoCloseable {
  private static final String DATABASE = "lintel";
  private static final String OWNER = "lintel_owner";
  private static final String RUNTIME = "lintel";
  private static final String MASTER_KEY = "master.key";

  private final Path folder;
  private final FileChannel lock;
  private final @Nullable EmbeddedPostgres postgres;

  private DataFolder(Path folder, boolean mayJoin) throws IOException {
    this.folder = folder;
    this.lock =
        FileChannel.open(
            folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (lock.tryLock() != null) {
      if (!Files.exists(folder.resolve("postgres"))) {
        secret(MASTER_KEY, MasterKey::generate);
      }
      postgres = new EmbeddedPostgres(folder.resolve("postgres"), password("postgres"));
      postgres.provide(DATABASE, OWNER, RUNTIME, this::password);
    } else if (mayJoin) {
      postgres = null;
    } else {
      throw new OperatorError(
          "Another Lintel is using " + folder + ": stop it, or choose a folder with --data.");
    }
  }

  /** Takes the folder for this process alone, making it if need be. */
  public static DataFolder own(Path folder) {
    return open(folder, false);
  }

  /** Uses the database of the {@code dev} that is running in the folder, or else starts it. */
  public static DataFolder share(Path folder) {
    return open(folder, true);
  }

  private static DataFolder open(Path folder, boolean mayJoin) {
    try {
      Files.createDirectories(folder);
      return new DataFolder(folder, mayJoin);
    } catch (IOException e) {
      throw unusable(folder, e);
    }
  }

  /**
   * The settings with this folder's database, with loopback open to calls, and with its master key
   * unless one is given.
   */
  public Settings configure(Settings settings) {
    int port;
    try {
      port =
          EmbeddedPostgres.runningPort(folder.resolve("postgres"))
              .orElseThrow(() -> new OperatorError("Lintel is still starting in " + folder + "."));
    } catch (IOException e) {
      throw unusable(folder, e);
    }
    Settings configured =
        settings
            .with(
                Setting.DATABASE_URL,
                EmbeddedPostgres.url(port, RUNTIME, password(RUNTIME), DATABASE))
            .with(
                Setting.DATABASE_OWNER_URL,
                EmbeddedPostgres.url(port, OWNER, password(OWNER), DATABASE));
    for (Setting<?> networks : List.of(Setting.PRIVATE_NETWORKS, Setting.TENANT_PRIVATE_NETWORKS)) {
      configured =
          configured.with(
              networks,
              "127.0.0.0/8 ::1 " + settings.variables().getOrDefault(networks.name(), ""));
    }
    if (settings.find(Setting.MASTER_KEY).isEmpty()
        && settings.get(Setting.KEY_MODE).equals("local")) {
      return configured.with(Setting.MASTER_KEY, secret(MASTER_KEY, this::refuseLostKey));
    }
    // For "keys move", away from the folder's key.
    return settings.find(Setting.OLD_MASTER_KEY).isEmpty()
            && Files.exists(folder.resolve(MASTER_KEY))
        ? configured.with(Setting.OLD_MASTER_KEY, secret(MASTER_KEY, this::refuseLostKey))
        : configured;
  }

  @Override
  public void close() {
    try (lock) {
      if (postgres != null) {
        postgres.close();
      }
    } catch (IOException e) {
      throw unusable(folder, e);
    }
  }

  private String refuseLostKey() {
    throw new OperatorError(
        folder.resolve(MASTER_KEY)
            + " is missing: restore it, or delete the folder to start anew.");
  }

  private String password(String role) {
    return secret(role + ".password", Randoms::token);
  }

  /** Reads a file that only this user may read, after writing it if it is new. */
  private String secret(String name, Supplier<String> generator) {
    Path file = folder.resolve(name);
    try {
      if (!Files.exists(file)) {
        String value = generator.get();
        Path partial = Files.createTempFile(folder, name, null);
        Files.writeString(partial, value + "\n", StandardOpenOption.SYNC);
        Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
      }
      return Files.readString(file).strip();
    } catch (IOException e) {
      throw unusable(folder, e);
    }
  }

  private static OperatorError unusable(Path folder, IOException cause) {
    return new OperatorError("Cannot use the data folder " + folder + ": " + cause + ".", cause);
  }
}
