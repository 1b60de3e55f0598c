package dev.lintel.directory.clients;

import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.FreeData;
import dev.lintel.base.input.Urls;
import java.text.ParseException;
import java.util.List;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/** What a client signs with, and what its certificate must name (RFC 7591 2, RFC 8705 2.1.2). */
public record ClientKeys(
    @Nullable FreeData jwks,
    @Nullable String jwksUri,
    @Nullable String tlsClientAuthSubjectDn,
    @Nullable String tlsClientAuthSanDns,
    @Nullable String tlsClientAuthSanUri) {
  static final ClientKeys NONE = new ClientKeys(null, null, null, null, null);
  private static final int MOST_KEYS = 10;

  static ClientKeys read(Fields fields, String method) {
    ClientKeys keys =
        new ClientKeys(
            fields.has("jwks") ? keySet(fields) : null,
            fields.optional("jwks_uri", uri -> Urls.parseWeb(uri.strip()).toString()).orElse(null),
            fields
                .optional(
                    "tls_client_auth_subject_dn",
                    Formats.line(1000).andThen(ClientKeys::distinguishedName))
                .orElse(null),
            fields.optional("tls_client_auth_san_dns", Formats.line(253)).orElse(null),
            fields.optional("tls_client_auth_san_uri", Formats.line(Urls.MAX_LENGTH)).orElse(null));
    long names =
        Stream.of("subject_dn", "san_dns", "san_uri")
            .filter(name -> fields.has("tls_client_auth_" + name))
            .count();
    if (fields.has("jwks") && fields.has("jwks_uri")) {
      fields.reject("jwks_uri", "cannot stand beside jwks");
    } else if (List.of(Client.PRIVATE_KEY_JWT, Client.SELF_SIGNED_TLS).contains(method)
        && !fields.has("jwks")
        && !fields.has("jwks_uri")) {
      fields.reject("jwks", "or jwks_uri is needed for " + method);
    }
    if (names != (method.equals(Client.TLS) ? 1 : 0)) {
      fields.reject(
          "token_endpoint_auth_method",
          "tls_client_auth, and no other, takes exactly one of tls_client_auth_subject_dn, tls_client_auth_san_dns and tls_client_auth_san_uri");
    }
    return keys;
  }

  public boolean canSign() {
    return jwks != null || jwksUri != null;
  }

  private static FreeData keySet(Fields fields) {
    FreeData data = fields.data("jwks");
    List<JWK> keys = parse(data.json());
    if (keys.isEmpty() || keys.size() > MOST_KEYS) {
      fields.reject(
          "jwks",
          "must be {\"keys\": […]} with 1 to " + MOST_KEYS + " keys in the form of RFC 7517");
    } else if (keys.stream().anyMatch(JWK::isPrivate)) {
      fields.reject("jwks", "has a private or secret key. Give only the public part");
    } else if (keys.stream()
        .noneMatch(key -> key instanceof ECKey || (key instanceof RSAKey && key.size() >= 2048))) {
      fields.reject("jwks", "needs an EC key, or an RSA key of at least 2048 bits");
    }
    return data;
  }

  private static List<JWK> parse(String json) {
    try {
      return JWKSet.parse(json).getKeys();
    } catch (ParseException | RuntimeException e) {
      return List.of();
    }
  }

  private static String distinguishedName(String text) {
    try {
      return new X500Principal(text).getName();
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "must be a name as in RFC 4514, such as CN=shop,O=Example", e);
    }
  }
}
