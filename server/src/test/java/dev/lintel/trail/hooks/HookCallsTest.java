package dev.lintel.trail.hooks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.base.api.LoginMethod;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.Json;
import dev.lintel.testing.Api;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Receiver;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.trail.webhooks.Signatures;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class HookCallsTest extends ServerTest {
  private static final Question QUESTION =
      new Question(
          Hook.SIGN_IN,
          new Question.User(UUID.randomUUID(), null, false, null, null, false, null, null, null),
          Question.Context.of("browser", "shop", null, LoginMethod.PASSWORD));

  @AutoClose private final Receiver receiver = new Receiver();

  private HookAnswer call(int number) {
    var hook = new Hook("slow", receiver.url(), List.of(Hook.SIGN_IN), 90, Hook.DENY, true);
    var stored =
        new Hooks.Stored(
            new UUID(0, number),
            hook,
            clock.instant(),
            () -> List.of(Signatures.key(Fixture.SECRET)));
    return node.application()
        .service(HookCalls.class)
        .call(stored, QUESTION, Json.MAPPER.createObjectNode(), false)
        .answer();
  }

  @Test
  void allHooksTogetherTakeOnlyHalfOfTheThreads() {
    receiver.status = 200;
    receiver.body = Api.json("{'decision': 'allow'}");
    receiver.hang();
    var waiting = CompletableFuture.supplyAsync(() -> Together.run(64, i -> call(i % 4)));
    receiver.await(64);

    assertThat(call(4).error()).contains("too many calls");
    receiver.answer();
    assertThat(waiting.join()).map(HookAnswer::decision).containsOnly(Hook.ALLOW);
    assertThat(call(4).decision()).isEqualTo(Hook.ALLOW);
  }

  @Test
  void noCallIsMadeInsideATransaction() {
    Database server = node.application().service(Database.class);

    assertThatThrownBy(() -> server.transaction(() -> call(0)))
        .hasMessageContaining("inside a transaction");
    assertThat(receiver.calls).isEmpty();
  }
}
