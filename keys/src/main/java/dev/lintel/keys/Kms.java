package dev.lintel.keys;

import com.google.api.gax.core.NoCredentialsProvider;
import com.google.api.gax.grpc.GrpcCallContext;
import com.google.api.gax.rpc.ApiException;
import com.google.api.gax.rpc.StatusCode.Code;
import com.google.api.gax.rpc.UnaryCallable;
import com.google.cloud.kms.v1.KeyManagementServiceClient;
import com.google.cloud.kms.v1.KeyManagementServiceSettings;
import com.google.protobuf.ByteString;
import com.google.protobuf.Int64Value;
import io.grpc.ManagedChannelBuilder;
import java.io.IOException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** The connection to Cloud KMS, made when first needed. Every call is bounded in tries and time. */
public final class Kms implements AutoCloseable {
  private static final int TRIES = 3;
  private static final int MOST_WAITING = 48;
  private static final Set<Code> PASSING =
      Set.of(
          Code.UNAVAILABLE,
          Code.DEADLINE_EXCEEDED,
          Code.RESOURCE_EXHAUSTED,
          Code.ABORTED,
          Code.INTERNAL);
  private static final Pattern LOOPBACK =
      Pattern.compile("(localhost|127\\.0\\.0\\.1|\\[::1]):\\d+");

  private final Semaphore places = new Semaphore(MOST_WAITING);
  private final String endpoint;
  private final Duration timeout;
  private volatile @Nullable KeyManagementServiceClient client;

  /**
   * A loopback endpoint is spoken to without TLS and without credentials; any other with both.
   *
   * @param timeout for one try of a signature; other calls get five times as long
   */
  public Kms(String endpoint, Duration timeout) {
    this.endpoint = endpoint;
    this.timeout = timeout;
  }

  /** One kind of call. */
  record Call<Q, A>(
      String what,
      Function<KeyManagementServiceClient, UnaryCallable<Q, A>> method,
      int tries,
      int patience) {
    static <Q, A> Call<Q, A> of(
        String what, Function<KeyManagementServiceClient, UnaryCallable<Q, A>> method) {
      return new Call<>(what, method, TRIES, 5);
    }

    /** For a call that someone's request is waiting on. */
    Call<Q, A> urgent() {
      return new Call<>(what, method, tries, 1);
    }

    /** For a call that would take effect twice. */
    Call<Q, A> once() {
      return new Call<>(what, method, 1, patience);
    }
  }

  /** Tries again after a passing failure, or an answer that is not {@code intact}. */
  <Q, A> A send(Call<Q, A> call, String name, Q request, Predicate<A> intact) {
    String failure = "Cloud KMS did not " + call.what() + " " + name + ": ";
    // The client's own retries would go on for a minute.
    var context =
        GrpcCallContext.createDefault()
            .withRetryableCodes(Set.of())
            .withTimeoutDuration(timeout.multipliedBy(call.patience()));
    for (int attempt = 1; ; attempt++) {
      try {
        A answer = call.method().apply(client()).call(request, context);
        if (intact.test(answer)) {
          return answer;
        } else if (attempt == call.tries()) {
          throw new KeyUnavailableException(failure + "its answer failed the integrity check.");
        }
      } catch (ApiException e) {
        Code code = e.getStatusCode().getCode();
        if (attempt == call.tries() || !PASSING.contains(code)) {
          throw new KeyUnavailableException(failure + code + " (" + reason(e) + ").", e);
        }
      }
      long millis = ThreadLocalRandom.current().nextLong(25L * attempt, 75L * attempt);
      LockSupport.parkNanos(Duration.ofMillis(millis).toNanos());
    }
  }

  /** Refuses at once when many calls hang already, so that a slow KMS cannot take every thread. */
  <A> A whileFewWait(Supplier<A> call) {
    if (!places.tryAcquire()) {
      throw new KeyUnavailableException(
          MOST_WAITING + " signatures are already waiting for Cloud KMS.");
    }
    try {
      return call.get();
    } finally {
      places.release();
    }
  }

  static boolean failedWith(Code code, KeyUnavailableException failure) {
    return failure.getCause() instanceof ApiException e && e.getStatusCode().getCode() == code;
  }

  static Int64Value checksum(ByteString bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes.asReadOnlyByteBuffer());
    return Int64Value.of(crc.getValue());
  }

  @Override
  public synchronized void close() {
    KeyManagementServiceClient open = client;
    if (open != null) {
      open.shutdownNow();
    }
  }

  private KeyManagementServiceClient client() {
    KeyManagementServiceClient open = client;
    return open != null ? open : connect();
  }

  @SuppressWarnings("rawtypes") // in the client's own signature
  private synchronized KeyManagementServiceClient connect() {
    KeyManagementServiceClient open = client;
    if (open != null) {
      return open;
    }
    // Without pings, a connection that a firewall has dropped would be used until TCP gives up.
    var channel =
        KeyManagementServiceSettings.defaultGrpcTransportProviderBuilder()
            .setKeepAliveTimeDuration(Duration.ofSeconds(30))
            .setKeepAliveTimeoutDuration(Duration.ofSeconds(10));
    var settings = KeyManagementServiceSettings.newBuilder().setEndpoint(endpoint);
    if (LOOPBACK.matcher(endpoint).matches()) {
      settings.setCredentialsProvider(NoCredentialsProvider.create());
      channel.setChannelConfigurator(ManagedChannelBuilder::usePlaintext);
    }
    settings.setTransportChannelProvider(channel.build());
    try {
      open = KeyManagementServiceClient.create(settings.build());
    } catch (IOException e) {
      throw new KeyUnavailableException("Cannot connect to Cloud KMS: " + e.getMessage(), e);
    }
    client = open;
    return open;
  }

  private static String reason(ApiException failure) {
    return String.valueOf(failure.getMessage())
        .replaceFirst("(?s)^io\\.grpc\\.\\w+: \\w+:? ?", "")
        .lines()
        .findFirst()
        .orElse("");
  }
}
