package dev.lintel.protocol.clientproofs;

import dev.lintel.authn.sessions.Binding;
import dev.lintel.base.api.PresentedToken;
import dev.lintel.base.input.Problem;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.SecurityRequirements;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.stereotype.Service;

/** Binds tokens to what a client shows, and holds whoever brings one to that. */
@Service
public final class ProofOfPossession {
  private final Dpop dpop;
  private final DpopNonces nonces;
  private final MutualTls mutualTls;

  ProofOfPossession(Dpop dpop, DpopNonces nonces, MutualTls mutualTls) {
    this.dpop = dpop;
    this.nonces = nonces;
    this.mutualTls = mutualTls;
  }

  /** What the tokens of this request are to be bound to. */
  public Binding atTokenEndpoint(HttpServletRequest request, Client client) {
    SecurityRequirements rules = client.security();
    return new Binding(
        rules.demandsDpop() || request.getHeader(Dpop.HEADER) != null ? key(request, client) : null,
        rules.tlsClientCertificateBoundAccessTokens()
            ? mutualTls
                .thumbprint(request)
                .orElseThrow(
                    () ->
                        Problem.invalidRequest(
                            "This client's tokens are bound to its certificate, and none has arrived."))
            : null);
  }

  /** The thumbprint of the key that signed the request's DPoP proof. */
  public String key(HttpServletRequest request, Client client) {
    requireNonce(request, client);
    return dpop.verify(
        request, client, here(request), null, detail -> new Problem(400, Dpop.INVALID, detail));
  }

  /** Refuses a proof without the nonce that the client must send (RFC 9449 8). Spends nothing. */
  public void requireNonce(HttpServletRequest request, Client client) {
    nonces.require(request, client, (code, detail) -> new Problem(400, code, detail));
  }

  /** The request itself, as a proof names it. */
  public Dpop.Target here(HttpServletRequest request) {
    return new Dpop.Target(request.getMethod(), mutualTls.addressesOf(request.getRequestURI()));
  }

  /** Refuses unless the token comes as its binding demands (RFC 9449 7, RFC 8705 3). */
  public void require(
      HttpServletRequest request,
      PresentedToken token,
      Binding bound,
      Client client,
      Supplier<Dpop.Target> target) {
    if (bound.isNone()
        && (client.security().demandsDpop()
            || client.security().tlsClientCertificateBoundAccessTokens())) {
      throw token.invalid("This client's tokens must be bound, and this one is not.");
    }
    if (token.withDpop() != (bound.jkt() != null)) {
      throw token.withDpop()
          ? PresentedToken.refusal(
              true, "invalid_token", "The token is not bound to a key. Send it as Bearer.")
          : PresentedToken.refusal(
              true, "invalid_token", "The token is bound to a key. Send it as DPoP, with a proof.");
    }
    if (bound.certificate() != null
        && !mutualTls.thumbprint(request).equals(Optional.of(bound.certificate()))) {
      throw token.invalid("The token is bound to a certificate that has not been shown.");
    }
    if (!token.withDpop()) {
      return;
    }
    nonces.require(request, client, (code, detail) -> PresentedToken.refusal(true, code, detail));
    if (!dpop.verify(
            request,
            client,
            target.get(),
            token.value(),
            detail -> PresentedToken.refusal(true, Dpop.INVALID, detail))
        .equals(bound.jkt())) {
      throw token.invalid("The token is bound to another key than the proof's.");
    }
  }
}
