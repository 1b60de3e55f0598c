package dev.lintel.standins.kms;

import static com.google.api.gax.rpc.StatusCode.Code.FAILED_PRECONDITION;
import static com.google.api.gax.rpc.StatusCode.Code.INVALID_ARGUMENT;
import static com.google.api.gax.rpc.StatusCode.Code.NOT_FOUND;
import static com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionState.DESTROYED;
import static com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionState.DISABLED;
import static com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionState.ENABLED;
import static com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionState.PENDING_GENERATION;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.kms.v1.CryptoKey.CryptoKeyPurpose;
import com.google.cloud.kms.v1.CryptoKeyVersion;
import com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionState;
import com.google.cloud.kms.v1.ListCryptoKeyVersionsRequest;
import com.google.protobuf.FieldMask;
import io.grpc.ManagedChannel;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class VersionsTest extends WithClient {
  @Test
  void aNewVersionIsPendingForOneLook() {
    String key = signingKey();
    CryptoKeyVersion created = create(key);
    assertThat(created.getName()).isEqualTo(version(key, 2));
    assertThat(created.getState()).isEqualTo(PENDING_GENERATION);
    refused(FAILED_PRECONDITION, () -> client.getPublicKey(created.getName()));
    assertThat(client.getCryptoKeyVersion(created.getName()).getState()).isEqualTo(ENABLED);
  }

  @Test
  void aHeldVersionIsOfNoUse() {
    kms.holdGeneration(true);
    String name = create(signingKey()).getName();
    refused(FAILED_PRECONDITION, () -> client.getPublicKey(name));
    refused(FAILED_PRECONDITION, () -> client.asymmetricSign(signing(name).build()));
    refused(FAILED_PRECONDITION, () -> client.destroyCryptoKeyVersion(name));
    refused(FAILED_PRECONDITION, () -> update(name, ENABLED, "state"));
    kms.holdGeneration(false);
    assertThat(client.getCryptoKeyVersion(name).getState()).isEqualTo(PENDING_GENERATION);
    assertThat(client.getCryptoKeyVersion(name).getState()).isEqualTo(ENABLED);
  }

  @Test
  void statesChangeOnlyAsTheApiAllows() {
    String name = version(signingKey(), 1);
    refused(INVALID_ARGUMENT, () -> update(name, DISABLED));
    refused(INVALID_ARGUMENT, () -> update(name, DISABLED, "state", "algorithm"));
    refused(INVALID_ARGUMENT, () -> update(name, DESTROYED, "state"));
    refused(FAILED_PRECONDITION, () -> client.restoreCryptoKeyVersion(name));
    assertThat(update(name, DISABLED, "state").getState()).isEqualTo(DISABLED);

    assertThat(client.destroyCryptoKeyVersion(name).hasDestroyTime()).isTrue();
    refused(FAILED_PRECONDITION, () -> client.destroyCryptoKeyVersion(name));
    refused(FAILED_PRECONDITION, () -> update(name, ENABLED, "state"));
    CryptoKeyVersion restored = client.restoreCryptoKeyVersion(name);
    assertThat(restored.getState()).isEqualTo(DISABLED);
    assertThat(restored.hasDestroyTime()).isFalse();

    kms.advance(Duration.ofDays(30));
    client.destroyCryptoKeyVersion(name);
    kms.advance(Duration.ofDays(29));
    assertThat(client.getCryptoKeyVersion(name).hasDestroyTime()).isTrue();
    kms.advance(Duration.ofDays(1));
    assertThat(client.getCryptoKeyVersion(name).getState()).isEqualTo(DESTROYED);
    refused(FAILED_PRECONDITION, () -> client.destroyCryptoKeyVersion(name));
    refused(FAILED_PRECONDITION, () -> client.restoreCryptoKeyVersion(name));
  }

  @Test
  void versionsCreatedAtOnceAreAllListedInPages() {
    String key = signingKey();
    IntStream.range(0, 10).parallel().forEach(i -> create(key));
    assertThat(client.listCryptoKeyVersions(key).iterateAll())
        .extracting(CryptoKeyVersion::getName)
        .hasSize(11)
        .isSorted()
        .containsExactlyInAnyOrderElementsOf(kms.versions(key).keySet());
    assertThat(kms.calls("ListCryptoKeyVersions")).isEqualTo(6);
  }

  @Test
  void refusesListingsItCannotHonour() {
    var list = ListCryptoKeyVersionsRequest.newBuilder().setParent(signingKey()).build();
    for (var request :
        List.of(
            list.toBuilder().setFilter("state=ENABLED"),
            list.toBuilder().setOrderBy("name desc"),
            list.toBuilder().setPageToken("2"),
            list.toBuilder().setPageSize(-1))) {
      refused(INVALID_ARGUMENT, () -> client.listCryptoKeyVersions(request.build()));
    }
  }

  @Test
  void findsKeysByNameAndRoutingHeader() throws Exception {
    String key = signingKey();
    assertThat(client.getCryptoKey(key).getPurpose()).isEqualTo(CryptoKeyPurpose.ASYMMETRIC_SIGN);
    assertThat(client.getCryptoKey(key).hasPrimary()).isFalse();
    refused(NOT_FOUND, () -> client.getCryptoKey(key + "-missing"));
    refused(INVALID_ARGUMENT, () -> client.getCryptoKey(version(key, 1)));

    ManagedChannel bare = plainChannel().build();
    try (var unrouted = clientOn(bare, Duration.ofSeconds(20))) {
      refused(NOT_FOUND, () -> unrouted.getCryptoKey(key));
    } finally {
      bare.shutdownNow();
    }
  }

  private CryptoKeyVersion create(String key) {
    return client.createCryptoKeyVersion(key, CryptoKeyVersion.getDefaultInstance());
  }

  private CryptoKeyVersion update(String name, CryptoKeyVersionState state, String... mask) {
    return client.updateCryptoKeyVersion(
        CryptoKeyVersion.newBuilder().setName(name).setState(state).build(),
        FieldMask.newBuilder().addAllPaths(List.of(mask)).build());
  }
}
