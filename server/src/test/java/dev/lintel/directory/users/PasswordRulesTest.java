package dev.lintel.directory.users;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.base.config.Settings;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PasswordRulesTest {
  private static final PasswordRules RULES = new PasswordRules(new Settings(Map.of()));
  private static final List<String> NAMES =
      List.of(
          "j.kowalczyk-buero+shop@zahnwerk-nord.example",
          "wolkenjaeger",
          "Hans-Jürgen",
          "Größling");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "j.kowalczyk-buero",
        "j.kowalczyk-buero+shop@zahnwerk-nord.example",
        "JKowalczyk",
        "kowalczyk1987",
        "zahnwerk-nord1",
        "Wolkenjäger!",
        "Hans-Jürgen Größling",
        "hansjuergengroessling",
        "GroesslingHansJuergen",
        "grossling.jurgen",
        "Größling, Hans",
        "HansGroessling1987!",
        "1987Groessling",
        "Groessling24.12.1987",
        "Jürgen_Größling_73519",
        "hgroessling",
        "Gr0essl1ng2024",
        "gnilsseorg",
        "GroesslingPasswort"
      })
  void thePersonsOwnNamesAreRefused(String password) {
    assertThat(RULES.fault(password, NAMES)).contains("password_common");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Passwort123",
        "Passwort1234!",
        "Passwort2026!",
        "P@ssw0rt123",
        "meinpasswort",
        "MeinPasswort1",
        "ichliebedich",
        "Ich liebe dich",
        "ichliebedich123",
        "Schmetterling",
        "Sonnenschein1",
        "Sommer2026!",
        "Willkommen2026!",
        "Fußball123",
        "fussball2014",
        "BayernMünchen",
        "bayernmuenchen1",
        "Deutschland1",
        "Geheim12345",
        "hallo123456",
        "Schalke04!",
        "qwertzuiop",
        "qwertzuiopü",
        "Qwertz123456",
        "asdfghjklöä",
        "yxcvbnm,.-",
        "üpoiuztrewq",
        "1qay2wsx3edc",
        "qwertzuiopasdfghjkl",
        "!\"§$%&/()="
      })
  void commonGermanOnesAreRefused(String password) {
    assertThat(RULES.fault(password, List.of())).contains("password_common");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "plinth marmalade 42",
        "correct horse battery staple",
        "Der Dachs trägt grüne Gummistiefel",
        "Sommer Fahrrad Tinte Mond",
        "KaffeeWolkeTreppe7",
        "Hans gießt nachts Kakteen",
        "Größling mag keine Oliven",
        "Mein Passwort liegt unterm Klavier",
        "городской сад зимой",
        "k7#Qm2vX9p",
        "83920174659302847"
      })
  void goodOnesPass(String password) {
    assertThat(RULES.fault(password, NAMES)).isEmpty();
    assertThat(RULES.fault(password, List.of("", "a@b.example", "Li", "O", "-"))).isEmpty();
  }
}
