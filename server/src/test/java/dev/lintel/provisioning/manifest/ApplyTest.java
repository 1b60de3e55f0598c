package dev.lintel.provisioning.manifest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.base.recording.Actor;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Details;
import dev.lintel.directory.users.Person;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.User;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class ApplyTest extends ServerTest {
  private final User user = User.fresh();

  /** Not the whole trail, to which jobs add at any time, such as an earlier test's tokens. */
  private static long records() {
    return database.count("audit_events where actor_type = 'manifest'");
  }

  @Test
  void aProvedNumberBelongsToOneAccount() {
    String number = "phone_number: '+49 30 901820', phone_number_verified: true";
    node.apply(User.fresh().manifest(number));

    assertThatThrownBy(() -> node.apply(User.fresh().manifest(number.replace("49 30", "4930"))))
        .hasMessageContaining("phone_number is another account's");
  }

  @Test
  void applyingTwiceChangesNothingWhateverTheLayout() {
    assertThat(node.apply("roles: [{key: twice, name: Twice, permissions: [a]}]").changed())
        .containsExactly("role twice");
    long records = records();

    Changeset again =
        node.apply(
            "# again\nroles:\n  - permissions:\n      - 'a'\n    name: \"Twice\"\n    key: twice\n");

    assertThat(again).isEqualTo(new Changeset(List.of(), 1));
    assertThat(records()).isPositive().isEqualTo(records);
  }

  @Test
  void whatAnAdministratorDidSurvivesUnlessThatVeryEntryChanges() {
    String memberships = "memberships: [" + Fixture.NORTH + "]";
    node.apply(user.manifest(memberships));
    UUID id = shop.signIn(user).userId();
    database.update("update memberships set roles = '{viewer}' where user_id = ?", id);
    database.update(
        "update users set status = 'disabled', family_name = 'Married' where id = ?", id);

    assertThat(node.apply(user.manifest(memberships)).changed()).isEmpty();
    assertThat(database.column("select family_name from users where id = ?", id))
        .containsExactly("Married");

    assertThat(node.apply(user.manifest("locale: de, " + memberships)).changed())
        .containsExactly("user " + user.email());
    assertThat(
            database.column("select status || roles::text from memberships where user_id = ?", id))
        .containsExactly("active{viewer}");
    assertThat(database.column("select status || locale from users where id = ?", id))
        .containsExactly("disabledde");
  }

  @Test
  void aPasswordCountsOnlyAtCreationAndNothingIsDeleted() {
    node.apply(user.manifest("memberships: [" + Fixture.NORTH + "]"));

    node.apply(new User(user.username(), "another password").manifest("locale: de"));

    assertThat(shop.signIn(user).accessClaims()).containsEntry("tenant", "north");
  }

  @Test
  void anEntryKeepsItsAccountWhenOneOfItsNamesChanges() {
    node.apply(user.manifest(""));
    UUID id = shop.signIn(user).userId();

    node.apply(user.manifest("").replace(user.email(), "new-" + user.email()));

    assertThat(
            shop.tokens(shop.open(browser).signIn("new-" + user.email(), user.password())).userId())
        .isEqualTo(id);
  }

  @Test
  void anAccountThatItDidNotCreateIsNeverAdopted() {
    Person stranger =
        new Person(user.email(), true, null, null, false, Details.NONE, List.of(), null);
    UUID id = UUID.randomUUID();
    node.application().service(Accounts.class).save(id, stranger, null, Actor.SYSTEM);

    assertThatThrownBy(() -> node.apply(user.manifest("platform_role: admin")))
        .hasMessageContaining(
            "test.yaml:2: email \""
                + user.email()
                + "\" belongs to an account that this entry did not create");
    assertThat(database.count("users where id = ? and platform_role is null", id)).isEqualTo(1);
  }

  @Test
  void twoEntriesCannotShareAnAccountNorOneEntryHaveTwo() {
    User other = node.user();
    node.apply(user.manifest(""));

    assertThatThrownBy(
            () ->
                node.apply(
                    "users: [{email: %s, username: %s}]".formatted(user.email(), other.username())))
        .hasMessageContaining("belongs to another account");
    assertThatThrownBy(
            () ->
                node.apply(
                    "users: [{email: %s}, {username: %s}]"
                        .formatted(user.email(), user.username())))
        .hasMessageContaining("same account");
  }

  @Test
  void aDryRunSaysTheSameAndChangesNothing() {
    String text =
        "tenants: [{slug: rehearsed}]\n" + user.manifest("memberships: [{tenant: rehearsed}]");
    long records = records();

    Changeset rehearsal =
        node.application().service(Manifests.class).rehearse(Manifest.parse("m", text, Map.of()));

    assertThat(database.count("tenants where slug = 'rehearsed'")).isZero();
    assertThat(records()).isEqualTo(records);
    assertThat(rehearsal.changed()).hasSize(3).isEqualTo(node.apply(text).changed());
    assertThat(records()).isGreaterThan(records);
  }

  @Test
  void ofNodesThatApplyAtOnceOneDoesTheWork() {
    List<Changeset> results =
        Together.run(4, i -> (i % 2 == 0 ? node : otherNode).apply(user.manifest("")));

    assertThat(results).filteredOn(result -> !result.changed().isEmpty()).hasSize(1);
  }

  @Test
  void aChangeIsRecordedWithBeforeAndAfterButNoSecret() {
    String client =
        "clients: [{client_id: audited, client_name: %s, grant_types: [], client_secret: %s}]";
    node.apply(client.formatted("Old", "o".repeat(32)));
    node.apply(client.formatted("New", "n".repeat(32)));

    assertThat(
            database.column(
                """
                select concat_ws(' ', action, actor_type, details #>> '{before,client_name}',
                  details #>> '{after,client_name}', details ->> 'secret_changed')
                from audit_events where resource_id = 'audited' order by id
                """))
        .containsExactly("client.created manifest Old", "client.updated manifest Old New true");
    assertThat(database.dump()).doesNotContain("o".repeat(32), "n".repeat(32));
  }

  @Test
  void anotherSpellingOfAValueIsNoChangeButAnotherValueIs() {
    String client =
        "clients: [{client_id: spelt, client_secret: '${SECRET}', grant_types: [], %s}]";
    node.apply(
        client.formatted(
            "client_name: A B, require_consent: true, access_token_ttl: 2m, audience: [a]"));
    node.apply(user.manifest("address: {locality: Bonn}"));

    assertThat(
            node.apply(
                    client.formatted(
                        "client_name: 'A\u00a0B ', require_consent: Yes, access_token_ttl: 120, audience: a"))
                .changed())
        .isEmpty();
    assertThat(node.apply(user.manifest("address: {locality: Bern}")).changed()).hasSize(1);
  }
}
