package dev.lintel.app.cli;

import dev.lintel.base.input.OperatorError;
import dev.lintel.keys.KeyUnavailableException;
import java.sql.SQLException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.Option;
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
      RehearseCommand.class,
      HelpCommand.class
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
    System.exit(
        new CommandLine(new Main())
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExecutionExceptionHandler(Main::explain)
            .execute(arguments));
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
