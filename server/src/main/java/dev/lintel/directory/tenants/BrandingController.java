package dev.lintel.directory.tenants;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Uploads;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.FreeData;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Accent;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Brand;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.http.CacheControl;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RestController;

/** A tenant's name, colour and logo: public, since they are shown before anyone has signed in. */
@RestController
final class BrandingController {
  private static final String TENANT = Routes.API + "/tenants/{t}";
  private static final CacheControl FOR_GOOD =
      CacheControl.maxAge(Duration.ofDays(365)).cachePublic().immutable();

  record Branding(
      String slug,
      String name,
      @Nullable String colour,
      @Nullable String logoUrl,
      FreeData publicAttributes) {}

  private final Tenants tenants;
  private final Logos logos;
  private final Uploads uploads;
  private final Issuer issuer;

  BrandingController(Tenants tenants, Logos logos, Uploads uploads, Issuer issuer) {
    this.tenants = tenants;
    this.logos = logos;
    this.uploads = uploads;
    this.issuer = issuer;
  }

  @GetMapping(TENANT + "/branding")
  @Allowed(Who.ANYONE)
  Branding branding(@PathVariable String t) {
    return branding(tenants.findActive(t).orElseThrow(() -> Problem.notFound("tenant")));
  }

  @PutMapping(TENANT + "/logo")
  @Allowed(Who.TENANT_ADMIN)
  Branding setLogo(Authority in, HttpServletRequest request) {
    byte[] picture = uploads.process(in, request, LogoImage.MAX_BYTES, LogoImage::from);
    return branding(logos.replace(in, picture));
  }

  @DeleteMapping(TENANT + "/logo")
  @Allowed(Who.TENANT_ADMIN)
  ResponseEntity<Void> removeLogo(Authority in) {
    logos.replace(in, null);
    return Answers.done();
  }

  /** An old mail names an old digest, and gets today's logo. */
  @GetMapping(Brand.ROUTE + "/{slug}/{digest}")
  @Allowed(Who.ANYONE)
  ResponseEntity<byte[]> logo(@PathVariable String slug, @PathVariable String digest) {
    byte[] picture =
        tenants
            .findActive(slug)
            .map(Tenant::id)
            .flatMap(logos::find)
            .orElseThrow(() -> Problem.notFound("logo"));
    return ResponseEntity.ok()
        .contentType(
            WebpFile.isOne(picture) ? MediaType.valueOf("image/webp") : MediaType.IMAGE_PNG)
        .cacheControl(digest.equals(Logos.digest(picture)) ? FOR_GOOD : CacheControl.noStore())
        .body(picture);
  }

  /** A style sheet, because the pages' security policy allows no inline style. */
  @GetMapping(Brand.ROUTE + "/{colour:[0-9a-f]{6}}.css")
  @Allowed(Who.ANYONE)
  ResponseEntity<byte[]> style(@PathVariable String colour, HttpServletRequest request) {
    Accent accent = Accent.of("#" + colour);
    String css =
        """
        %1$s { --accent: %2$s; --on-accent: #fff; }
        @media (prefers-color-scheme: dark) { %1$s { --accent: %3$s; --on-accent: #111514; } }
        """
            .formatted(
                request.getParameter("preview") == null ? ":root" : ".preview",
                accent.onLight(),
                accent.onDark());
    return ResponseEntity.ok()
        .contentType(MediaType.valueOf("text/css"))
        .cacheControl(CacheControl.maxAge(Duration.ofDays(1)).cachePublic())
        .body(css.getBytes(UTF_8));
  }

  private Branding branding(Tenant tenant) {
    String logo = tenant.brand().logoRoute();
    return new Branding(
        tenant.slug(),
        tenant.name(),
        tenant.details().colour(),
        logo == null ? null : issuer.resolve(logo),
        tenant.details().publicAttributes());
  }
}
