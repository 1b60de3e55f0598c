package dev.lintel.directory.clients;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Base64;

/**
 * How a route names a client. Servers and proxies refuse or decode an encoded slash, so an id that
 * is an https address is written in base64url.
 */
public final class PathIds {
  /** "https://" is eight bytes, so its last character shares a digit with what follows. */
  private static final String ENCODED_HTTPS = "aHR0cHM6Ly";

  private PathIds() {}

  public static String of(String clientId) {
    return clientId.startsWith(Client.HTTPS)
        ? Base64.getUrlEncoder().withoutPadding().encodeToString(clientId.getBytes(UTF_8))
        : clientId;
  }

  public static String clientId(String inPath) {
    if (!inPath.startsWith(ENCODED_HTTPS)) {
      return inPath;
    }
    try {
      String id = new String(Base64.getUrlDecoder().decode(inPath), UTF_8);
      return id.matches("https://[!-~]+") ? id : inPath;
    } catch (IllegalArgumentException e) {
      return inPath;
    }
  }
}
