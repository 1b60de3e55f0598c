package dev.lintel.authn.sessions;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/**
 * The key or certificate that a token is good with, as in its {@code cnf} claim.
 *
 * @param jkt the thumbprint of a DPoP key (RFC 9449 6.1)
 * @param certificate that of a client certificate (RFC 8705 3.1)
 */
public record Binding(
    @Nullable String jkt, @JsonProperty("x5t#S256") @Nullable String certificate) {
  public static final Binding NONE = new Binding(null, null);

  public boolean isNone() {
    return jkt == null && certificate == null;
  }

  public boolean isMetBy(Binding shown) {
    return (jkt == null || jkt.equals(shown.jkt))
        && (certificate == null || certificate.equals(shown.certificate));
  }
}
