package dev.lintel.federation.broker;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.jwk.JWKSet;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.federation.connections.ClientKey;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.Providers;
import dev.lintel.federation.connections.UpstreamFailure;
import dev.lintel.federation.gematik.Insurer;
import dev.lintel.federation.gematik.RelyingParty;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.CacheControl;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/**
 * What programs fetch about a provider: the federation our statement, a provider our key, and apps
 * the insurers or a nonce.
 */
@RestController
@RequestMapping(Routes.UPSTREAM + "/{key}")
final class UpstreamController {
  private static final Logger LOG = LoggerFactory.getLogger(UpstreamController.class);

  private final Providers providers;
  private final RelyingParty party;
  private final UpstreamRequests upstreamRequests;
  private final NativeTokens nativeTokens;

  UpstreamController(
      Providers providers,
      RelyingParty party,
      UpstreamRequests upstreamRequests,
      NativeTokens nativeTokens) {
    this.providers = providers;
    this.party = party;
    this.upstreamRequests = upstreamRequests;
    this.nativeTokens = nativeTokens;
  }

  @GetMapping(RelyingParty.WELL_KNOWN)
  @Allowed(Who.ANYONE)
  ResponseEntity<byte[]> statement(@PathVariable String key) {
    return ResponseEntity.ok()
        .contentType(MediaType.valueOf("application/" + RelyingParty.STATEMENT_TYPE))
        .body(party.statement(federated(key)).getBytes(UTF_8));
  }

  @GetMapping("/insurers")
  @Allowed(Who.ANYONE)
  ResponseEntity<Map<String, List<Insurer>>> insurers(@PathVariable String key) {
    try {
      return ResponseEntity.ok()
          .header("Access-Control-Allow-Origin", "*")
          .body(Map.of("items", upstreamRequests.insurers(federated(key))));
    } catch (UpstreamFailure failure) {
      LOG.warn("The provider {} failed: {}", key, failure.getMessage());
      throw Problem.unavailable("The list of insurers cannot be had just now.");
    }
  }

  /** The public half of the entry's private key, for a provider that fetches it. */
  @GetMapping("/jwks")
  @Allowed(Who.ANYONE)
  Map<String, Object> keySet(@PathVariable String key) {
    Provider provider =
        providers
            .find(key)
            .filter(found -> found.settings().takesPrivateKey())
            .orElseThrow(() -> Problem.notFound("provider with a private_key"));
    return new JWKSet(ClientKey.of(provider, providers.secret(provider)).toPublicJWK())
        .toJSONObject();
  }

  @PostMapping("/nonce")
  @Allowed(Who.ANYONE)
  ResponseEntity<Map<String, Object>> nonce(@PathVariable String key, HttpServletRequest request) {
    Provider provider =
        providers
            .find(key)
            .filter(NativeTokens::areTakenBy)
            .orElseThrow(() -> Problem.notFound("provider with native_client_ids"));
    String clientId =
        Parameters.find(request, "client_id")
            .orElseThrow(() -> Problem.invalidRequest("The parameter client_id is missing."));
    return ResponseEntity.ok()
        .cacheControl(CacheControl.noStore())
        .body(
            Map.of(
                "nonce",
                nativeTokens.nonce(provider, clientId),
                "expires_in",
                NativeTokens.NONCE_LIFETIME.toSeconds()));
  }

  private Provider federated(String key) {
    return providers
        .find(key)
        .filter(provider -> provider.settings().hasInsurers())
        .orElseThrow(() -> Problem.notFound("provider of type gesundheitsid"));
  }
}
