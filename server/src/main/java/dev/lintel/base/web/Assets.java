package dev.lintel.base.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.base.input.Problem;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.http.CacheControl;
import org.springframework.http.MediaType;
import org.springframework.http.MediaTypeFactory;
import org.springframework.http.ResponseEntity;
import org.springframework.util.DigestUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** Styles, scripts and images. Their address holds a digest of them all, so they cache for good. */
@RestController
final class Assets {
  private final Map<String, byte[]> files = new TreeMap<>();
  private final String version;

  Assets(Theme theme) {
    StringBuilder digests = new StringBuilder();
    theme
        .topmost("assets")
        .forEach(
            (name, source) -> {
              boolean text = name.endsWith(".css") || name.endsWith(".js");
              files.put(name, text ? source.text().getBytes(UTF_8) : source.bytes());
              digests.append(DigestUtils.md5DigestAsHex(source.bytes()));
            });
    version = DigestUtils.md5DigestAsHex(digests.toString().getBytes(UTF_8)).substring(0, 10);
  }

  String path() {
    return "/assets/" + version;
  }

  /**
   * During a rolling upgrade a page may ask for another node's version. That answer must not be
   * cached.
   */
  @GetMapping("/assets/{requested}/{name}")
  @Allowed(Who.ANYONE)
  ResponseEntity<byte[]> file(@PathVariable String requested, @PathVariable String name) {
    byte[] content = files.get(name);
    if (content == null) {
      throw new Problem(404, "not_found", "There is no such file.");
    }
    return ResponseEntity.ok()
        .contentType(MediaTypeFactory.getMediaType(name).orElse(MediaType.APPLICATION_OCTET_STREAM))
        .cacheControl(
            requested.equals(version)
                ? CacheControl.maxAge(Duration.ofDays(365)).cachePublic().immutable()
                : CacheControl.noStore())
        .body(content);
  }
}
