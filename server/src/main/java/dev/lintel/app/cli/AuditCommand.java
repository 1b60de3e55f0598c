package dev.lintel.app.cli;

import dev.lintel.base.input.OperatorError;
import dev.lintel.trail.audit.Retention;
import dev.lintel.trail.audit.Verification;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "audit", description = "Check the audit trail, or remove its oldest records.")
final class AuditCommand {
  @Command(name = "verify", description = "Report every record that was changed or removed.")
  int verify(
      @Mixin Target target,
      @Option(
              names = "--since",
              paramLabel = "HEAD",
              description =
                  "The head that an earlier run printed: the chain must have grown from it.")
          @Nullable String since) {
    if (since != null && !since.matches("0:|[1-9]\\d{0,17}:[0-9a-f]{64}")) {
      throw new OperatorError(
          "--since must be a head as this command prints it: a number, a colon and a hash.");
    }
    try (Lifetime lifetime = new Lifetime()) {
      Verification.Result result =
          target
              .application(lifetime, Application.Task.READ)
              .service(Verification.class)
              .verify(Optional.ofNullable(since));
      result.faults().forEach(System.out::println);
      if (result.faultCount() > 0) {
        System.out.printf("The trail is not intact. Faults: %d.%n", result.faultCount());
        return 1;
      }
      System.out.printf(
          "The trail is intact: %d records, and %d not yet chained.%nHead: %s%n",
          result.records(), result.waiting(), result.head());
      return 0;
    }
  }

  @Command(
      name = "purge",
      description = "Remove records older than LINTEL_AUDIT_RETENTION, as the owner.")
  void purge(@Mixin Target target) {
    try (Lifetime lifetime = new Lifetime()) {
      System.out.println(
          "Records removed: "
              + target.application(lifetime, Application.Task.READ).service(Retention.class).purge()
              + ".");
    }
  }
}
