package dev.lintel.base.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.HexFormat;

/** Reads a text file the way editors save it: UTF-8, UTF-16 or UTF-32, with any line ending. */
public final class TextFile {
  private TextFile() {}

  /** The text with {@code \n} for line endings and no byte-order mark. */
  public static String read(Path file, int maxMegabytes) {
    int limit = maxMegabytes << 20;
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(limit + 1);
    } catch (NoSuchFileException e) {
      throw new OperatorError(file + " does not exist.", e);
    } catch (AccessDeniedException e) {
      throw new OperatorError(file + " cannot be read: permission denied.", e);
    } catch (IOException e) {
      throw new OperatorError(file + " cannot be read: " + e.getMessage() + ".", e);
    }
    if (bytes.length > limit) {
      throw new OperatorError(file + " is larger than the limit of " + maxMegabytes + " MB.");
    }
    return decode(file.toString(), bytes);
  }

  public static String decode(String name, byte[] bytes) {
    Charset charset = detect(bytes);
    CharBuffer text = CharBuffer.allocate(bytes.length);
    CoderResult result = charset.newDecoder().decode(ByteBuffer.wrap(bytes), text, true);
    String decoded = text.flip().toString().replace("\r\n", "\n").replace('\r', '\n');
    if (result.isError()) {
      // A legacy code page cannot be told from its bytes, and a wrong guess would garble names.
      long line = decoded.chars().filter(c -> c == '\n').count() + 1;
      throw new OperatorError(
          "%s:%d: this line is not valid %s. Save the file as UTF-8."
              .formatted(name, line, charset));
    }
    // Files that were joined together can have a mark at the start of any line.
    return decoded.replaceAll("(?m)^\uFEFF+", "");
  }

  /** By the byte-order mark, or by the zero bytes of a first ASCII character (YAML 1.2, 5.2). */
  public static Charset detect(byte[] bytes) {
    String start = HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, 4));
    if (start.matches("0000feff|000000..")) {
      return Charset.forName("UTF-32BE");
    } else if (start.matches("fffe0000|..000000")) {
      return Charset.forName("UTF-32LE");
    } else if (start.matches("(feff|00).*")) {
      return StandardCharsets.UTF_16BE;
    } else if (start.matches("(fffe|..00).*")) {
      return StandardCharsets.UTF_16LE;
    }
    return UTF_8;
  }
}
