package dev.lintel.provisioning.manifest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Node;
import org.junit.jupiter.api.Test;

class ExportTest {
  private static final String MANIFEST =
      """
      providers:
        - {key: corp, type: oidc, issuer: "http://127.0.0.1:1", client_id: "007", client_secret: "${SECRET}", claims: {team: org.team}, tenants: [group]}
        - {key: google, type: google, client_id: web, client_secret: "${SECRET}", hosted_domains: corp.example, status: disabled}
        - {key: gid, type: gesundheitsid, environment: RU, organization_name: Grüne GmbH, contacts: [help@example.com]}
      apis: [{key: notes, name: Notes, audience: "https://notes.example/mcp", scopes: [{name: "notes:read", description: Read your notes}, {name: "7"}]}]
      attributes: [{key: team}, {key: national_id, sensitive: true}]
      legal_documents: [{type: terms, version: 1.0, title: 'No', text: "Pay $${SUM}.\\n  Twice.", required: false}]
      entities:
        - {key: students, field_groups: [{key: grades}], actions: [{key: create, requires: ["grades:write"]}]}
        - {key: news, actions: [{key: read}]}
      tenants:
        - slug: '007'
          parent: group
          name: Grüne Schule 🎻
          attributes: {seats: 7, code: '7', ratio: 0.5, open: true, none: [], deep: {a: [1, x]}}
          login_methods: [passkey]
          inherited_roles: []
          custom_fields: [{entity: students, field_group: grades, key: chess, type: choice, choices: ['yes', 'no']}]
          roles:
            - {key: head, includes: [tutor]}
            - {key: tutor, grants: [{permissions: [students.create], condition: "user.a == 'b'"}]}
        - {slug: group, colour: '#112233', member_limit: 5, contact: {phone_number: '+49 30 901820'}}
      users:
        - email: kim@example.com
          password: a password that must not show
          attributes: {team: blue, national_id: X1234567}
          memberships: [{tenant: '007', roles: [], attributes: {ids: [1]}, profiles: [{key: staff, roles: [head], status: suspended}]}]
      """;

  private static String export(Node node) {
    return node.application().service(Export.class).yaml();
  }

  @Test
  void whatManifestAndApiHaveConfiguredComesBackTheSameOnAnotherInstallation() {
    try (Installation first = new Installation();
        Installation second = new Installation()) {
      Node source = first.start();
      source.apply(MANIFEST);
      Api ops = Api.admin(source);
      String secret =
          ops.post(
                  "/clients",
                  "{'client_id': '7-sync', 'grant_types': ['client_credentials'], 'tenant': '007', 'roles': ['tutor'], 'request_limit': 9}")
              .text("client_secret");
      ops.post("/users", "{'email': 'data@example.com'}").expect(201);
      ops.delete("/tenants/west").expect(204);

      String exported = export(source);

      assertThat(exported)
          .contains("${_7_SYNC_SECRET}", "team: blue", "Read your notes", "Grüne Schule 🎻")
          .doesNotContain(
              secret, Fixture.SECRET, "must not show", "argon", "X1234567", "data@example.com");
      Node copy = second.start();
      copy.apply(exported.replaceAll("\\$\\{\\w+_SECRET}", "\\${SECRET}"));
      assertThat(export(copy)).isEqualTo(exported);
      assertThat(Api.admin(copy).get("/tenants/007").at("/attributes").toString())
          .isEqualTo(
              Api.json(
                  "{'code':'7','deep':{'a':[1,'x']},'none':[],'open':true,'ratio':0.5,'seats':7}"));
      assertThat(Api.admin(copy).get("/tenants/007/members").each("roles")).containsExactly("[]");

      ops.delete("/clients/blog").expect(204);
      assertThat(source.apply(Fixture.manifest()).changed())
          .as("a restart undoes no deletion")
          .isEmpty();
    }
  }
}
