package dev.lintel.keys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.factories.DefaultJWSVerifierFactory;
import com.nimbusds.jose.jwk.AsymmetricJWK;
import com.nimbusds.jose.jwk.JWK;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.security.PublicKey;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SigningTest {
  private final RootKey root = RootKey.generate();

  static Stream<Arguments> providers() {
    List<Crypto> both = List.of(Crypto.jdk(), Crypto.fastest());
    return Stream.of(Algorithm.values())
        .flatMap(
            algorithm ->
                both.stream()
                    .flatMap(
                        maker -> both.stream().map(user -> Arguments.of(algorithm, maker, user))));
  }

  @ParameterizedTest
  @MethodSource("providers")
  void aKeyMadeByOneProviderSignsWithEither(Algorithm algorithm, Crypto maker, Crypto user)
      throws Exception {
    HeldKey key = new LocalVault(root, maker).create(algorithm);
    JWSObject token = new JWSObject(new JWSHeader(algorithm.jws()), new Payload("text"));

    token.sign(new LocalVault(root, user).signer(key));

    PublicKey published = ((AsymmetricJWK) JWK.parse(key.publicKey().toJSONString())).toPublicKey();
    assertThat(
            token.verify(
                new DefaultJWSVerifierFactory().createJWSVerifier(token.getHeader(), published)))
        .isTrue();
    assertThat(token.verify(user.verifier(key.publicKey()))).isTrue();
    assertThat(
            token.verify(user.verifier(new LocalVault(root, maker).create(algorithm).publicKey())))
        .isFalse();
    assertThat(key.publicKey().isPrivate()).isFalse();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void correttoLoads() {
    assertThat(Crypto.fastest().name()).isEqualTo("Corretto");
  }

  @Test
  void withoutCorrettoTheJdkSigns() throws IOException {
    try (URLClassLoader bare = new URLClassLoader(new URL[0], null)) {
      assertThat(Crypto.load(bare).name()).isEqualTo("JDK");
    }
  }

  @Test
  void aPrivateKeyOpensOnlyUnderItsRootAndBesideItsPublicKey() {
    LocalVault vault = new LocalVault(root, Crypto.jdk());
    HeldKey key = vault.create(Algorithm.ES256);
    HeldKey swapped = new HeldKey(vault.create(Algorithm.ES256).publicKey(), key.handle());

    assertThatThrownBy(() -> new LocalVault(RootKey.generate(), Crypto.jdk()).signer(key))
        .hasMessageContaining("does not unseal");
    assertThatThrownBy(() -> vault.signer(swapped)).hasMessageContaining("does not unseal");
  }
}
