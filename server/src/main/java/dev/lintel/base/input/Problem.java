package dev.lintel.base.input;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.db.Pool;
import dev.lintel.base.telemetry.Origin;
import dev.lintel.keys.KeyUnavailableException;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.TransientDataAccessException;
import org.springframework.security.web.firewall.RequestRejectedException;
import org.springframework.transaction.TransactionException;

/** A request that is refused. Its code and its message are meant for the caller. */
public final class Problem extends RuntimeException {
  private static final Logger LOG = LoggerFactory.getLogger(Problem.class);

  private final int status;
  private final String code;
  private final transient Map<String, String> headers;
  private final transient List<String> mistakes;

  public Problem(int status, String code, String detail) {
    this(status, code, detail, Map.of());
  }

  public Problem(int status, String code, String detail, Map<String, String> headers) {
    this(status, code, List.of(detail), headers);
  }

  /** With several mistakes, each a sentence that starts with the key that it is about, if any. */
  public Problem(int status, String code, List<String> mistakes, Map<String, String> headers) {
    super(String.join(" ", mistakes), null, false, false);
    this.mistakes = mistakes;
    this.status = status;
    this.code = code;
    this.headers = headers;
  }

  public static Problem invalidRequest(String detail) {
    return new Problem(400, "invalid_request", detail);
  }

  /** Values that are well-formed JSON and still will not do. */
  public static Problem invalid(String detail) {
    return new Problem(400, "validation_failed", detail);
  }

  public static Problem forbidden(String detail) {
    return new Problem(403, "forbidden", detail);
  }

  public static Problem notFound(String what) {
    return new Problem(404, "not_found", "There is no such " + what + ".");
  }

  public static Problem conflict(String code, String detail) {
    return new Problem(409, code, detail);
  }

  public static Problem unavailable(String detail) {
    return new Problem(503, "temporarily_unavailable", detail, Map.of("Retry-After", "5"));
  }

  /** What the caller may learn of a failure. The cause of an unplanned one goes to the log. */
  public static Problem of(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof Problem problem) {
        return problem;
      }
      if (cause instanceof KeyUnavailableException) {
        LOG.warn("{}", cause.getMessage());
        return unavailable("Tokens cannot be signed just now. Try again shortly.");
      }
      if (cause instanceof DuplicateKeyException) {
        return conflict("already_exists", "Another request has just taken this name or address.");
      }
      // Spring's firewall looks at a header only when someone reads it.
      if (cause instanceof RequestRejectedException) {
        return invalidRequest("The method, the path or a header has a form that is not allowed.");
      }
      if (cause instanceof DataAccessResourceFailureException
          || cause instanceof TransientDataAccessException
          || cause instanceof TransactionException) {
        // An outage is logged once, by the pool.
        if (!Pool.isKnownOutage(cause)) {
          LOG.warn("The database did not answer: {}", cause.getMessage());
        }
        return unavailable("The database cannot be reached. Try again shortly.");
      }
    }
    LOG.error("Request {} failed", Origin.current().traceId(), failure);
    return new Problem(500, "server_error", "The server failed. Its log has the cause.");
  }

  public int status() {
    return status;
  }

  public String code() {
    return code;
  }

  public String detail() {
    return requireNonNull(getMessage());
  }

  public List<String> mistakes() {
    return mistakes;
  }

  public Map<String, String> headers() {
    return headers;
  }
}
