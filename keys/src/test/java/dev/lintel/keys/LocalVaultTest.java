package dev.lintel.keys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.JWSObject;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class LocalVaultTest {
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
    String handle = new LocalVault(algorithm, root, maker).create(Set.of());
    LocalVault vault = new LocalVault(algorithm, root, user);

    JWSObject token = Signatures.sign(algorithm, vault.signer(handle));

    assertThat(Signatures.verifies(token, vault.publicKey(handle))).isTrue();
    assertThat(token.verify(user.verifier(vault.publicKey(handle)))).isTrue();
    assertThat(token.verify(user.verifier(vault.publicKey(vault.create(Set.of()))))).isFalse();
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
    LocalVault vault = new LocalVault(Algorithm.ES256, root, Crypto.jdk());
    LocalVault foreign = new LocalVault(Algorithm.ES256, RootKey.generate(), Crypto.jdk());
    String handle = vault.create(Set.of());
    String swapped = vault.create(Set.of()).split("\\.")[0] + "." + handle.split("\\.")[1];

    assertThatThrownBy(() -> foreign.signer(handle)).hasMessageContaining("does not unseal");
    assertThat(vault.condition(swapped)).isEqualTo(KeyVault.Condition.UNUSABLE);
  }
}
