package dev.lintel.directory.tenants;

import com.twelvemonkeys.imageio.plugins.webp.WebPImageReaderSpi;
import dev.lintel.base.input.Problem;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HexFormat;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/**
 * Draws an uploaded picture anew as a small PNG, so that nothing else of the file is ever served.
 */
final class LogoImage {
  static final int MAX_BYTES = 10 << 20;
  private static final int MAX_SIDE = 8192;
  private static final int MAX_PIXELS = 4096 * 4096;

  /** Its decoder holds the whole picture several times over. */
  private static final int MAX_WEBP_PIXELS = 2048 * 2048;

  /**
   * A smaller one is checked but not redrawn, because the decoder loses the transparency of some.
   */
  private static final int KEPT_WEBP_BYTES = 256 << 10;

  private static final int WIDTH = 576;
  private static final int HEIGHT = 160;

  private LogoImage() {}

  static byte[] from(byte[] upload) {
    try {
      byte[] file = WebpFile.isOne(upload) ? WebpFile.plain(upload) : upload;
      BufferedImage image = decode(reader(file), file);
      if (WebpFile.isOne(file) && file.length <= KEPT_WEBP_BYTES) {
        return file;
      }
      ByteArrayOutputStream png = new ByteArrayOutputStream();
      try (var out = new MemoryCacheImageOutputStream(png)) {
        ImageIO.write(shrink(image), "png", out);
      }
      return png.toByteArray();
    } catch (IOException | RuntimeException e) {
      throw e instanceof Problem problem
          ? problem
          : new Problem(
              400,
              "invalid_image",
              "The picture is damaged, or in a colour space that cannot be read.");
    }
  }

  /** By its first bytes, whatever it is said to be. */
  private static ImageReader reader(byte[] upload) throws IOException {
    String start = HexFormat.of().formatHex(upload, 0, Math.min(upload.length, 12));
    if (start.startsWith("89504e470d0a1a0a")) {
      return ImageIO.getImageReadersByFormatName("png").next();
    } else if (start.startsWith("ffd8ff")) {
      return ImageIO.getImageReadersByFormatName("jpeg").next();
    } else if (WebpFile.isOne(upload)) {

      return new WebPImageReaderSpi().createReaderInstance();
    }
    throw new Problem(
        415, "unsupported_media_type", "Send the picture itself as the body: a PNG, JPEG or WebP.");
  }

  private static BufferedImage decode(ImageReader reader, byte[] upload) throws IOException {
    boolean webp = reader.getOriginatingProvider() instanceof WebPImageReaderSpi;
    try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(upload))) {
      reader.setInput(in, true, true);
      int width = reader.getWidth(0);
      int height = reader.getHeight(0);
      if (Math.max(width, height) > MAX_SIDE
          || width * height > (webp ? MAX_WEBP_PIXELS : MAX_PIXELS)) {
        throw new Problem(
            400,
            "invalid_image",
            "The picture has %s by %s pixels. The limit is 16 million (WebP: 4 million), and 8,192 a side."
                .formatted(width, height));
      }
      var options = reader.getDefaultReadParam();
      // Skipping pixels keeps a large picture small in memory, and leaves enough to smooth.
      int step = webp ? 1 : Math.max(1, Math.max(width / WIDTH, height / HEIGHT) / 4);
      options.setSourceSubsampling(step, step, 0, 0);
      return reader.read(0, options);
    } finally {
      reader.dispose();
    }
  }

  /** By halves at most, since one large step would only pick out single pixels. */
  private static BufferedImage shrink(BufferedImage image) {
    double wanted =
        Math.min(
            1, Math.min((double) WIDTH / image.getWidth(), (double) HEIGHT / image.getHeight()));
    double scale = Math.max(wanted, 0.5);
    BufferedImage smaller =
        new BufferedImage(
            Math.max(1, (int) Math.round(image.getWidth() * scale)),
            Math.max(1, (int) Math.round(image.getHeight() * scale)),
            BufferedImage.TYPE_INT_ARGB);
    Graphics2D canvas = smaller.createGraphics();
    canvas.setRenderingHint(
        RenderingHints.KEY_INTERPOLATION, RenderingHints.VALUE_INTERPOLATION_BILINEAR);
    canvas.drawImage(image, 0, 0, smaller.getWidth(), smaller.getHeight(), null);
    canvas.dispose();
    return wanted < 0.5 ? shrink(smaller) : smaller;
  }
}
