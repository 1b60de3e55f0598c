package dev.lintel.federation.gematik;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import dev.lintel.federation.connections.XAuthorization;
import dev.lintel.provisioning.manifest.Export;
import dev.lintel.standins.federation.Federation;
import dev.lintel.standins.federation.Insurer;
import dev.lintel.standins.federation.Switch;
import dev.lintel.testing.Api;
import dev.lintel.testing.Insurers;
import dev.lintel.testing.Screen;
import dev.lintel.testing.UpstreamTest;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

/** What an operator meets in gematik's test environments. */
class OnboardingTest extends UpstreamTest {
  private static final String VALUE = "value-from-gematik";
  private static final String GIVEN = "x_authorization: " + VALUE;

  @AutoClose private static Federation federation;

  private final Insurer testProvider = federation.insurers().get(3);
  private final Api admin = Api.admin(node);
  private final List<String> log = new CopyOnWriteArrayList<>();
  private final Logger root = (Logger) LoggerFactory.getLogger(Logger.ROOT_LOGGER_NAME);
  private final AppenderBase<ILoggingEvent> appender =
      new AppenderBase<>() {
        @Override
        protected void append(ILoggingEvent event) {
          log.add(event.getFormattedMessage());
        }
      };

  @BeforeAll
  static void startFederation() throws IOException {
    federation = new Federation(clock, 0, VALUE);
  }

  @BeforeEach
  void listen() {
    federation.reset();
    federation.switches().add(Switch.NO_FIRST_401);
    appender.start();
    root.addAppender(appender);
  }

  @AfterEach
  void theValueWasNeitherLoggedNorSentToAnInsurer() {
    root.detachAppender(appender);
    assertThat(log).noneMatch(line -> line.contains(VALUE));
    assertThat(federation.refusals()).noneMatch(why -> why.contains("sent to an insurer"));
  }

  private Screen leaveFor(Insurer insurer) {
    return leave().choose("insurer", insurer.issuer());
  }

  private void signInAt(Insurer insurer) {
    Screen leaving = leaveFor(insurer);
    assertThat(leaving.alert()).as("%s", federation.refusals()).isEmpty();
    shop.tokens(Insurers.signIn(leaving, "p" + federation.insurers().indexOf(insurer)));
  }

  @Test
  void theHeaderOpensTheTestProviderAndNoInsurerGetsIt() {
    Insurers.enrol(node, federation, key, "");
    assertSetBack(leaveFor(testProvider), "not be confirmed");
    assertThat(log).anyMatch(line -> line.contains("403") && line.contains("x_authorization"));

    Insurers.enrol(node, federation, key, GIVEN);
    admin.patch("/providers/" + key, "{'name': 'Renamed'}").expect(200);

    federation.insurers().forEach(this::signInAt);
  }

  @Test
  void theHeaderFollowsNoRedirect() {
    Insurers.enrol(node, federation, key, GIVEN);
    federation.switches().add(Switch.TEST_PROVIDER_REDIRECTS);
    int before = federation.insurers().get(0).statementFetches();

    assertSetBack(leaveFor(testProvider), "not be confirmed");

    assertThat(log).anyMatch(line -> line.contains("answered 303"));
    assertThat(federation.insurers().get(0).statementFetches()).isEqualTo(before);
  }

  @Test
  void theValueIsSealedAndNeverComesOut() {
    Insurers.enrol(node, federation, key, GIVEN);

    assertThat(
            List.of(
                admin.get("/providers/" + key).expect(200).body(),
                admin
                    .patch("/providers/" + key, "{'x_authorization': '%s'}", VALUE)
                    .expect(200)
                    .body(),
                admin
                    .patch("/providers/" + key, "{'x_authorization': '%s\\r\\nA: b'}", VALUE)
                    .expect(400)
                    .body(),
                node.application().service(Export.class).yaml(),
                database
                    .column(
                        "select p::text from providers p union all select a::text from audit_events a")
                    .toString()))
        .noneMatch(
            text ->
                text.contains(VALUE)
                    || text.contains(HexFormat.of().formatHex(VALUE.getBytes(UTF_8))));
  }

  @Test
  void anotherMasterDoesNotInheritTheValue() {
    Insurers.enrol(node, federation, key, GIVEN);
    String change = "{'federation_master': '%s'}";

    admin.patch("/providers/" + key, change, federation.masterUrl() + "-other").expect(200);
    admin.patch("/providers/" + key, change, federation.masterUrl()).expect(200);

    assertSetBack(leaveFor(testProvider), "not be confirmed");
  }

  @Test
  void theSecretOfAnEarlierTypeIsNotTakenForTheValue() {
    node.apply(
        "providers: [{key: %s, type: oidc, issuer: '%s', client_id: a, client_secret: %s}]"
            .formatted(key, upstream.issuer(), VALUE));
    Insurers.enrol(node, federation, key, "");

    assertSetBack(leaveFor(testProvider), "not be confirmed");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2, 3})
  void aMissingRegistrationIsNamedWhicheverStatusTellsOfIt(int insurer) {
    Insurers.add(node, federation, key, insurer == 3 ? GIVEN : "");

    assertSetBack(leaveFor(federation.insurers().get(insurer)), "not be confirmed");

    assertThat(log)
        .anyMatch(
            line ->
                line.contains("registered with gematik")
                    && line.contains(key + "/.well-known/openid-federation"));
  }

  @ParameterizedTest
  @CsvSource({
    "RU, https://gsi-ref.dev.gematik.solutions/.well-known/openid-federation, true",
    "TU, https://gsi-mtls.dev.gematik.solutions/PAR_Auth, true",
    "PU, https://gsi.dev.gematik.solutions/token, false",
    "RU, http://gsi.dev.gematik.solutions/token, false",
    "RU, https://gsi.dev.gematik.solutions.example/token, false",
    "RU, https://gsi.dev.gematik.solutions@insurer.example/token, false",
    "RU, https://insurer.example/gsi.dev.gematik.solutions, false",
    "RU, https://notdev.gematik.solutions/token, false"
  })
  void gematiksHostsAreToldByTheirNameWithoutACall(
      String environment, String url, boolean expected) {
    var entry =
        new dev.lintel.federation.connections.Federation(
            environment,
            null,
            null,
            "Test",
            "Test",
            List.of(),
            List.of(),
            "high",
            "refuse",
            "match",
            null);

    assertThat(XAuthorization.goesTo(entry, url)).isEqualTo(expected);
  }

  @Test
  void productionTakesNoValue() {
    String entry =
        "{'key': '%s', 'type': 'gesundheitsid', 'environment': 'PU', 'status': 'disabled', 'organization_name': 'Test', 'contacts': ['help@example.com'], 'x_authorization': '%s'}";

    assertThat(admin.post("/providers", entry, key, VALUE).expect(400).body())
        .contains("not for PU");
  }
}
