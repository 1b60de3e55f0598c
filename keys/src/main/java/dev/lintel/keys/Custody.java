package dev.lintel.keys;

import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Who holds an installation's keys. It is stored with the root key, so that all nodes agree.
 *
 * @param root {@link #LOCAL} for the master key, or the name of a symmetric key in Cloud KMS
 * @param signing for each algorithm that is signed in Cloud KMS, the name of its key there
 */
public record Custody(String root, Map<Algorithm, String> signing) {
  public static final String LOCAL = "local";

  /** The name of the vault in which new keys are made. */
  public String vault(Algorithm algorithm) {
    return signing.getOrDefault(algorithm, LOCAL);
  }

  public boolean usesMasterKey() {
    return root.equals(LOCAL);
  }

  public String mode() {
    if (usesMasterKey()) {
      return LOCAL;
    }
    return signing.isEmpty() ? "kms-wrapped" : "kms";
  }

  @Override
  public String toString() {
    return usesMasterKey()
        ? LOCAL
        : Stream.concat(Stream.of(root), new TreeMap<>(signing).values().stream())
            .collect(Collectors.joining(", ", mode() + " (", ")"));
  }
}
