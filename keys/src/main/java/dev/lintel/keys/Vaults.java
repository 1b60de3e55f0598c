package dev.lintel.keys;

/** Every vault that a key can be in. After a change of mode, keys are in more than one. */
public final class Vaults {
  private final RootKey root;
  private final Crypto crypto;
  private final Kms kms;

  public Vaults(RootKey root, Crypto crypto, Kms kms) {
    this.root = root;
    this.crypto = crypto;
    this.kms = kms;
  }

  /** By a name that {@link Custody#vault} gave. */
  public KeyVault named(String name, Algorithm algorithm) {
    return name.equals(Custody.LOCAL)
        ? new LocalVault(algorithm, root, crypto)
        : new KmsVault(algorithm, kms, name);
  }

  /** Throws unless each of the signing keys can be read and is of the right kind. */
  public static void check(Custody custody, Kms kms) {
    custody.signing().forEach((algorithm, key) -> new KmsVault(algorithm, kms, key).check());
  }
}
