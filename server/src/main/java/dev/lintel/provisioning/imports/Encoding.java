package dev.lintel.provisioning.imports;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.base.input.TextFile;
import java.io.ByteArrayInputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds out how a spreadsheet program saved its text. */
final class Encoding {
  static final Charset WINDOWS = Charset.forName("windows-1252");

  private Encoding() {}

  /**
   * What the file marks itself as, then what was declared, then UTF-8 if it is that, and last
   * Windows-1252.
   */
  static Charset of(byte[] bytes, Optional<Charset> declared) {
    String start = HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, 4));
    if (start.equals("504b0304") || start.equals("d0cf11e0")) {
      throw PeopleFile.unreadable("This is a workbook. Save its sheet as CSV and send that.");
    }
    Charset marked = TextFile.detect(bytes);
    boolean certain = !marked.equals(UTF_8) || start.startsWith("efbbbf");
    // Many programs declare UTF-8 or Latin-1 whatever they send.
    boolean believed =
        !declared.equals(Optional.of(UTF_8))
            && !(declared.equals(Optional.of(WINDOWS)) && firstBadLine(bytes, UTF_8) == 0);
    Optional<Charset> stated = certain ? Optional.of(marked) : declared.filter(charset -> believed);
    Charset charset = stated.orElse(UTF_8);
    int bad = firstBadLine(bytes, charset);
    if (bad > 0 && stated.isEmpty()) {
      if (hasUtf8Letter(bytes)) {
        throw PeopleFile.unreadable(
            "Line "
                + bad
                + " is not UTF-8, although other lines are. Save the whole file as CSV UTF-8.");
      }
      charset = WINDOWS;
      bad = firstBadLine(bytes, charset);
    }
    if (bad > 0) {
      throw PeopleFile.unreadable(
          "Line %s is not valid %s. Save the file as CSV UTF-8."
              .formatted(bad, stated.map(Charset::name).orElse("UTF-8 or Windows-1252")));
    }
    return charset;
  }

  /** Without the byte-order mark. */
  static Reader open(byte[] bytes, Charset charset) {
    int skip = 0;
    byte[] mark = charset.name().startsWith("UTF-") ? "\uFEFF".getBytes(charset) : new byte[0];
    while (mark.length > 0
        && skip + mark.length <= bytes.length
        && Arrays.equals(bytes, skip, skip + mark.length, mark, 0, mark.length)) {
      skip += mark.length;
    }
    return new InputStreamReader(
        new ByteArrayInputStream(bytes, skip, bytes.length - skip), charset);
  }

  /** The two bytes of an accented Latin letter, which in Windows-1252 would be "Ã" and a symbol. */
  private static boolean hasUtf8Letter(byte[] bytes) {
    return IntStream.range(1, bytes.length)
        .anyMatch(at -> bytes[at - 1] == (byte) 0xc3 && (bytes[at] & 0xc0) == 0x80);
  }

  /** 0 if there is none. */
  private static int firstBadLine(byte[] bytes, Charset charset) {
    CharsetDecoder decoder = charset.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(8192);
    int feeds = 0;
    int returns = 0;
    while (true) {
      CoderResult result = decoder.decode(in, out.clear(), true);
      for (out.flip(); out.hasRemaining(); ) {
        char next = out.get();
        feeds += next == '\n' ? 1 : 0;
        returns += next == '\r' ? 1 : 0;
      }
      if (!result.isOverflow()) {
        return result.isError() ? Math.max(feeds, returns) + 1 : 0;
      }
    }
  }
}
