package dev.lintel.provisioning.manifest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Node;
import dev.lintel.testing.Reply;
import dev.lintel.testing.User;
import java.util.UUID;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

/** A changed entry leaves alone what was changed elsewhere in its other fields. */
class ChangedFieldsTest {
  /** Its own, since documents, attributes and providers show in every sign-in. */
  private static final Installation INSTALLATION = new Installation();

  private static final Node node = INSTALLATION.start();

  private final User user = User.fresh();
  private final String key = user.username();
  private final String moved = "moved-" + user.email();
  private final Api ops = Api.admin(node);

  @AfterAll
  static void stop() {
    INSTALLATION.close();
  }

  private UUID id() {
    return UUID.fromString(
        INSTALLATION.database.column("select id::text from users where username = ?", key).get(0));
  }

  private String create(String manifest) {
    node.apply(manifest);
    return "/users/" + id();
  }

  private static void assertHas(Reply reply, String... parts) {
    for (String part : parts) {
      assertThat(reply.expect(200).body()).contains(Api.json(part));
    }
  }

  /** Leaves the digests of whole entries, which is all that the first release kept. */
  private static void forgetFields() {
    INSTALLATION.database.update("delete from manifest_fields");
  }

  @Test
  void aNewSurnameLeavesWhatThePersonChanged() {
    String manifest =
        "attributes: [{key: desk}, {key: floor}]\n"
            + user.manifest(
                "locale: en, platform_role: auditor, attributes: {desk: a, floor: one}");
    String route = create(manifest);
    ops.patch(
            route,
            "{'email': '%s', 'locale': 'de', 'zoneinfo': 'UTC', 'attributes': {'desk': 'b'}}",
            moved)
        .expect(200);
    ops.post("/users", "{'email': '%s'}", user.email()).expect(201);

    node.apply(
        manifest
            .replace("Berg", "Tal")
            .replace("floor: one", "floor: two")
            .replace("platform_role: auditor,", ""));

    assertHas(
        ops.get(route),
        "'family_name':'Tal'",
        "'email':'" + moved + "','email_verified':false",
        "'locale':'de','zoneinfo':'UTC'",
        "'desk':'b','floor':'two'");
    assertThat(ops.get(route).json()).doesNotContainKey("platform_role");
  }

  @Test
  void aProofStaysWithItsAddress() {
    String unproved = user.manifest("").replace("email_verified: true,", "");
    String route = create(unproved);
    ops.patch(route, "{'email': '%s'}", moved).expect(200);

    node.apply(user.manifest(""));
    assertHas(ops.get(route), moved + "','email_verified':false");

    node.apply(unproved);
    ops.patch(route, "{'email_verified': true}").expect(200);
    node.apply(unproved.replace(user.email(), "third-" + user.email()));
    assertHas(ops.get(route), "third-" + user.email() + "','email_verified':false");
  }

  @Test
  void catchingUpWithAnAddressDoesNotTakeItsProofAway() {
    String unproved = user.manifest("").replace("email_verified: true,", "");
    String route = create(unproved);
    ops.patch(route, "{'email': '%s', 'email_verified': true}", moved).expect(200);

    node.apply(unproved.replace(user.email(), moved));

    assertHas(ops.get(route), moved + "','email_verified':true");
  }

  @Test
  void aMembershipAndAProfileKeepTheirOtherFields() {
    String manifest =
        user.manifest(
            "memberships: [{tenant: north, roles: [admin], attributes: {a: 1, b: 1},"
                + " profiles: [{key: staff, name: Old, roles: [member]}]}]");
    create(manifest);
    String route = "/tenants/north/members/" + id();
    ops.patch(
            route,
            "{'roles': ['viewer'], 'attributes': {'b': 5}, 'profiles': [{'key': 'staff', 'name': 'Old', 'roles': ['viewer'], 'status': 'suspended'}]}")
        .expect(200);

    node.apply(manifest.replace("a: 1", "a: 2").replace("Old", "New"));

    assertThat(ops.get(route).texts("/roles")).containsExactly("viewer");
    assertThat(ops.get(route).at("/attributes")).hasToString(Api.json("{'a':2,'b':5}"));
    assertHas(ops.get(route), "'name':'New','roles':['viewer'],'status':'suspended'");
  }

  @Test
  void aClientKeepsARotatedSecretUntilTheFileHasANewOne() {
    String manifest =
        "clients: [{client_id: %s, client_name: Old, client_secret: '${SECRET}', grant_types: [client_credentials]}]"
            .formatted(key);
    node.apply(manifest);
    String rotated = "r".repeat(32);
    ops.patch("/clients/" + key, "{'client_secret': '%s', 'request_limit': 900}", rotated)
        .expect(200);
    String digest = "select secret_digest from clients where client_id = ?";
    var before = INSTALLATION.database.column(digest, key);

    node.apply(manifest.replace("Old", "New"));

    assertHas(ops.get("/clients/" + key), "'client_name':'New'", "'request_limit':900");
    assertThat(INSTALLATION.database.column(digest, key)).isEqualTo(before);

    node.apply(manifest.replace("${SECRET}", "n".repeat(32)));

    assertThat(INSTALLATION.database.column(digest, key)).isNotEqualTo(before);
    assertThat(INSTALLATION.database.dump()).doesNotContain(Fixture.SECRET, "n".repeat(32));
  }

  @Test
  void aDefaultThatIsSpeltOutOrFollowsFromAnotherFieldIsAChange() {
    String manifest =
        "clients: [{client_id: %s, redirect_uris: '%s', token_endpoint_auth_method: private_key_jwt, jwks_uri: 'https://client.example/keys', %s}]";
    node.apply(manifest.formatted(key, App.CALLBACK, ""));
    ops.patch("/clients/" + key, "{'require_consent': true}").expect(200);

    node.apply(
        manifest.formatted(key, App.CALLBACK, "require_consent: false, security_profile: fapi2"));

    assertHas(
        ops.get("/clients/" + key),
        "'require_consent':false",
        "'id_token_signed_response_alg':'PS256'");
  }

  @Test
  void changesThatDoNotFitTogetherAreRefused() {
    String manifest =
        "clients: [{client_id: %s, redirect_uris: '%s', client_secret: '${SECRET}', %s}]";
    node.apply(manifest.formatted(key, App.CALLBACK, ""));
    ops.patch("/clients/" + key, "{'token_endpoint_auth_method': 'none'}").expect(200);

    assertThatThrownBy(
            () -> node.apply(manifest.formatted(key, App.CALLBACK, "introspect_any: true")))
        .hasMessageContaining("test.yaml:1: client " + key)
        .hasMessageContaining("changed elsewhere")
        .hasMessageContaining("introspect_any is not allowed for a public client");

    node.apply(
        manifest.formatted(
            key,
            App.CALLBACK,
            "introspect_any: true, token_endpoint_auth_method: client_secret_basic"));
    node.app(key).introspect("none").expect(200);
  }

  @Test
  void everyOtherKindKeepsItsOtherFields() {
    String manifest =
        """
        entities: [{key: KEY, name: Old, actions: [{key: a}]}]
        roles: [{key: KEY, name: Old, permissions: [KEY.a]}]
        legal_documents: [{type: KEY, version: '1', title: Old, text: first, required: false}]
        providers: [{key: KEY, name: Old, type: oidc, issuer: 'http://127.0.0.1:1', client_id: a, client_secret: s, show_button: false}]
        tenants:
          - slug: KEY
            name: Old
            contact: {name: Old, address: first}
            roles: [{key: own, name: Old, permissions: [KEY.a]}]
            entities: [{key: pupils, name: Old, field_groups: [{key: main}]}]
            custom_fields: [{entity: pupils, field_group: main, key: size, name: Old, type: text}]
        """
            .replace("KEY", key);
    node.apply(manifest);
    String tenant = "/tenants/" + key;
    ops.patch("/entities/" + key, "{'actions': [{'key': 'a'}, {'key': 'edited'}]}").expect(200);
    ops.patch("/roles/" + key, "{'permissions': ['%s.edited']}", key).expect(200);
    ops.post(
            "/legal-documents",
            "{'type': '%s', 'version': '1', 'title': 'Old', 'text': 'edited', 'required': false}",
            key)
        .expect(200);
    ops.patch("/providers/" + key, "{'client_id': 'edited'}").expect(200);
    ops.patch(tenant, "{'contact': {'address': 'edited'}, 'member_limit': 7}").expect(200);
    ops.patch(tenant + "/roles/own", "{'permissions': ['%s.edited']}", key).expect(200);
    ops.patch(tenant + "/custom-fields/pupils.size", "{'type': 'date'}").expect(200);

    assertThat(node.apply(manifest.replace("Old", "New")).changed()).hasSize(8);

    for (String route :
        new String[] {
          "/entities",
          "/roles/" + key,
          "/legal-documents",
          "/providers/" + key,
          tenant,
          tenant + "/roles/own"
        }) {
      assertThat(ops.get(route).body()).contains("New", "edited").doesNotContain("Old");
    }
    assertHas(ops.get(tenant), "'member_limit':7");
    assertHas(ops.get(tenant + "/entities"), "'name':'New','type':'date'");
  }

  @Test
  void anUnchangedApplyRecordsTheFieldsThatTheFirstReleaseDidNot() {
    String route = create(user.manifest("locale: en"));
    forgetFields();
    ops.patch(route, "{'family_name': 'Married', 'locale': 'de'}").expect(200);

    assertThat(node.apply(user.manifest("locale: en")).changed()).isEmpty();
    node.apply(user.manifest("locale: en").replace("Berg", "Tal"));

    assertHas(ops.get(route), "'family_name':'Tal','locale':'de'");
  }

  @Test
  void theChangedFieldsAreFoundWithoutSuchARecord() {
    String client =
        "clients: [{client_id: %s, client_name: %s, client_secret: '${SECRET}', scope: [a, b], grant_types: []}]\n";
    String route =
        create(client.formatted(key, "Old") + user.manifest("locale: en, platform_role: auditor"));
    forgetFields();
    ops.patch(route, "{'email': '%s', 'locale': 'de', 'zoneinfo': 'UTC'}", moved).expect(200);
    ops.patch("/clients/" + key, "{'request_limit': 900}").expect(200);

    node.apply(
        client.formatted(key, "New")
            + user.manifest("locale: en, address: {locality: Bonn}").replace("Berg", "Tal"));

    assertHas(ops.get(route), moved, "'family_name':'Tal','locale':'de','zoneinfo':'UTC'", "Bonn");
    assertThat(ops.get(route).json()).doesNotContainKey("platform_role");
    assertHas(ops.get("/clients/" + key), "'client_name':'New'", "'request_limit':900");
  }

  @Test
  void whereTheyCannotBeFoundTheFileWinsButTheAddressStays() {
    String route = create(user.manifest("platform_role: auditor"));
    forgetFields();
    ops.patch(route, "{'email': '%s', 'family_name': 'Married'}", moved).expect(200);

    node.apply(user.manifest("").replace("Berg", "Tal"));

    assertHas(ops.get(route), moved + "','email_verified':false", "'family_name':'Tal'");
    assertThat(ops.get(route).json()).doesNotContainKey("platform_role");
  }

  @Test
  void aRecordOfFieldsIsNotTrustedOnceTheFirstReleaseHasAppliedTheEntry() {
    String route = create(user.manifest("locale: en"));
    String id = id().toString();
    var stale =
        INSTALLATION
            .database
            .rows("select fields::text, fields_of from manifest_fields where key = ?", id)
            .get(0);
    node.apply(user.manifest("locale: de"));
    INSTALLATION.database.update(
        "update manifest_fields set fields = ?::jsonb, fields_of = ? where key = ?",
        stale.get("fields"),
        stale.get("fields_of"),
        id);

    node.apply(user.manifest("locale: en"));

    assertHas(ops.get(route), "'locale':'en'");
  }

  @Test
  void theLedgerDoesNotShowWhichValuesAreEqual() {
    User other = User.fresh();
    node.apply(user.manifest("") + other.manifest("").replace("users:\n", ""));

    assertThat(
            INSTALLATION.database.column(
                "select f.value from manifest_fields e, jsonb_each_text(e.fields) f"))
        .isNotEmpty()
        .doesNotHaveDuplicates();
  }
}
