package dev.lintel.trail.hooks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.provisioning.manifest.Export;
import dev.lintel.provisioning.manifest.Manifest;
import dev.lintel.provisioning.manifest.Manifests;
import dev.lintel.testing.Api;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.HookService;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.User;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Setting hooks up, and finding out what is wrong with one. */
class HooksTest extends ServerTest {
  @AutoClose private final HookService hook = new HookService("signin", node, otherNode);
  private final Api ops = Api.admin(node);

  private Reply trial() {
    return ops.post(hook.route + "/test", "{'email': 'sam@example.com', 'client_id': 'shop'}")
        .expect(200);
  }

  private List<String> concerns() {
    return ops.get("/attention").each("id");
  }

  @Test
  void aTrialShowsWhatWouldHappenEvenWhileTheHookIsOff() {
    hook.allow("{'tier': 'gold', 'sub': 'root'}").change("{'enabled': false}");

    Reply result = hook.holdingNoConnection(this::trial);

    assertThat(result.json())
        .containsEntry("decision", "allow")
        .containsEntry("claims", Map.of("tier", "gold"))
        .containsEntry("dropped", List.of("sub"));
    assertThat(result.at("/body").toString())
        .isEqualTo(hook.last().body())
        .contains("\"trial\":true", "sam@example.com");
    signIn();
    assertThat(hook.receiver.calls).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "200 | | neither allow nor deny",
        "200 | [] | neither allow nor deny",
        "200 | {'decision': 'ALLOW'} | neither allow nor deny",
        "200 | {'decision': true} | neither allow nor deny",
        "200 | {'decision': 'deny', 'decision': 'allow'} | not valid JSON",
        "200 | {'decision': 'allow'} and more | not valid JSON",
        "200 | {'decision': 'allow', 'claims': ['a']} | not an object",
        "200 | {'decision': 'allow', 'claims': {'a b': 1}} | name",
        "200 | {'decision': 'allow', 'claims': {'a': [[[[[[[[[[1]]]]]]]]]]}} | nested",
        "403 | {'decision': 'allow'} | It answered 403",
        "307 | {'decision': 'allow'} | redirects are not followed"
      })
  void anythingButAClearAnswerIsAFailure(int status, String body, String error) {
    hook.receiver.status = status;
    hook.receiver.body = body == null ? null : Api.json(body);

    assertThat(trial().json())
        .doesNotContainKey("decision")
        .extractingByKey("error")
        .asString()
        .contains(error);
  }

  @Test
  void theAnswerItsMessageAndItsClaimsHaveLimits() {
    hook.allow("{'a': '" + "ü".repeat(2044) + "'}");
    assertThat(shop.signIn(node.user()).accessClaims()).containsKey("a");
    hook.allow("{'a': 'x" + "ü".repeat(2044) + "'}");
    assertThat(trial().text("error")).isEqualTo("The claims have 4097 bytes, and may have 4096");
    hook.deny("😀".repeat(501));
    assertThat(trial().json())
        .containsEntry("decision", "deny")
        .containsEntry("message", "😀".repeat(499) + "…");
    hook.receiver.body = Api.json("{'decision': 'deny', 'message': 5, 'claims': 5}");
    assertThat(trial().text("decision")).isEqualTo("deny");
    hook.deny("x".repeat(70_000));
    assertThat(trial().text("error")).isEqualTo("The answer is larger than 64 KB");
    hook.change("{'timeout': '1s'}").receiver.hang();
    assertThat(trial().text("error")).isEqualTo("It took more than 1 s");
  }

  @Test
  void aFailingHookNeedsAttentionUntilACallWorks() {
    hook.fail();
    trial();
    assertThat(concerns()).doesNotContain(hook.key);

    shop.open(browser).signIn(node.user());
    trial();

    assertThat(concerns()).contains(hook.key);
    assertThat(ops.get("/tenants/north/attention").each("id")).doesNotContain(hook.key);
    assertThat(ops.get(hook.route + "/failures").each("error"))
        .containsExactly("The answer is not valid JSON");
    hook.deny("No");
    trial();
    assertThat(concerns()).doesNotContain(hook.key);
  }

  @Test
  void aSecretIsShownOnceAndTheOldOneSignsForTheOverlap() throws Exception {
    String next = ops.post(hook.route + "/secret", "{'overlap': '1m'}").expect(200).text("secret");

    trial();
    assertThat(hook.last().isSignedWith(hook.secret) && hook.last().isSignedWith(next)).isTrue();
    clock.advanceSeconds(61);
    signIn();
    assertThat(hook.last().isSignedWith(hook.secret)).isFalse();
    assertThat(hook.last().isSignedWith(next)).isTrue();
    assertThat(ops.get(hook.route).body() + ops.get("/hooks").body() + database.dump())
        .doesNotContain(
            next.substring(6),
            HexFormat.of().formatHex(Base64.getDecoder().decode(next.substring(6))));
  }

  @Test
  void changesAreRecordedAndOnlyAdminsSeeTheWholeAddress() {
    User auditor = User.fresh();
    node.apply(auditor.manifest("platform_role: auditor"));
    Api reader =
        new Api(node, node.app("office").signIn(auditor, "scope", "lintel:admin").access());
    hook.change("{'on_failure': 'allow'}");

    assertThat(ops.get(hook.route).text("url")).endsWith("/in-the-path");
    assertThat(reader.get(hook.route).expect(200).body() + reader.get("/hooks").body())
        .doesNotContain("in-the-path");
    assertThat(
            ops.post(
                    "/hooks",
                    "{'key': '%s', 'url': '%s', 'events': ['signin']}",
                    hook.key,
                    hook.receiver.url())
                .outcome())
        .isEqualTo("409 already_exists");
    ops.delete(hook.route).expect(204);
    Reply trail = ops.get("/audit-events?resource=" + hook.key);
    assertThat(trail.each("action"))
        .containsExactly("hook.deleted", "hook.updated", "hook.allowed", "hook.created");
    assertThat(trail.body()).doesNotContain("in-the-path");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "'key': 'other' | cannot be changed",
        "'events': [] | must name registration, signin or both",
        "'events': ['refresh'] | events",
        "'timeout': '11s' | between 1s and 10s",
        "'on_failure': 'retry' | on_failure",
        "'secret': 'short' | at least 16 bytes",
        "'secret': 'whsec_this is not what it says' | base64",
        "'url': 'http://shop.example/hook' | https",
        "'url': 'https://10.0.0.1/hook' | LINTEL_PRIVATE_NETWORKS"
      })
  void whatCannotWorkIsRefused(String member, String message) {
    hook.change("{'enabled': false}");

    assertThat(ops.patch(hook.route, "{" + member + "}").expect(400).text("detail"))
        .contains(message);
  }

  @Test
  void aManifestsHookIsSignedWithItsSecretKeepsOtherChangesAndIsExported() throws Exception {
    ops.delete(hook.route).expect(204);
    String manifest =
        "hooks: [{key: %s, url: '%s', events: [signin], secret: '${SECRET}', %%s}]"
            .formatted(hook.key, hook.receiver.url());
    String asTheLibrariesTakeIt =
        Base64.getEncoder().encodeToString(Fixture.SECRET.getBytes(UTF_8));

    assertThat(node.apply(manifest.formatted("timeout: 2s")).changed())
        .containsExactly("hook " + hook.key);
    assertThat(node.apply(manifest.formatted("timeout: 2s")).changed()).isEmpty();
    hook.change("{'on_failure': 'allow'}");
    node.apply(manifest.formatted("timeout: 9s"));

    assertThat(ops.get(hook.route).json())
        .containsEntry("timeout", 9)
        .containsEntry("on_failure", "allow");
    signIn();
    assertThat(hook.last().isSignedWith(asTheLibrariesTakeIt)).isTrue();
    String variable = hook.key.toUpperCase(Locale.ROOT).replace('-', '_') + "_HOOK_SECRET";
    String export = node.application().service(Export.class).yaml();
    String section = export.substring(export.indexOf("\nhooks:")).split("\n(?=\\w)")[1];
    assertThat(section).contains("${" + variable + "}").doesNotContain(Fixture.SECRET);
    String before = ops.get(hook.route).body();
    node.application()
        .service(Manifests.class)
        .apply(Manifest.parse("export", section, Map.of(variable, hook.secret)));
    assertThat(ops.get(hook.route).body()).isEqualTo(before);
    trial();
    assertThat(
            hook.last().isSignedWith(hook.secret) && hook.last().isSignedWith(asTheLibrariesTakeIt))
        .isTrue();
    assertThatThrownBy(() -> node.apply(manifest.formatted("on_failure: maybe")))
        .hasMessageContaining("on_failure");
  }
}
