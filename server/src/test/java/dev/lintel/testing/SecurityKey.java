package dev.lintel.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Urls;
import dev.lintel.keys.Randoms;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.security.Signature;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import org.apache.commons.codec.digest.DigestUtils;
import org.jsoup.nodes.Element;

/**
 * A passkey in software, for a {@link Browser}. It answers the challenge on a page as a device
 * would (Web Authentication 6.1).
 */
public final class SecurityKey {
  private static final Base64.Encoder BASE64URL = Base64.getUrlEncoder().withoutPadding();

  /** The person is present and verified. */
  private static final String FLAGS = "05";

  private final byte[] id = Randoms.bytes(16);
  private final ECKey key;
  private int count;

  public SecurityKey() {
    try {
      key = new ECKeyGenerator(Curve.P_256).generate();
    } catch (JOSEException e) {
      throw new AssertionError(e);
    }
  }

  /** On the page for passkeys. */
  public Screen add(Screen page) {
    Element form = page.html().expectFirst("form[data-passkey=create]");
    // In CBOR: the key as a COSE map for ES256, inside an attestation of the format "none".
    String data =
        hex(DigestUtils.sha256(form.attr("data-rp")))
            + "45"
            + "00".repeat(20)
            + "0010"
            + hex(id)
            + "a5010203262001215820"
            + hex(key.getX().decode())
            + "225820"
            + hex(key.getY().decode());
    String attestation =
        "a363666d74646e6f6e656761747453746d74a068617574684461746158%02x%s"
            .formatted(data.length() / 2, data);
    return page.press(
        "Add a passkey",
        "name",
        "Key",
        "credential",
        credential(
            Map.of(
                "clientDataJSON",
                clientData(page, form, "create"),
                "attestationObject",
                HexFormat.of().parseHex(attestation))));
  }

  /** On the sign-in page, or on that of the second factor. */
  public Screen use(Screen page) {
    Element form = page.html().expectFirst("form[data-passkey=get]");
    byte[] data =
        HexFormat.of()
            .parseHex(
                hex(DigestUtils.sha256(form.attr("data-rp"))) + FLAGS + "%08x".formatted(++count));
    byte[] clientData = clientData(page, form, "get");
    try {
      Signature signature = Signature.getInstance("SHA256withECDSA");
      signature.initSign(key.toPrivateKey());
      signature.update(data);
      signature.update(DigestUtils.sha256(clientData));
      return page.press(
          "passkey",
          "credential",
          credential(
              Map.of(
                  "clientDataJSON",
                  clientData,
                  "authenticatorData",
                  data,
                  "signature",
                  signature.sign())));
    } catch (GeneralSecurityException | JOSEException e) {
      throw new AssertionError(e);
    }
  }

  private static byte[] clientData(Screen page, Element form, String ceremony) {
    return Json.write(
            Map.of(
                "type",
                "webauthn." + ceremony,
                "challenge",
                form.attr("data-challenge"),
                "origin",
                Urls.origin(URI.create(page.url()))))
        .getBytes(UTF_8);
  }

  private String credential(Map<String, byte[]> parts) {
    Map<String, String> response = new HashMap<>();
    parts.forEach((name, bytes) -> response.put(name, BASE64URL.encodeToString(bytes)));
    String name = BASE64URL.encodeToString(id);
    return Json.write(
        Map.of(
            "id",
            name,
            "rawId",
            name,
            "type",
            "public-key",
            "response",
            response,
            "clientExtensionResults",
            Map.of()));
  }

  private static String hex(byte[] bytes) {
    return HexFormat.of().formatHex(bytes);
  }
}
