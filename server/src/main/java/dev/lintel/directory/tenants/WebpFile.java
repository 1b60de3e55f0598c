package dev.lintel.directory.tenants;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.lintel.base.input.Problem;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Cuts a WebP file (RFC 9649) down to its picture. The decoder believes the size that the wrapping
 * states but allocates the picture's own.
 */
final class WebpFile {
  private static final int HEADER = 12;
  private static final byte HAS_ALPHA = 0x10;

  private WebpFile() {}

  static boolean isOne(byte[] file) {
    return HexFormat.of()
        .formatHex(file, 0, Math.min(file.length, HEADER))
        .matches("52494646.{8}57454250");
  }

  static byte[] plain(byte[] file) {
    Map<String, byte[]> chunks = new HashMap<>();
    ByteBuffer in = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
    for (int at = HEADER; at + 8 <= file.length; ) {
      long length = Integer.toUnsignedLong(in.getInt(at + 4));
      int end = (int) Math.min(file.length, at + 8 + length + length % 2);
      String name = new String(file, at, 4, US_ASCII);
      if (name.matches("VP8[ L]|ALPH")) {
        chunks.putIfAbsent(name, Arrays.copyOfRange(file, at, end));
      }
      at = end;
    }
    byte[] lossy = chunks.get("VP8 ");
    byte[] alpha = chunks.get("ALPH");
    if (lossy == null) {
      return wrap(
          Optional.ofNullable(chunks.get("VP8L"))
              .orElseThrow(
                  () -> new Problem(400, "invalid_image", "The picture is animated, or damaged.")));
    }
    return alpha == null
        ? wrap(canvas(lossy, (byte) 0), lossy)
        : wrap(canvas(lossy, HAS_ALPHA), alpha, lossy);
  }

  /** A VP8X chunk with the frame's own size (RFC 6386 9.1). */
  private static byte[] canvas(byte[] lossy, byte flags) {
    ByteBuffer frame = ByteBuffer.wrap(lossy).order(ByteOrder.LITTLE_ENDIAN);
    ByteBuffer chunk =
        ByteBuffer.allocate(18)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put("VP8X".getBytes(US_ASCII))
            .putInt(10)
            .put(flags);
    return chunk
        .putShort(12, (short) ((frame.getShort(14) & 0x3fff) - 1))
        .putShort(15, (short) ((frame.getShort(16) & 0x3fff) - 1))
        .array();
  }

  private static byte[] wrap(byte[]... chunks) {
    int length = Stream.of(chunks).mapToInt(chunk -> chunk.length).sum();
    ByteBuffer out =
        ByteBuffer.allocate(HEADER + length)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put("RIFF".getBytes(US_ASCII))
            .putInt(4 + length)
            .put("WEBP".getBytes(US_ASCII));
    Stream.of(chunks).forEach(out::put);
    return out.array();
  }
}
