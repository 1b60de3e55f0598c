package dev.lintel.keys;

import static java.util.Objects.requireNonNull;

import com.google.api.gax.rpc.StatusCode.Code;
import com.google.cloud.kms.v1.CreateCryptoKeyVersionRequest;
import com.google.cloud.kms.v1.CryptoKeyVersion;
import com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionAlgorithm;
import com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionState;
import com.google.cloud.kms.v1.DestroyCryptoKeyVersionRequest;
import com.google.cloud.kms.v1.GetCryptoKeyRequest;
import com.google.cloud.kms.v1.GetCryptoKeyVersionRequest;
import com.google.cloud.kms.v1.GetPublicKeyRequest;
import com.google.cloud.kms.v1.KeyManagementServiceClient;
import com.google.cloud.kms.v1.ListCryptoKeyVersionsRequest;
import com.google.cloud.kms.v1.UpdateCryptoKeyVersionRequest;
import com.google.protobuf.FieldMask;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.jwk.JWK;
import dev.lintel.keys.KeyVault.Condition;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The versions of one Cloud KMS key, which no one else may use. A handle is a version's name. */
final class KmsVault implements KeyVault {
  private static final Map<Algorithm, List<CryptoKeyVersionAlgorithm>> SUITABLE =
      Map.of(
          Algorithm.RS256,
          List.of(
              CryptoKeyVersionAlgorithm.RSA_SIGN_PKCS1_2048_SHA256,
              CryptoKeyVersionAlgorithm.RSA_SIGN_PKCS1_3072_SHA256,
              CryptoKeyVersionAlgorithm.RSA_SIGN_PKCS1_4096_SHA256),
          Algorithm.PS256,
          List.of(
              CryptoKeyVersionAlgorithm.RSA_SIGN_PSS_2048_SHA256,
              CryptoKeyVersionAlgorithm.RSA_SIGN_PSS_3072_SHA256,
              CryptoKeyVersionAlgorithm.RSA_SIGN_PSS_4096_SHA256),
          Algorithm.ES256,
          List.of(CryptoKeyVersionAlgorithm.EC_SIGN_P256_SHA256));

  private final Algorithm algorithm;
  private final Kms kms;
  private final String key;

  KmsVault(Algorithm algorithm, Kms kms, String key) {
    this.algorithm = algorithm;
    this.kms = kms;
    this.key = key;
  }

  /** Whether the key can be read and makes versions of the right kind. */
  void check() {
    var request = GetCryptoKeyRequest.newBuilder().setName(key).build();
    var found =
        kms.send(
            Kms.Call.of("describe", KeyManagementServiceClient::getCryptoKeyCallable),
            key,
            request,
            any -> true);
    requireSuitable(key, found.getVersionTemplate().getAlgorithm());
  }

  /** KMS numbers versions itself, so asking twice would make two. Hence the look first. */
  @Override
  public String create(Set<String> known) {
    check();
    return versions().stream()
        .filter(version -> condition(version) != Condition.UNUSABLE)
        // Whoever imported a version has its private key.
        .filter(version -> version.getImportJob().isEmpty())
        .map(CryptoKeyVersion::getName)
        .filter(name -> !known.contains(name))
        .min(Comparator.comparingLong(KmsVault::number))
        .orElseGet(this::createVersion);
  }

  @Override
  public Condition condition(String handle) {
    return find(handle).map(this::condition).orElse(Condition.UNUSABLE);
  }

  @Override
  public JWK publicKey(String handle) {
    var answer =
        kms.send(
            Kms.Call.of("give the public key of", KeyManagementServiceClient::getPublicKeyCallable),
            handle,
            GetPublicKeyRequest.newBuilder().setName(handle).build(),
            found ->
                found.getName().equals(handle)
                    && found.getPemCrc32C().equals(Kms.checksum(found.getPemBytes())));
    requireSuitable(handle, answer.getAlgorithm());
    return algorithm.publish(
        Base64.getMimeDecoder().decode(answer.getPem().replaceAll("-----[A-Z ]+-----", "")));
  }

  @Override
  public JWSSigner signer(String handle) {
    return new KmsSigner(algorithm, kms, handle);
  }

  @Override
  public void disable(String handle) {
    var request =
        UpdateCryptoKeyVersionRequest.newBuilder()
            .setCryptoKeyVersion(
                CryptoKeyVersion.newBuilder()
                    .setName(handle)
                    .setState(CryptoKeyVersionState.DISABLED))
            .setUpdateMask(FieldMask.newBuilder().addPaths("state"))
            .build();
    moveOn(
        handle,
        CryptoKeyVersionState.ENABLED,
        Kms.Call.of("disable", KeyManagementServiceClient::updateCryptoKeyVersionCallable),
        request);
  }

  @Override
  public Optional<Instant> destroy(String handle) {
    disable(handle);
    moveOn(
        handle,
        CryptoKeyVersionState.DISABLED,
        Kms.Call.of("destroy", KeyManagementServiceClient::destroyCryptoKeyVersionCallable).once(),
        DestroyCryptoKeyVersionRequest.newBuilder().setName(handle).build());
    return find(handle).flatMap(KmsVault::destroyTime);
  }

  private static Optional<Instant> destroyTime(CryptoKeyVersion version) {
    return switch (version.getState()) {
      case DESTROY_SCHEDULED ->
          Optional.of(Instant.ofEpochSecond(version.getDestroyTime().getSeconds()));
      case DESTROYED, GENERATION_FAILED -> Optional.empty();
      default ->
          throw new KeyUnavailableException(
              "%s is %s, and not about to be destroyed."
                  .formatted(version.getName(), version.getState()));
    };
  }

  /** KMS refuses a version that has left the state, which another node may see to at any moment. */
  private <Q> void moveOn(
      String handle, CryptoKeyVersionState from, Kms.Call<Q, CryptoKeyVersion> call, Q request) {
    try {
      if (settledState(handle) == from) {
        kms.send(call, handle, request, any -> true);
      }
    } catch (KeyUnavailableException e) {
      if (!Kms.failedWith(Code.FAILED_PRECONDITION, e) || settledState(handle) == from) {
        throw e;
      }
    }
  }

  private String createVersion() {
    var request =
        CreateCryptoKeyVersionRequest.newBuilder()
            .setParent(key)
            .setCryptoKeyVersion(CryptoKeyVersion.getDefaultInstance())
            .build();
    return kms.send(
            Kms.Call.of(
                    "add a version to", KeyManagementServiceClient::createCryptoKeyVersionCallable)
                .once(),
            key,
            request,
            created -> created.getName().startsWith(key + "/"))
        .getName();
  }

  private List<CryptoKeyVersion> versions() {
    List<CryptoKeyVersion> versions = new ArrayList<>();
    var request = ListCryptoKeyVersionsRequest.newBuilder().setParent(key);
    do {
      var page =
          kms.send(
              Kms.Call.of(
                  "list the versions of",
                  KeyManagementServiceClient::listCryptoKeyVersionsCallable),
              key,
              request.build(),
              any -> true);
      versions.addAll(page.getCryptoKeyVersionsList());
      request.setPageToken(page.getNextPageToken());
    } while (!request.getPageToken().isEmpty());
    return versions;
  }

  /** A version that is still being made can be neither disabled nor destroyed yet. */
  private CryptoKeyVersionState settledState(String handle) {
    var state =
        find(handle).map(CryptoKeyVersion::getState).orElse(CryptoKeyVersionState.DESTROYED);
    if (state == CryptoKeyVersionState.PENDING_GENERATION) {
      throw new KeyUnavailableException("Cloud KMS is still generating " + handle + ".");
    }
    return state;
  }

  private Optional<CryptoKeyVersion> find(String handle) {
    try {
      return Optional.of(
          kms.send(
              Kms.Call.of("describe", KeyManagementServiceClient::getCryptoKeyVersionCallable),
              handle,
              GetCryptoKeyVersionRequest.newBuilder().setName(handle).build(),
              found -> found.getName().equals(handle)));
    } catch (KeyUnavailableException e) {
      if (Kms.failedWith(Code.NOT_FOUND, e)) {
        return Optional.empty();
      }
      throw e;
    }
  }

  private Condition condition(CryptoKeyVersion version) {
    return switch (version.getState()) {
      case PENDING_GENERATION -> Condition.PENDING;
      case ENABLED -> isSuitable(version.getAlgorithm()) ? Condition.READY : Condition.UNUSABLE;
      default -> Condition.UNUSABLE;
    };
  }

  private boolean isSuitable(CryptoKeyVersionAlgorithm kind) {
    return requireNonNull(SUITABLE.get(algorithm)).contains(kind);
  }

  private void requireSuitable(String name, CryptoKeyVersionAlgorithm kind) {
    if (!isSuitable(kind)) {
      throw new KeyUnavailableException(
          "%s is a key for %s, but %s needs one of %s."
              .formatted(name, kind, algorithm, SUITABLE.get(algorithm)));
    }
  }

  private static long number(String version) {
    return Long.parseLong(version.substring(version.lastIndexOf('/') + 1));
  }
}
