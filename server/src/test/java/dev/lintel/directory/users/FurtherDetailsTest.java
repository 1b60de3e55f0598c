package dev.lintel.directory.users;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.openid.connect.sdk.claims.UserInfo;
import dev.lintel.testing.Api;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FurtherDetailsTest extends ServerTest {
  private static final Map<String, String> ALL =
      Map.of(
          "middle_name", "Maria",
          "nickname", "Kimmy",
          "website", "https://kim.example",
          "profile", "https://people.example/kim",
          "birthdate", "1990-02-28",
          "gender", "diverse");

  private final User user = User.fresh();
  private final Api ops = Api.admin(node);
  private Tokens tokens;
  private String route;

  @BeforeEach
  void comeFromTheManifest() {
    node.apply(
        user.manifest(ALL.toString().replaceAll("=([^,}]+)", ": \"$1\"").replaceAll("[{}]", "")));
    tokens = shop.tokens(shop.open(browser, "scope", "openid profile lintel:account").signIn(user));
    route = "/users/" + tokens.userId();
  }

  private long stored() {
    return database.count("further_details where user_id = ?", tokens.userId());
  }

  @Test // oidcc-scope-profile
  void theScopeProfileGivesThemAndNoOtherDoes() throws Exception {
    ops.patch(route, "{'given_name': 'Kim', 'family_name': 'Berg'}").expect(200);

    UserInfo info = UserInfo.parse(shop.userInfo(tokens.access()).body());
    assertThat(info.toJSONObject()).containsAllEntriesOf(ALL);
    assertThat(info.getName()).isEqualTo("Kim Maria Berg");
    Tokens named =
        shop.tokens(
            shop.open(
                browser,
                "scope",
                "openid email",
                "claims",
                Api.json("{'id_token': {'birthdate': null}}")));
    assertThat(shop.userInfo(named.access()).json())
        .doesNotContainKeys(ALL.keySet().toArray(String[]::new));
    assertThat(named.idClaims())
        .containsEntry("birthdate", "1990-02-28")
        .doesNotContainKey("gender");
  }

  @Test
  void staffAndThePersonChangeOneAndTheOthersStay() {
    Api own = new Api(node, tokens.access());

    assertThat(ops.patch(route, "{'nickname': null, 'birthdate': '1990'}").expect(200).json())
        .doesNotContainKey("nickname")
        .containsEntry("birthdate", "1990")
        .containsEntry("gender", "diverse");
    assertThat(own.patch("/me", "{'gender': null, 'birthdate': '0000-02-29'}").expect(200).json())
        .doesNotContainKey("gender")
        .containsEntry("birthdate", "0000-02-29")
        .containsEntry("middle_name", "Maria");
    assertThat(ops.get("/users?email=" + user.email()).each("middle_name"))
        .containsExactly("Maria");

    own.patch("/me", "{'middle_name': '', 'website': '', 'profile': '', 'birthdate': ''}")
        .expect(200);
    assertThat(stored()).isZero();
  }

  @Test
  void changesAtTheSameTimeAllCount() {
    List<String> keys = List.of("middle_name", "nickname", "gender");
    for (String value : List.of("one", "two", "three", "four")) {
      Together.run(
          3,
          i ->
              new Api(i == 0 ? node : otherNode, tokens.access())
                  .patch("/me", "{'%s': '%s'}", keys.get(i), value)
                  .expect(200));

      assertThat(keys).map(ops.get(route)::text).containsOnly(value);
    }
  }

  @Test
  void theProfilePageShowsAndSavesThemAndTheExportHasThem() {
    Screen form = browser.open(node.issuer() + "/account/profile");
    ALL.forEach(
        (name, value) -> assertThat(form.html().expectFirst("#" + name).val()).isEqualTo(value));

    assertThat(form.submit("birthdate", "28.2.1990").alert()).contains("1990-12-31");
    form.submit("nickname", "<b>K</b>");

    String export =
        browser.open(node.issuer() + "/account/data").submitTo("/export").reply().body();
    assertThat(export).contains("<b>K</b>", "Maria", "1990-02-28", "diverse", "kim.example");
  }

  @ParameterizedTest
  @CsvSource({
    "birthdate, 1990-02-30",
    "birthdate, 0000",
    "birthdate, 1990-02",
    "birthdate, +11990-02-03",
    "website, javascript:alert(1)",
    "profile, kim"
  })
  void aValueOfTheWrongFormIsRefusedByName(String key, String value) {
    assertThat(ops.patch(route, "{'%s': '%s'}", key, value).expect(400).text("detail"))
        .startsWith(key + " must");
    assertThat(ops.get(route).json()).containsAllEntriesOf(ALL);
  }

  @Test
  void theyAreErasedWithTheAccountAlsoByANodeThatKnowsNothingOfThem() {
    ops.delete(route).expect(204);
    assertThat(stored()).isOne();

    // As the job of release 1 does.
    database.update("update users set anonymised_at = now() where id = ?", tokens.userId());

    assertThat(stored()).isZero();
  }
}
