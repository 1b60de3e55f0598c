package dev.lintel.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWEAlgorithm;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.util.Base64;
import java.io.IOException;
import java.math.BigInteger;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.UUID;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x500.X500NameBuilder;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** One of a relying party's three P-256 keys in the gematik federation (A_23196). */
public record FederationKey(Purpose purpose, ECKey pair, Instant createdAt) {
  /** A_23185-01. */
  static final Duration LONGEST_LIFE = Duration.ofDays(398);

  /** What a key is for, and how long its successor is announced before it is used. */
  public enum Purpose {
    /** Far longer than the day of A_28859, in case gematik must first be told of it. */
    STATEMENT(Duration.ofDays(30)),
    TLS(Duration.ofDays(2)),
    DECRYPTION(Duration.ofDays(2));

    private final Duration lead;

    Purpose(Duration lead) {
      this.lead = lead;
    }

    public Duration lead() {
      return lead;
    }
  }

  /** The {@code name} goes into the certificate of a key for TLS. */
  public static FederationKey generate(Purpose purpose, String name, Instant now) {
    try {
      boolean decrypts = purpose == Purpose.DECRYPTION;
      ECKey pair =
          new ECKeyGenerator(Curve.P_256)
              .keyID(uuidV7(now))
              .keyUse(decrypts ? KeyUse.ENCRYPTION : KeyUse.SIGNATURE)
              .algorithm(decrypts ? JWEAlgorithm.ECDH_ES : JWSAlgorithm.ES256)
              .generate();
      if (purpose == Purpose.TLS) {
        pair =
            new ECKey.Builder(pair)
                .x509CertChain(List.of(Base64.encode(selfSigned(pair, name, now))))
                .build();
      }
      return new FederationKey(purpose, pair, now);
    } catch (JOSEException | OperatorCreationException | IOException e) {
      throw new IllegalStateException(e);
    }
  }

  public static FederationKey open(
      Purpose purpose, String kid, byte[] stored, Instant createdAt, Sealer sealer) {
    try {
      return new FederationKey(
          purpose,
          ECKey.parse(new String(sealer.open(stored, kid).orElseThrow(), UTF_8)),
          createdAt);
    } catch (ParseException e) {
      throw new IllegalStateException("A stored federation key is damaged", e);
    }
  }

  public byte[] seal(Sealer sealer) {
    return sealer.seal(pair.toJSONString().getBytes(UTF_8), kid());
  }

  /** When it has been announced for long enough to replace another. */
  public Instant readyAt() {
    return createdAt.plus(purpose.lead());
  }

  public String kid() {
    return pair.getKeyID();
  }

  @Override
  public String toString() {
    return purpose + " " + kid();
  }

  /** A_23183. */
  private static byte[] selfSigned(ECKey pair, String name, Instant now)
      throws JOSEException, OperatorCreationException, IOException {
    X500Name subject =
        new X500NameBuilder()
            .addRDN(BCStyle.CN, name.substring(0, Math.min(name.length(), 64)))
            .build();
    Instant from = now.minus(Duration.ofMinutes(5));
    return new JcaX509v3CertificateBuilder(
            subject,
            new BigInteger(1, Randoms.bytes(16)),
            Date.from(from),
            Date.from(from.plus(LONGEST_LIFE)),
            subject,
            pair.toPublicKey())
        .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.digitalSignature))
        .addExtension(
            Extension.extendedKeyUsage, false, new ExtendedKeyUsage(KeyPurposeId.id_kp_clientAuth))
        .build(new JcaContentSignerBuilder("SHA256withECDSA").build(pair.toPrivateKey()))
        .getEncoded();
  }

  /** RFC 9562 5.7, which carries the time (A_28208). */
  private static String uuidV7(Instant now) {
    UUID random = UUID.randomUUID();
    return new UUID(
            (now.toEpochMilli() << 16) | 0x7000 | (random.getMostSignificantBits() & 0xfff),
            random.getLeastSignificantBits())
        .toString();
  }
}
