package dev.lintel.federation.broker;

import static dev.lintel.testing.EntraStandIn.DIRECTORY;
import static dev.lintel.testing.EntraStandIn.PERSONAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.base.input.Json;
import dev.lintel.testing.Api;
import dev.lintel.testing.EntraStandIn;
import dev.lintel.testing.PemKey;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.UpstreamTest;
import dev.lintel.testing.User;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MicrosoftTest extends UpstreamTest {
  private static final String OTHER = "99999999-2222-4333-8444-555555555555";
  private static final String TRUSTED = "authoritative_domains: [example.com], trust_email: true";

  @AutoClose private final EntraStandIn entra = new EntraStandIn(clock);
  private final String oid = UUID.randomUUID().toString();

  private void add(String type, String directory, String more) {
    node.apply(entra.manifest(key, type, more).replace(entra.issuer(), entra.issuer(directory)));
  }

  private Screen from(String directory, Object... claims) {
    return entra.signInFrom(directory, oid, leave("scope", "openid email profile"), claims);
  }

  @ParameterizedTest
  @ValueSource(strings = {"microsoft", "oidc"})
  void staffGetTheAccountThatTheyHave(String type) {
    User kim = node.user();
    add(type, DIRECTORY, TRUSTED);

    assertThat(shop.tokens(from(DIRECTORY, "email", kim.email())).userId())
        .isEqualTo(shop.signIn(kim).userId());
  }

  @Test
  void aDomainThatMicrosoftHasVerifiedNeedsNoTrust() {
    User kim = node.user();
    add("microsoft", DIRECTORY, "authoritative_domains: [example.com]");

    assertThat(shop.tokens(from(DIRECTORY, "email", kim.email(), "xms_edov", true)).userId())
        .isEqualTo(shop.signIn(kim).userId());
  }

  @ParameterizedTest
  @ValueSource(strings = {"microsoft", "oidc"})
  void neitherAGuestNorAnAddressThatMicrosoftDoubtsIsTrusted(String type) {
    User kim = node.user();
    UUID own = shop.signIn(kim).userId();
    add(type, DIRECTORY, TRUSTED);
    String home = "https://sts.windows.net/" + OTHER + "/";

    assertThat(shop.tokens(from(DIRECTORY, "email", kim.email(), "idp", home)).userId())
        .isNotEqualTo(own);
    assertThat(
            shop.tokens(
                    entra.signInFrom(
                        DIRECTORY, OTHER, leave(), "email", kim.email(), "xms_edov", "0"))
                .userId())
        .isNotEqualTo(own);
    assertThat(
            entra
                .signInFrom(
                    DIRECTORY,
                    PERSONAL,
                    leave(),
                    "email",
                    kim.email(),
                    "idp",
                    home,
                    "xms_edov",
                    true)
                .text())
        .contains("link");
  }

  @Test
  void aPersonIsKnownByDirectoryAndObjectWhateverTheAppRegistration() {
    add("microsoft", "common", "");

    UUID first = shop.tokens(from(DIRECTORY, "sub", "of one app")).userId();

    assertThat(shop.tokens(from(DIRECTORY, "sub", "of another app")).userId()).isEqualTo(first);
    assertThat(shop.tokens(from(OTHER, "sub", "of one app")).userId()).isNotEqualTo(first);
    add("microsoft", DIRECTORY, "");
    assertThat(shop.tokens(from(DIRECTORY)).userId()).isEqualTo(first);
    assertSetBack(from(DIRECTORY, "oid", null), "could not be confirmed");
  }

  @Test
  void linksThatAnOidcEntryMadeCarryOver() {
    add("oidc", DIRECTORY, "");
    UUID person = shop.tokens(from(DIRECTORY, "sub", key)).userId();
    node.apply(entra.manifest(key + "-new", "microsoft", "show_button: false"));

    Screen beside = entra.signInFrom(DIRECTORY, oid, leave("provider", key + "-new"), "sub", key);
    Api.admin(node).delete("/providers/" + key + "-new").expect(204);
    assertThat(shop.tokens(from(DIRECTORY, "sub", key)).userId()).isEqualTo(person);
    assertThat(beside.result()).containsKey("code");

    add("microsoft", DIRECTORY, "");
    assertThat(shop.tokens(from(DIRECTORY, "sub", key)).userId()).isEqualTo(person);
    assertThat(shop.tokens(from(DIRECTORY, "sub", "of another app")).userId()).isEqualTo(person);
    assertThat(
            database.column(
                "select user_id::text from identities where issuer = '" + entra.issuer() + "'"))
        .containsExactly(person.toString());
  }

  @ParameterizedTest
  @ValueSource(strings = {"common", "organizations", "consumers", PERSONAL})
  void anAddressFromAnyDirectoryNeverOpensAnAccount(String directory) {
    User kim = node.user();
    String tid = directory.equals("common") || directory.equals("organizations") ? OTHER : PERSONAL;
    assertThatThrownBy(() -> add("microsoft", directory, TRUSTED))
        .hasMessageContaining("one directory");
    add("microsoft", directory, "");

    Screen verified = from(tid, "email", kim.email(), "xms_edov", true, "email_verified", true);
    Tokens unverified = shop.tokens(from(tid, "email", kim.email(), "email_verified", true));

    assertThat(verified.location()).isNull();
    assertThat(verified.text()).contains("link");
    assertThat(unverified.userId()).isNotEqualTo(shop.signIn(kim).userId());
  }

  @Test
  void aLinkThroughAConfinedEntryOpensNothingThroughAnEntryForAnyDirectory() {
    User kim = node.user("{tenant: north}");
    add("microsoft", DIRECTORY, "tenants: [north]");
    Screen linking =
        entra.signInFrom(
            DIRECTORY,
            oid,
            leave("tenant", "north"),
            "sub",
            key,
            "email",
            kim.email(),
            "xms_edov",
            true);
    UUID own = shop.tokens(linking.signIn(kim)).userId();
    node.apply(
        entra
            .manifest(key + "-any", "microsoft", "show_button: false")
            .replace(DIRECTORY, "common"));

    Tokens through =
        shop.tokens(entra.signInFrom(DIRECTORY, oid, leave("provider", key + "-any"), "sub", key));

    Api.admin(node).delete("/providers/" + key + "-any").expect(204);
    assertThat(own).isEqualTo(shop.signIn(kim).userId()).isNotEqualTo(through.userId());
  }

  @Test
  void anAccountFromTryingAnotherRegistrationDoesNotHideTheRealOneAfterAChangeOfType() {
    add("oidc", DIRECTORY, "");
    UUID real = shop.tokens(from(DIRECTORY, "sub", key)).userId();
    node.apply(entra.manifest(key + "-trial", "microsoft", "show_button: false"));
    shop.tokens(entra.signInFrom(DIRECTORY, oid, leave("provider", key + "-trial")));
    Api.admin(node).delete("/providers/" + key + "-trial").expect(204);

    Reply changed = Api.admin(node).patch("/providers/" + key, "{'type': 'microsoft'}").expect(200);

    assertThat(changed.json()).containsEntry("trust_mfa", true);
    assertThat(shop.tokens(from(DIRECTORY, "sub", key)).userId()).isEqualTo(real);
  }

  @Test
  void graphIsNotNeededToSignIn() {
    User kim = node.user();
    add("microsoft", DIRECTORY, TRUSTED);
    entra.userInfoStatus = 503;

    assertThat(shop.tokens(from(DIRECTORY, "email", kim.email())).userId())
        .isEqualTo(shop.signIn(kim).userId());
  }

  @Test
  void issuerDirectoryAndKeyMustAgree() {
    add("microsoft", "organizations", "");
    assertSetBack(from(DIRECTORY, "tid", OTHER), "could not be confirmed");
    assertSetBack(
        from(DIRECTORY, "iss", entra.issuer("{tenantid}"), "tid", "{tenantid}"),
        "could not be confirmed");
    assertSetBack(
        from(DIRECTORY, "iss", "https://elsewhere.example/" + DIRECTORY + "/v2.0"),
        "could not be confirmed");
    assertSetBack(from(PERSONAL), "does not belong");

    add("microsoft", "common", "directories: [" + DIRECTORY + "]");
    assertSetBack(from(OTHER), "does not belong");
    assertThat(from(DIRECTORY).result()).containsKey("code");

    entra.keyDirectory = PERSONAL;
    add("microsoft", "common", "name: Anew");
    assertSetBack(from(DIRECTORY), "could not be confirmed");
    assertThat(from(PERSONAL).result()).containsKey("code");

    add("microsoft", DIRECTORY, "");
    assertSetBack(from(OTHER), "could not be confirmed");
  }

  @Test
  void mfaInAmrCountsAsTwoFactors() {
    add("microsoft", DIRECTORY, "");
    assertThat(shop.tokens(from(DIRECTORY, "amr", List.of("pwd", "mfa"))).idClaims())
        .containsEntry("acr", "2");
    assertThat(shop.tokens(from(DIRECTORY, "amr", List.of("pwd"))).idClaims())
        .containsEntry("acr", "1");

    add("microsoft", DIRECTORY, "trust_mfa: false");
    assertThat(shop.tokens(from(DIRECTORY, "amr", List.of("pwd", "mfa"))).idClaims())
        .containsEntry("acr", "1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"microsoft", "oidc"})
  void itGetsOnePromptAndItsPictureIsLeft(String type) {
    add(type, DIRECTORY, "");

    Screen back =
        entra.signInFrom(
            DIRECTORY, oid, leave("prompt", "login select_account", "scope", "openid profile"));

    assertThat(entra.lastRequest).containsEntry("prompt", "login");
    assertThat(shop.userInfo(shop.tokens(back).access()).json())
        .containsEntry("given_name", "Kim")
        .doesNotContainKey("picture");
  }

  @Test
  void aCertificateAuthenticatesLintel() throws Exception {
    PemKey own = PemKey.rsa();
    entra.clientKey = own.key();
    String manifest =
        entra.manifest(key, "microsoft", "token_endpoint_auth_method: private_key_jwt");
    String withoutCertificate = Json.write(own.pem().replaceFirst("(?s)-----BEGIN CERT.*", ""));

    assertThatThrownBy(
            () ->
                node.apply(
                    manifest.replace(
                        "client_secret: '${SECRET}'", "private_key: " + withoutCertificate)))
        .hasMessageContaining("certificate");
    node.apply(manifest.replace("client_secret: '${SECRET}'", "private_key: " + own.quoted()));

    assertThat(from(DIRECTORY).result()).containsKey("code");
  }

  @Test
  void aWrongIssuerIsAnsweredWithTheRightOne() {
    assertThatThrownBy(() -> add("microsoft", "contoso.example", ""))
        .hasMessageContaining(entra.issuer());
    assertThatThrownBy(() -> add("oidc", "common", "")).hasMessageContaining("type microsoft");
  }
}
