package dev.lintel.app.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.input.OperatorError;
import dev.lintel.base.recording.Actor;
import dev.lintel.keys.Algorithm;
import dev.lintel.keys.Custody;
import dev.lintel.protocol.signing.KeyMove;
import dev.lintel.protocol.signing.KeyView;
import dev.lintel.protocol.signing.Rotations;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "keys", description = "See and rotate the signing keys, or change who holds them.")
final class KeysCommand {
  @Command(name = "list", description = "Show every signing key, newest first.")
  void list(@Mixin Target target) {
    try (Lifetime lifetime = new Lifetime()) {
      Rotations rotations =
          target.application(lifetime, Application.Task.READ).service(Rotations.class);
      String columns = "%-9s  %-9s  %-43s  %-5s  %s%n";
      System.out.printf(columns, "ALGORITHM", "STATE", "KID", "HELD", "NOTE");
      for (KeyView key : rotations.list()) {
        String held = key.heldIn().equals(Custody.LOCAL) ? Custody.LOCAL : "kms";
        System.out.printf(
            columns,
            key.algorithm(),
            key.state(),
            requireNonNullElse(key.kid(), "-"),
            held,
            note(key));
      }
      printWrappingVersion(rotations);
    }
  }

  @Command(
      name = "rotate",
      description = "Let the next key sign, as soon as all verifiers can know it.")
  void rotate(
      @Mixin Target target,
      @Option(
              names = "--now",
              description = "Emergency: withdraw the signing key at once. Its tokens stop working.")
          boolean now,
      @Option(names = "--all", description = "With --now: withdraw every other key too.")
          boolean all,
      @Option(
              names = "--algorithm",
              paramLabel = "RS256|ES256|PS256",
              description = "Only this one.")
          @Nullable Algorithm algorithm) {
    if (all && !now) {
      throw new OperatorError("--all withdraws every key, and so needs --now.");
    }
    var order =
        new Rotations.Order(
            algorithm == null ? List.of(Algorithm.values()) : List.of(algorithm), now, all);
    try (Lifetime lifetime = new Lifetime()) {
      Rotations rotations =
          target.application(lifetime, Application.Task.WRITE).service(Rotations.class);
      rotations.rotate(order, Actor.OPERATOR).forEach(KeysCommand::print);
    }
  }

  @Command(
      name = "move",
      description =
          "Put the keys under the master key or the mode that the settings now name. No one is signed out.")
  void move(@Mixin Target target) {
    try (Lifetime lifetime = new Lifetime()) {
      Application application = target.application(lifetime, Application.Task.MOVE_KEYS);
      Custody custody = application.service(KeyMove.class).move(Actor.OPERATOR);
      System.out.println("The keys are now held as " + custody + ".");
      printWrappingVersion(application.service(Rotations.class));
      System.out.println("Running nodes carry on. From now on, start nodes with these settings.");
    }
  }

  private static void printWrappingVersion(Rotations rotations) {
    rotations
        .wrappingVersion()
        .ifPresent(
            version -> System.out.println("Never destroy " + version + ": it wraps the root key."));
  }

  private static void print(Rotations.Result result) {
    result
        .withdrawn()
        .forEach(kid -> System.out.println(result.algorithm() + ": withdrew " + kid + "."));
    System.out.println(sentence(result));
  }

  private static String sentence(Rotations.Result result) {
    if (result.rotated()) {
      return "%s: rotated. %s signs now.".formatted(result.algorithm(), result.kid());
    }
    return result.kid() == null
        ? "%s: no key can sign until Cloud KMS has made a new one. A running node will see to it."
            .formatted(result.algorithm())
        : "%s: will rotate at %s, when all verifiers can know the next key."
            .formatted(result.algorithm(), time(result.rotatesAt()));
  }

  private static String note(KeyView key) {
    return switch (key.state()) {
      case "signing" -> "since " + time(key.signingSince()) + ", until " + time(key.rotatesAt());
      case "published" -> "signs next; published " + time(key.publishedAt());
      case "retiring" -> "published until " + time(key.publishedUntil());
      case "gone" -> (key.withdrawn() ? "withdrawn; " : "") + privatePart(key);
      default -> "begun " + time(key.createdAt());
    };
  }

  private static String privatePart(KeyView key) {
    return key.privateKey().equals("destruction_scheduled")
        ? "destruction scheduled" + (key.destroyAt() == null ? "" : " for " + time(key.destroyAt()))
        : "private key " + key.privateKey();
  }

  private static String time(@Nullable Instant time) {
    return requireNonNull(time).truncatedTo(ChronoUnit.SECONDS).toString();
  }
}
