package dev.lintel.base.web;

import java.util.HexFormat;

/**
 * A tenant's colour, moved towards black or white just until text in it can be read (WCAG 2.2,
 * 1.4.3).
 */
public record Accent(String onLight, String onDark) {
  /** Above the 4.5 that is asked for, since a little of the accent tints some backgrounds. */
  private static final double CONTRAST = 5.2;

  private static final int LIGHT_PAGE = 0xf5f4f0;
  private static final int DARK_CARD = 0x1a201e;

  public static Accent of(String colour) {
    int rgb = HexFormat.fromHexDigits(colour.substring(1));
    return new Accent(readable(rgb, LIGHT_PAGE, 0), readable(rgb, DARK_CARD, 255));
  }

  private static String readable(int rgb, int background, int towards) {
    int colour = rgb;
    for (int percent = 2; contrast(colour, background) < CONTRAST; percent += 2) {
      colour = 0;
      for (int shift = 0; shift <= 16; shift += 8) {
        int channel = (rgb >> shift) & 0xff;
        colour |= (channel + (towards - channel) * percent / 100) << shift;
      }
    }
    return "#%06x".formatted(colour);
  }

  private static double contrast(int one, int other) {
    double ratio = (luminance(one) + 0.05) / (luminance(other) + 0.05);
    return Math.max(ratio, 1 / ratio);
  }

  private static double luminance(int rgb) {
    return 0.2126 * linear(rgb >> 16) + 0.7152 * linear(rgb >> 8) + 0.0722 * linear(rgb);
  }

  private static double linear(int channel) {
    double value = (channel & 0xff) / 255.0;
    return value <= 0.04045 ? value / 12.92 : Math.pow((value + 0.055) / 1.055, 2.4);
  }
}
