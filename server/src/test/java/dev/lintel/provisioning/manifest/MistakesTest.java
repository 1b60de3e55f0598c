package dev.lintel.provisioning.manifest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.lintel.base.input.OperatorError;
import dev.lintel.testing.ServerTest;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class MistakesTest extends ServerTest {
  private static String report(String manifest) {
    OperatorError error = catchThrowableOfType(OperatorError.class, () -> node.apply(manifest));
    assertThat(error).as("a refusal").isNotNull();
    return error.getMessage();
  }

  @Test
  void everyMistakeIsToldWithItsLineAndNothingChanges() {
    String report =
        report(
            """
            tenants:
              - slug: never-made
            clients:
              - client_id: broken
                client_secret: ${UNSET}
                redirect_uri: https://client.example/
            users:
              - email: not an address
                memberships:
                  - tenant: nroth
                    roles:
                      - member
                      - teachr
            rols: []
            """);

    assertThat(report.lines())
        .containsExactly(
            "test.yaml:4: redirect_uris is needed for the authorization_code grant.",
            "test.yaml:5: The environment variable UNSET is not set, or is empty.",
            "test.yaml:6: \"redirect_uri\" is not a known key. Did you mean \"redirect_uris\"?",
            "test.yaml:8: email must be an address such as kim@example.com.",
            "test.yaml:10: tenant names \"nroth\", but there is no such tenant. Did you mean \"north\"?",
            "test.yaml:13: roles names \"teachr\", but there is no such role. Did you mean \"teacher\"?",
            "test.yaml:14: \"rols\" is not a known key. Did you mean \"roles\"?",
            "7 mistakes. Nothing was changed.");
    assertThat(database.count("tenants where slug = 'never-made'")).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          grant_types: [authorization_code, client_credentials] | cannot have client_credentials for a public client
          platform_role: admin                    | platform_role is not allowed for a public client
          introspect_any: true                    | introspect_any is not allowed for a public client
          require_pkce: false                     | require_pkce cannot be false
          client_secret: hunter2                  | must be 32 to 512
          grant_types: [password]                 | must be one of authorization_code
          grant_types: [refresh_token]            | needs authorization_code
          scope: "openid, email"                  | without commas
          scope: "lintel:root"                    | only as lintel:admin or lintel:account
          access_token_ttl: 1y                    | must be a duration
          require_consent: perhaps                | must be true or false
          tenant: elsewhere                       | no such tenant
          client_name: [a, b]                     | must be a single value
          client_uri: "javascript:alert(1)"       | must be a whole URL
          allowed_origins: "https://a.example/b"  | no path
          post_logout_redirect_uris: "http://a.example/"      | must use https
          post_logout_redirect_uris: "https://*.example/"     | without wildcards
          post_logout_redirect_uris: "https://a.example/#x"   | fragment
          post_logout_redirect_uris: "javascript://a/%0Ax"    | an app's own scheme
          post_logout_redirect_uris: /callback                | must be a whole URL
          """)
  void aPublicClientCannotHave(String setting, String message) {
    String client =
        "{client_id: x, token_endpoint_auth_method: none, redirect_uris: 'app:/cb', %s}";

    assertThat(report("clients: [" + client.formatted(setting) + "]"))
        .contains(message)
        .doesNotContain("hunter2");
  }

  static Stream<Arguments> brokenManifests() {
    return Stream.of(
        Arguments.of("clients: [{client_id: x, grant_types: []}]", ":1: client_secret is missing"),
        Arguments.of("tenants:\n  - slug: a\n  - slug: a", ":3: slug \"a\" is already on line 2"),
        Arguments.of(
            "users:\n  - email: A@b.example\n  - email: a@B.example",
            ":3: email \"a@b.example\" is already"),
        Arguments.of("tenants:\n  - slug: a\n    slug: b", ":3: slug is given twice"),
        Arguments.of("tenants:\n  slug: a", ":2: tenants must be a list"),
        Arguments.of("tenants:\n  - north", ":2: Each item of tenants must be"),
        Arguments.of("tenants:\n\t- slug: a", ":2: This line is indented with a tab"),
        Arguments.of("tenants: [{slug: North School}]", ":1: slug must be 1 to 63 lower-case"),
        Arguments.of("tenants: [{slug: a, name: \"a\\nb\"}]", ":1: name must be one line"),
        Arguments.of("tenants: [{slug: a, name: \"a\\0b\"}]", ":1: name must be one line"),
        Arguments.of("tenants:\n  - slug: a\0", ":2: This line has the control character U+0000"),
        Arguments.of("tenants: []\n---\nroles: []", ":3: A manifest is one document"),
        Arguments.of("roles: [{key: admin}]", ":1: key \"admin\" is a built-in role"),
        Arguments.of(
            "users: [{username: a, roles: [owner]}]", ":1: roles has \"owner\", which is a rank"),
        Arguments.of("users: [{given_name: Kim}]", ":1: email or username is needed"),
        Arguments.of(
            "users: [{username: a, password_hash: hunter2}]", ":1: password_hash must be a bcrypt"),
        Arguments.of(
            "users: [{username: a, password:hunter2}]", ":1: \"password:…\" is not a known key"),
        Arguments.of(
            "users: [{username: a, password: x,hunter2}]",
            ":1: There is an unknown key without a value"),
        Arguments.of(
            "users:\n  - username: a\n    password: !hunter2",
            ":3: A value that starts with \"!\""),
        Arguments.of(
            "users:\n  - username: a\n    password: *hunter2", ":3: This alias has no anchor"),
        Arguments.of(
            "users:\n  - username: a\n    password: &hunter2",
            ":3: A value that starts with \"&\""),
        Arguments.of(
            "users:\n  - username: a\n    password: #hunter2", ":3: password has no value"),
        Arguments.of("users:\n  - username: a\n    password: 'hunter2", "not valid YAML"),
        Arguments.of(
            "users:\n  - username: a\n    password: ${hunter2", ":3: Write a variable as ${NAME}"),
        Arguments.of("users: [{username: a, password: ${SECRET}}]", ":1: Inside [ ] or { }"),
        Arguments.of(
            "tenants:\n  - slug:\u00a0a\n    name: A", ":2: This line has a no-break space"),
        Arguments.of("```yaml\ntenants: []\n```", ":1: This line is a Markdown fence"),
        Arguments.of(
            "users:\n  - password: @hunter2",
            ":2: This is not valid YAML: a value starts with a reserved"),
        Arguments.of(
            "tenants: [{slug: a, parent: b}, {slug: b, parent: a}]",
            ":1: parent leads back to this entry"),
        Arguments.of("roles:\n - {key: a, includes: a}", ":2: includes leads back to this entry"),
        Arguments.of(
            "roles:\n - key: a\n   grants:\n    - condition: user.",
            ":4: condition is not a valid CEL"),
        Arguments.of(
            "tenants:\n - slug: a\n   colour: #17695c",
            ":3: colour has no value; one that starts with"),
        Arguments.of(
            "tenants:\n - slug: a\n   roles:\n    - key: teacher",
            ":4: role teacher of a: The key"),
        Arguments.of("just some words", ":1: The manifest must be"),
        Arguments.of("a: " + "[".repeat(5000), "nested more than 20 deep"),
        Arguments.of("a: &a [*a]", "nested more than 20 deep"),
        Arguments.of(
            IntStream.range(1, 12)
                .mapToObj(i -> "a%d: &a%d [%s]".formatted(i, i, ("*a" + (i - 1) + ",").repeat(10)))
                .collect(Collectors.joining("\n", "a0: &a0 x\n", "")),
            "expands to more than"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("brokenManifests")
  void aMistakeIsExplainedWithoutQuotingASecret(String manifest, String message) {
    assertThat(report(manifest)).contains(message).doesNotContain("hunter2");
  }
}
