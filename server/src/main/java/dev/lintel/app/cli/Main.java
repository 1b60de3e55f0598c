package dev.lintel.app.cli;

import dev.lintel.base.input.OperatorError;
import dev.lintel.keys.KeyUnavailableException;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;

/** The entry point. What the operator must put right is one message and exit status 1. */
@Command(
    name = "lintel",
    description = "An OAuth 2.1 and OpenID Connect provider for products with many tenants.",
    subcommands = {
      DevCommand.class,
      ServeCommand.class,
      MigrateCommand.class,
      ApplyCommand.class,
      ExportCommand.class,
      KeysCommand.class,
      AuditCommand.class,
      GesundheitsIdCommand.class,
      RehearseCommand.class
    })
public final class Main {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private Main() {}

  public static void main(String[] arguments) {
    System.exit(execute(arguments));
  }

  /** Picocli's own help command cannot be used beside an inherited {@code --help}. */
  @Command(name = "help", description = "Show the commands, or the options of one.")
  int help(@Parameters(paramLabel = "COMMAND") @Nullable List<String> command) {
    Stream<String> words = Stream.ofNullable(command).flatMap(List::stream);
    return execute(Stream.concat(words, Stream.of("--help")).toArray(String[]::new));
  }

  private static int execute(String[] arguments) {
    return new CommandLine(new Main())
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExecutionExceptionHandler(Main::explain)
        .execute(arguments);
  }

  private static int explain(Exception failure, CommandLine command, CommandLine.ParseResult parsed)
      throws Exception {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof OperatorError || cause instanceof KeyUnavailableException) {
        command.getErr().println(cause.getMessage());
        return 1;
      }
      if (cause instanceof SQLException) {
        command.getErr().println("The database failed: " + cause.getMessage());
        return 1;
      }
    }
    throw failure;
  }
}
