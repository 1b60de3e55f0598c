package dev.lintel.standins.kms;

import com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionAlgorithm;
import com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionState;
import com.google.cloud.kms.v1.ProtectionLevel;
import io.grpc.Server;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * Cloud KMS over plaintext gRPC on loopback, with one key ring in memory. Thread-safe.
 *
 * <p>The methods here are the operator's side: they are not counted as calls, meet no faults and
 * never count as a look at a pending version.
 */
public final class KmsStandIn implements AutoCloseable {
  private static final byte[] LOOPBACK = {127, 0, 0, 1};

  private final KeyRing ring = new KeyRing();
  private final SigningCalls signing = new SigningCalls(ring);
  private final Faults faults = new Faults();
  private final Server server;
  private final String endpoint;

  /** Starts on a free port. */
  public KmsStandIn() throws IOException {
    server =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getByAddress(LOOPBACK), 0))
            .addService(KmsService.define(ring, signing, faults))
            .build()
            .start();
    endpoint = "127.0.0.1:" + server.getPort();
  }

  /** The host and port, as the client's endpoint setting takes them. */
  public String endpoint() {
    return endpoint;
  }

  /** Returns the new key's resource name. Version 1 is enabled, and primary if symmetric. */
  public String createKey(String id, CryptoKeyVersionAlgorithm algorithm, ProtectionLevel level) {
    return ring.create(id, Algorithm.of(algorithm), level).name();
  }

  /** Gives the key a new primary version. The earlier ones still decrypt. */
  public void rotate(String symmetricKey) {
    ring.key(symmetricKey).rotate();
  }

  /** A snapshot of the states by version name, oldest first. */
  public Map<String, CryptoKeyVersionState> versions(String key) {
    Map<String, CryptoKeyVersionState> states = new LinkedHashMap<>();
    ring.key(key)
        .versions()
        .forEach(version -> states.put(version.name(), version.describe().getState()));
    return states;
  }

  /** Lets time pass. A version is destroyed 30 days after that was asked for, unless restored. */
  public void advance(Duration time) {
    ring.advance(time);
  }

  /** When a version whose destruction is scheduled will be destroyed. */
  public Instant destroyTime(String versionName) {
    return Instant.ofEpochSecond(
        ring.version(versionName).describe().getDestroyTime().getSeconds());
  }

  /** Forces any state, also one that no call could reach. */
  public void setState(String versionName, CryptoKeyVersionState state) {
    ring.version(versionName).force(state);
  }

  /**
   * While held, pending versions stay pending. Otherwise the next Get, List or GetPublicKey that
   * meets one is the last to find it pending.
   */
  public void holdGeneration(boolean hold) {
    ring.holdGeneration(hold);
  }

  /**
   * Spoils the next calls. Faults queue up, and a call meets the oldest one that suits it.
   *
   * @param rpc a name such as "AsymmetricSign", or "*" for every call that can show this fault
   * @param times how many calls; {@link Integer#MAX_VALUE} lasts until {@link #heal}
   * @throws IllegalArgumentException if there is no such call, or it cannot show this fault
   */
  public void inject(String rpc, Fault fault, int times) {
    faults.inject(rpc, fault, times);
  }

  /** Drops the faults still to come. Calls that already hang go on hanging. */
  public void heal() {
    faults.heal();
  }

  /** How many calls of this name, or "*" for any, have arrived, whatever became of them. */
  public int calls(String rpc) {
    return faults.calls(rpc);
  }

  /** While on, R or S of each ECDSA signature is so small that it needs padding on the left. */
  public void shortSignatures(boolean on) {
    signing.shortSignatures(on);
  }

  @Override
  public void close() {
    try {
      server.shutdownNow().awaitTermination(5, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
