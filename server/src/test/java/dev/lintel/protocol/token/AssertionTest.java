package dev.lintel.protocol.token;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.oauth2.sdk.JWTBearerGrant;
import dev.lintel.testing.Api;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Relying;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AssertionTest extends ServerTest {
  private static final String GRANTS =
      "grant_types: [\"urn:ietf:params:oauth:grant-type:jwt-bearer\", refresh_token], ";

  private final Api ops = Api.admin(node);
  private Relying backend;

  @BeforeEach
  void register() throws Exception {
    backend =
        new Relying(
            node,
            clock,
            GRANTS + "assertion_tenants: [north, south], assertion_roles: [member, guardian]");
  }

  private String person(String... memberships) {
    return idOf(node.user(memberships));
  }

  private String idOf(User user) {
    return ops.get("/users?email=" + user.email()).each("id").get(0);
  }

  private Reply vouch(JWTClaimsSet.Builder claims, String... more) throws JOSEException {
    return backend.ask(new JWTBearerGrant(Relying.sign(backend.key, claims)), more);
  }

  @Test
  void aBackendGetsTokensForSomeoneAndStatesMethodDeviceAndLifetime() throws Exception {
    String id = person(Fixture.NORTH_WITH_PROFILES);
    Reply reply =
        vouch(
            backend
                .claims(id)
                .claim("tenant", "north")
                .claim("profile", "parent")
                .claim("login_method", "sms_code")
                .claim("amr", List.of("sms"))
                .claim("device", "Kiosk 4")
                .claim("ip_address", "192.0.2.7")
                .claim("expires_in", 600));
    Tokens tokens = backend.tokens(reply);

    assertThat(reply.json())
        .containsEntry("expires_in", 600)
        .containsEntry("scope", "openid email orders stock");
    assertThat(node.app("gateway").introspect(tokens.access()).json())
        .containsEntry("sub", id)
        .containsEntry("tenant", "north")
        .containsEntry("active_profile", "parent")
        .containsEntry("login_method", "sms_code")
        .containsEntry("amr", List.of("sms"))
        .containsEntry("device", "Kiosk 4")
        .containsEntry("ip_address", "192.0.2.7");
    assertThat(backend.ask(Relying.refresh(tokens), "profile", "staff").error())
        .isEqualTo("invalid_grant");
    clock.advanceSeconds(599);
    Reply last = backend.ask(Relying.refresh(tokens));
    assertThat(last.json()).containsEntry("expires_in", 1);
    clock.advanceSeconds(1);
    assertThat(backend.ask(Relying.refresh(last.tokens())).error()).isEqualTo("invalid_grant");
  }

  @Test
  void onlyForItsTenantsAndRolesNeverForStaffAndARefusalLeavesNothing() throws Exception {
    User staff = User.fresh();
    node.apply(staff.manifest("platform_role: auditor, memberships: [" + Fixture.NORTH + "]"));
    String disabled = person(Fixture.NORTH);
    ops.patch("/users/" + disabled, "{'status': 'disabled'}").expect(200);
    Set<String> answers = new HashSet<>();
    for (JWTClaimsSet.Builder claims :
        List.of(
            backend.claims(person("{tenant: west}")),
            backend.claims(person(Fixture.SOUTH)),
            backend.claims(person()),
            backend.claims(idOf(staff)),
            backend.claims(disabled),
            backend.claims(UUID.randomUUID().toString()),
            backend.claims(person(Fixture.NORTH)).claim("tenant", "south"),
            backend.claims(person(Fixture.NORTH_WITH_PROFILES)).claim("profile", "staff"),
            backend.claims(person(Fixture.NORTH_WITH_PROFILES)))) {
      answers.add(vouch(claims).expect(400).body());
      assertThat(database.count("sessions where user_id::text = ?", claims.build().getSubject()))
          .isZero();
    }
    assertThat(answers).singleElement().asString().contains("invalid_grant");
    assertThat(vouch(backend.claims(person(Fixture.NORTH)), "scope", "lintel:account").error())
        .isEqualTo("invalid_scope");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "/tenants/north/members/ | {'roles': ['admin']}",
        "/users/ | {'platform_role': 'support'}"
      })
  void itsTokensStopWhenThePersonOutgrowsThat(String route, String change) throws Exception {
    String id = person(Fixture.NORTH);
    Tokens tokens = backend.tokens(vouch(backend.claims(id)));
    assertThat(tokens.accessClaims()).containsEntry("login_method", "assertion");

    ops.patch(route + id, change).expect(200);
    assertThat(api.isActive(tokens.access())).isFalse();
    backend.ask(Relying.refresh(tokens)).expect(400);
  }

  @Test
  void aDefectiveOrRepeatedAssertionIsRefused() throws Exception {
    String id = person(Fixture.NORTH);
    Relying other =
        new Relying(node, clock, GRANTS + "assertion_tenants: [north], assertion_roles: [member]");
    var good = new JWTBearerGrant(Relying.sign(backend.key, backend.claims(id)));
    assertThat(other.ask(good).error()).isEqualTo("invalid_grant");
    assertThat(new Relying(node, clock, "").ask(good).error()).isEqualTo("unauthorized_client");
    backend.ask(good).expect(200);

    for (Reply reply :
        List.of(
            backend.ask(good),
            backend.ask(new JWTBearerGrant(Relying.sign(other.key, backend.claims(id)))),
            vouch(backend.claims(id).audience("https://other.example")),
            vouch(backend.claims(id).expirationTime(backend.in(0))),
            vouch(backend.claims(id).claim("login_method", "gesundheitsid")),
            vouch(backend.claims(id).claim("expires_in", -1)),
            vouch(backend.claims(id).claim("device", "a\nb")))) {
      assertThat(reply.error()).isEqualTo("invalid_grant");
    }
  }

  @Test
  void aTenantsPolicyHoldsAgainstWhatIsStated() throws Exception {
    Organisation strict = Organisation.create(node, ", 'require_second_factor': true");
    backend =
        new Relying(
            node,
            clock,
            GRANTS + "assertion_tenants: [" + strict.slug() + "], assertion_roles: [member]");
    String id = person("{tenant: " + strict.slug() + "}");

    vouch(backend.claims(id)).expect(400);
    assertThat(
            backend
                .tokens(vouch(backend.claims(id).claim("amr", List.of("pwd", "otp", "mfa"))))
                .idClaims())
        .containsEntry("acr", "2");
  }
}
