package dev.lintel.protocol.token;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.keys.Digester;
import dev.lintel.keys.RootKey;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import org.springframework.stereotype.Component;

/**
 * Codes and refresh tokens: a grant's id and a generation, under a MAC. Nothing is stored for them,
 * a forged one never reaches the database, and an old one is known for what it is.
 */
@Component
public final class GrantTokenCodec {
  private static final String CODE = "lac_";
  private static final String REFRESH = "lrt_";
  private static final String DEVICE = "ldc_";
  private static final int BODY_BYTES = 20;
  private static final int MAC_BYTES = 28;
  private static final Pattern ENCODED = Pattern.compile("[\\w-]{64}");

  record Ticket(UUID grantId, int generation) {}

  private final Digester mac;

  GrantTokenCodec(RootKey root) {
    this.mac = root.digester("grant tokens");
  }

  public String code(UUID grantId) {
    return write(new Ticket(grantId, 0));
  }

  String refreshToken(UUID grantId, int generation) {
    return write(new Ticket(grantId, generation));
  }

  public String deviceCode(UUID requestId) {
    return write(new Ticket(requestId, -1));
  }

  public Optional<UUID> readDeviceCode(String text) {
    return read(DEVICE, text).map(Ticket::grantId);
  }

  Optional<UUID> readCode(String text) {
    return read(CODE, text).map(Ticket::grantId);
  }

  static boolean looksLikeRefreshToken(String text) {
    return text.startsWith(REFRESH);
  }

  Optional<Ticket> readRefreshToken(String text) {
    return read(REFRESH, text);
  }

  /** The prefix lets a secret scanner, or a developer, tell what a value is. */
  private String write(Ticket ticket) {
    ByteBuffer bytes = ByteBuffer.allocate(BODY_BYTES + MAC_BYTES);
    bytes.putLong(ticket.grantId().getMostSignificantBits());
    bytes.putLong(ticket.grantId().getLeastSignificantBits());
    bytes.putInt(ticket.generation());
    bytes.put(mac.digest(ticket.grantId() + " " + ticket.generation()), 0, MAC_BYTES);
    String prefix = ticket.generation() < 0 ? DEVICE : ticket.generation() == 0 ? CODE : REFRESH;
    return prefix + Base64.getUrlEncoder().encodeToString(bytes.array());
  }

  private Optional<Ticket> read(String prefix, String text) {
    if (!text.startsWith(prefix) || !ENCODED.matcher(text.substring(prefix.length())).matches()) {
      return Optional.empty();
    }
    ByteBuffer bytes =
        ByteBuffer.wrap(Base64.getUrlDecoder().decode(text.substring(prefix.length())));
    Ticket ticket = new Ticket(new UUID(bytes.getLong(), bytes.getLong()), bytes.getInt());
    return MessageDigest.isEqual(write(ticket).getBytes(UTF_8), text.getBytes(UTF_8))
        ? Optional.of(ticket)
        : Optional.empty();
  }
}
