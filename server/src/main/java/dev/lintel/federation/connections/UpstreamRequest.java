package dev.lintel.federation.connections;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/**
 * What one sign-in asks of a provider, with the secrets that tie the answer to it.
 *
 * @param insurer the issuer of the one that was chosen, for GesundheitsID
 */
public record UpstreamRequest(
    String provider,
    @JsonProperty("wanted") Options options,
    @Nullable String insurer,
    boolean appToApp,
    String nonce,
    String verifier,
    Instant startedAt) {
  /**
   * The app's authorization parameters, as far as they are passed on.
   *
   * @param authTimeOptional whether the {@code max_age} is Lintel's own, and an answer without a
   *     time is judged later
   */
  public record Options(
      boolean login,
      boolean selectAccount,
      @Nullable Long maxAge,
      @Nullable String acrValues,
      @Nullable String uiLocales,
      @Nullable String loginHint,
      boolean authTimeOptional) {
    public boolean needsFreshProof() {
      return login || maxAge != null;
    }
  }

  /** What every authorization request has. */
  public Map<String, String> parameters(
      Provider entry, String clientId, String redirectUri, String state) {
    Map<String, String> parameters = new LinkedHashMap<>();
    parameters.put("response_type", "code");
    parameters.put("client_id", clientId);
    parameters.put("redirect_uri", redirectUri);
    parameters.put("scope", entry.scope());
    parameters.put("state", state);
    parameters.put("nonce", nonce);
    parameters.put(
        "code_challenge",
        Base64.getUrlEncoder().withoutPadding().encodeToString(DigestUtils.sha256(verifier)));
    parameters.put("code_challenge_method", "S256");
    return parameters;
  }

  public Map<String, String> redemption(String code, String redirectUri) {
    return new LinkedHashMap<>(
        Map.of(
            "grant_type",
            "authorization_code",
            "code",
            code,
            "code_verifier",
            verifier,
            "redirect_uri",
            redirectUri));
  }

  /**
   * The code of a callback. Its {@code iss} is checked first, since an error may be forged too (RFC
   * 9207 2.4).
   */
  public static String code(Map<String, String> callback, String issuer, boolean namesItself) {
    return code(callback, issuer::equals, namesItself);
  }

  public static String code(
      Map<String, String> callback, Predicate<String> isIssuer, boolean namesItself) {
    String named = callback.get("iss");
    if (named == null ? namesItself && !callback.containsKey("error") : !isIssuer.test(named)) {
      throw UpstreamFailure.wrong("The callback has the iss " + named);
    }
    String error = callback.get("error");
    String code = callback.get("code");
    if (error != null) {
      String reason =
          switch (error) {
            case "access_denied", "user_cancelled_authorize" -> "cancelled";
            case "temporarily_unavailable", "server_error" -> "down";
            default -> "wrong";
          };
      throw new UpstreamFailure(
          reason,
          "The callback has the error "
              + error
              + " "
              + callback.getOrDefault("error_description", ""));
    } else if (code == null || code.length() > 4000) {
      throw UpstreamFailure.wrong("The callback has no usable code");
    }
    return code;
  }

  @Override
  public String toString() {
    return "UpstreamRequest";
  }
}
