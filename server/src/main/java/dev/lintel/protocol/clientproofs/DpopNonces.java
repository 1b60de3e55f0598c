package dev.lintel.protocol.clientproofs;

import com.nimbusds.jwt.SignedJWT;
import dev.lintel.base.input.Problem;
import dev.lintel.directory.clients.Client;
import dev.lintel.keys.Digester;
import dev.lintel.keys.RootKey;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.text.ParseException;
import java.time.Clock;
import java.util.function.BiFunction;
import java.util.stream.LongStream;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;

/**
 * The nonces in DPoP proofs (RFC 9449 8 and 9). A nonce is a MAC of the present minute, so no one
 * can know it in advance, all nodes agree on it, and nothing is stored.
 */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 25)
final class DpopNonces extends HttpFilter {
  private static final String RESPONSE = DpopNonces.class.getName();

  /** How many minutes after its own a nonce still counts. */
  private static final int MINUTES = 4;

  private final Digester digests;
  private final Clock clock;

  DpopNonces(RootKey root, Clock clock) {
    this.digests = root.digester("dpop nonces");
    this.clock = clock;
  }

  /** Spring's converters get only the request, and the next nonce must reach the response. */
  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    request.setAttribute(RESPONSE, response);
    chain.doFilter(request, response);
  }

  /**
   * Demands a recent nonce if the client must send one, and puts the present one into the answer.
   * It spends nothing and checks no signature, so {@link Dpop#verify} must follow.
   *
   * @param refusal takes the error's code and its description
   */
  void require(
      HttpServletRequest request, Client client, BiFunction<String, String, Problem> refusal) {
    String proof = request.getHeader(Dpop.HEADER);
    if (proof == null || !client.security().requireDpopNonce()) {
      return;
    }
    long minute = clock.instant().getEpochSecond() / 60;
    if (request.getAttribute(RESPONSE) instanceof HttpServletResponse response) {
      response.setHeader(Dpop.NONCE_HEADER, digests.text(Long.toString(minute)));
    }
    try {
      if (!(SignedJWT.parse(proof).getJWTClaimsSet().getClaim("nonce") instanceof String nonce
          && isRecent(nonce, minute))) {
        throw refusal.apply(
            Dpop.USE_NONCE, "The DPoP proof must have the nonce from the header DPoP-Nonce.");
      }
    } catch (ParseException e) {
      throw refusal.apply(Dpop.INVALID, "The DPoP proof must be a signed JWT.");
    }
  }

  /** The next minute counts too, since another node's clock may be ahead. */
  private boolean isRecent(String nonce, long minute) {
    return LongStream.rangeClosed(minute - MINUTES, minute + 1)
        .anyMatch(recent -> digests.matches(Long.toString(recent), nonce));
  }
}
