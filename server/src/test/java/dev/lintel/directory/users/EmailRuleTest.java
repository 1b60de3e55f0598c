package dev.lintel.directory.users;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EmailRuleTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "anna+news@example.com",
        "o'brien@mail.example.co.uk",
        "a_b-c=d/e#f@ab--cd.example",
        "jörg.müller@bücher.example",
        "A@STRAẞE.example",
        "a@xn--strae-oqa.example",
        "用户@例子.广告",
        "иван@пример.рф",
        "a@مثال.example",
        "1@163.com"
      })
  void unusualAddressesPass(String address) {
    assertThat(Names.email(address)).isEqualTo(address);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "anna..b@example.com",
        ".anna@example.com",
        "anna.@example.com",
        "anna[1]@example.com",
        "o’brien@example.com",
        "anna–lena@example.com",
        "anna@gmail",
        "anna@gmail.c",
        "anna@192.0.2.1",
        "anna@-example.com",
        "anna@example-.com",
        "anna@exa_mple.com",
        "anna@xn--0.example"
      })
  void whereNoMailCanGoIsOnlyKept(String address) {
    assertThat(Names.isDeliverable(address)).isFalse();
    assertThat(Names.storedEmail(address)).isEqualTo(address);
  }

  @ParameterizedTest
  @CsvSource({
    "a@bücher.example, A@XN--BCHER-KVA.example",
    "a@straße.example, a@xn--strae-oqa.example",
    "a@bücher.xn--p1ai, a@xn--bcher-kva.рф"
  })
  void twoSpellingsAreOneAddress(String one, String other) {
    assertThat(Names.same(one, other)).isTrue();
    assertThat(Names.spellings(one)).startsWith(one).contains(Names.key(other));
    assertThat(Names.spellings(other)).startsWith(Names.key(other)).contains(one);
  }

  @ParameterizedTest
  @CsvSource({
    "a@straße.example, a@strasse.example",
    "a@xn--strae-oqa.example, a@strasse.example",
    "a@βόλος.example, a@βόλοσ.example",
    // The same letters with and without a zero-width non-joiner.
    "a@xn--mgba3gch31f060k.example, a@xn--mgba3gch31f.example",
    "a@xn--example-.com, a@example.com",
    "xn--bcher-kva@example.com, bücher@example.com"
  })
  void lookAlikesAreTwoAddresses(String one, String other) {
    assertThat(Names.same(one, other)).isFalse();
    assertThat(Names.spellings(one)).doesNotContainAnyElementsOf(Names.spellings(other));
  }
}
