package dev.lintel.federation.connections;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.AsymmetricJWK;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.util.Base64URL;
import com.nimbusds.jose.util.X509CertUtils;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Secret;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.security.interfaces.ECPrivateKey;
import java.security.interfaces.RSAPrivateCrtKey;
import java.text.ParseException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.bouncycastle.jce.ECNamedCurveTable;
import org.bouncycastle.math.ec.ECPoint;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.pem.PemContent;
import tools.jackson.databind.node.ObjectNode;

/** The private key with which Lintel authenticates to a provider. It is stored as a JWK. */
public final class ClientKey {
  private static final int MAX_LENGTH = 16_000;
  private static final Pattern BLOCK =
      Pattern.compile("-----BEGIN ([A-Z ]{1,30})-----([^-]*)-----END \\1-----");
  private static final String RULE =
      "must be a private key without a password, as PEM or as a JWK: RSA of 2048 bits or more, or P-256";

  private ClientKey() {}

  /** With the id that the provider knows it by. */
  public static JWK of(Provider provider, Secret stored) {
    ObjectNode key = (ObjectNode) Json.MAPPER.readTree(stored.value());
    String id = requireNonNull(provider.openId()).keyId();
    try {
      return JWK.parse((id == null ? key : key.put("kid", id)).toString());
    } catch (ParseException e) {
      throw new IllegalStateException("A stored key cannot be read");
    }
  }

  /** Returns the key as it is stored. */
  static String checked(String text, ProviderType type) {
    JWK key = read(text);
    if (type == ProviderType.APPLE && !(key instanceof ECKey)) {
      throw new IllegalArgumentException("must be the text of the .p8 file from Apple");
    } else if (type == ProviderType.MICROSOFT
        && !(key instanceof RSAKey && key.getX509CertSHA256Thumbprint() != null)) {
      throw new IllegalArgumentException(
          "must be an RSA key followed by the certificate that you have uploaded to Entra, both in PEM");
    }
    return key.toJSONString();
  }

  private static JWK read(String text) {
    if (text.length() > MAX_LENGTH) {
      throw new IllegalArgumentException("must be at most 16,000 characters");
    }
    String visible = Formats.visible(text).strip();
    String pem = laidOut(visible);
    JWK key;
    ObjectNode members;
    boolean certified;
    try {
      key =
          visible.startsWith("{")
              ? JWK.parse(visible)
              : fromPem(PemContent.of(pem).getPrivateKey());
      members = (ObjectNode) Json.MAPPER.readTree(key.toJSONString());
      members.put("kid", requireNonNullElse(key.getKeyID(), key.computeThumbprint().toString()));
      certified =
          !pem.contains("BEGIN CERTIFICATE")
              || addThumbprint(members, key, PemContent.of(pem).getCertificates());
      key = JWK.parse(members.toString());
    } catch (ParseException | JOSEException | RuntimeException e) {
      // The cause may quote the key.
      throw new IllegalArgumentException(RULE);
    }
    if (!key.isPrivate()
        || !(key instanceof ECKey ec
            ? ec.getCurve().equals(Curve.P_256)
            : key instanceof RSAKey && key.size() >= 2048)) {
      throw new IllegalArgumentException(RULE);
    } else if (!certified) {
      throw new IllegalArgumentException("has the certificate of another key");
    }
    return key;
  }

  private static boolean addThumbprint(
      ObjectNode members, JWK key, List<X509Certificate> certificates) throws JOSEException {
    byte[] publicKey = ((AsymmetricJWK) key).toPublicKey().getEncoded();
    Optional<X509Certificate> own =
        certificates.stream()
            .filter(
                certificate -> Arrays.equals(certificate.getPublicKey().getEncoded(), publicKey))
            .findFirst();
    own.ifPresent(
        certificate ->
            members.put("x5t#S256", X509CertUtils.computeSHA256Thumbprint(certificate).toString()));
    return own.isPresent();
  }

  /** A password field drops line breaks, and variables often have them as backslash and n. */
  private static String laidOut(String text) {
    return BLOCK
        .matcher(text)
        .results()
        .map(
            block ->
                "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
                    .formatted(block.group(1), block.group(2).replaceAll("\\\\[rn]|\\s", "")))
        .collect(Collectors.joining());
  }

  /** PEM may hold only the private half, so the public one is derived from it. */
  private static JWK fromPem(@Nullable PrivateKey key) {
    if (key instanceof RSAPrivateCrtKey rsa) {
      return new RSAKey.Builder(
              Base64URL.encode(rsa.getModulus()), Base64URL.encode(rsa.getPublicExponent()))
          .privateKey(rsa)
          .build();
    } else if (key instanceof ECPrivateKey ec
        && Curve.P_256.equals(Curve.forECParameterSpec(ec.getParams()))) {
      ECPoint point =
          ECNamedCurveTable.getParameterSpec("P-256").getG().multiply(ec.getS()).normalize();
      return new ECKey.Builder(
              Curve.P_256,
              Base64URL.encode(point.getXCoord().getEncoded()),
              Base64URL.encode(point.getYCoord().getEncoded()))
          .privateKey(ec)
          .build();
    }
    throw new IllegalArgumentException(RULE);
  }
}
