package dev.lintel.base.web;

import org.jspecify.annotations.Nullable;

/**
 * A tenant's name, colour and logo on pages and in mails.
 *
 * @param colour as {@code #rrggbb}
 * @param logo a digest of it, which changes its address whenever it changes
 */
public record Brand(String slug, String name, @Nullable String colour, @Nullable String logo) {
  public static final String ROUTE = "/branding";

  public @Nullable String logoRoute() {
    return logo == null ? null : ROUTE + "/" + slug + "/" + logo;
  }

  public @Nullable String styleRoute() {
    return colour == null ? null : ROUTE + "/" + colour.substring(1) + ".css";
  }
}
