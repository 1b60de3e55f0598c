package dev.lintel.standins.kms;

import static com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionState.DESTROY_SCHEDULED;
import static com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionState.DISABLED;
import static com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionState.ENABLED;

import com.google.cloud.kms.v1.CreateCryptoKeyVersionRequest;
import com.google.cloud.kms.v1.CryptoKeyVersion;
import com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionState;
import com.google.cloud.kms.v1.DestroyCryptoKeyVersionRequest;
import com.google.cloud.kms.v1.GetCryptoKeyVersionRequest;
import com.google.cloud.kms.v1.ListCryptoKeyVersionsRequest;
import com.google.cloud.kms.v1.ListCryptoKeyVersionsResponse;
import com.google.cloud.kms.v1.RestoreCryptoKeyVersionRequest;
import com.google.cloud.kms.v1.UpdateCryptoKeyVersionRequest;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** The calls that read versions and take them through their life. */
final class VersionCalls {
  /** So small that a client which reads only the first page is soon found out. */
  private static final int PAGE_SIZE = 2;

  private static final Set<CryptoKeyVersionState> LIVE = Set.of(ENABLED, DISABLED);

  private final KeyRing ring;

  VersionCalls(KeyRing ring) {
    this.ring = ring;
  }

  CryptoKeyVersion get(GetCryptoKeyVersionRequest request) {
    return ring.look(ring.version(request.getName()));
  }

  ListCryptoKeyVersionsResponse list(ListCryptoKeyVersionsRequest request) {
    // By name as text, 10 before 2: the API does not promise that the newest comes last.
    List<Version> all =
        ring.key(request.getParent()).versions().stream()
            .sorted(Comparator.comparing(Version::name))
            .toList();
    if (!request.getFilter().isEmpty() || !request.getOrderBy().isEmpty()) {
      throw Refusals.invalid("The stand-in implements neither filter nor order_by.");
    }
    if (request.getPageSize() < 0) {
      throw Refusals.invalid("page_size is negative.");
    }
    int size = request.getPageSize() == 0 ? PAGE_SIZE : Math.min(request.getPageSize(), PAGE_SIZE);
    int start = request.getPageToken().isEmpty() ? 0 : after(request.getPageToken(), all);
    int end = Math.min(start + size, all.size());
    var page = ListCryptoKeyVersionsResponse.newBuilder().setTotalSize(all.size());
    all.subList(start, end).forEach(version -> page.addCryptoKeyVersions(ring.look(version)));
    return page.setNextPageToken(end < all.size() ? token(all.get(end - 1)) : "").build();
  }

  CryptoKeyVersion create(CreateCryptoKeyVersionRequest request) {
    Key key = ring.key(request.getParent());
    CryptoKeyVersion wanted = request.getCryptoKeyVersion();
    return key.add(wanted.getStateValue() == 0 ? ENABLED : settable(wanted.getState())).initial();
  }

  CryptoKeyVersion update(UpdateCryptoKeyVersionRequest request) {
    Version version = ring.version(request.getCryptoKeyVersion().getName());
    if (!Set.copyOf(request.getUpdateMask().getPathsList()).equals(Set.of("state"))) {
      throw Refusals.invalid("update_mask must name state and nothing else.");
    }
    return version.move(LIVE, settable(request.getCryptoKeyVersion().getState()));
  }

  CryptoKeyVersion destroy(DestroyCryptoKeyVersionRequest request) {
    return ring.version(request.getName()).move(LIVE, DESTROY_SCHEDULED);
  }

  CryptoKeyVersion restore(RestoreCryptoKeyVersionRequest request) {
    return ring.version(request.getName()).move(Set.of(DESTROY_SCHEDULED), DISABLED);
  }

  private static CryptoKeyVersionState settable(CryptoKeyVersionState state) {
    if (!LIVE.contains(state)) {
      throw Refusals.invalid("state must be ENABLED or DISABLED, not %s.", state);
    }
    return state;
  }

  private static int after(String token, List<Version> all) {
    for (int i = 0; i < all.size(); i++) {
      if (token(all.get(i)).equals(token)) {
        return i + 1;
      }
    }
    throw Refusals.invalid("page_token does not come from a listing of this key.");
  }

  private static String token(Version last) {
    return Base64.getUrlEncoder().encodeToString(last.name().getBytes(StandardCharsets.UTF_8));
  }
}
