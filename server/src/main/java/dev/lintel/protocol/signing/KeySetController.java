package dev.lintel.protocol.signing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import org.springframework.http.CacheControl;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.util.DigestUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** The public keys, for whoever verifies tokens. */
@RestController
final class KeySetController {
  private final KeyRings keys;
  private final CacheControl caching;

  KeySetController(KeyRings keys, Settings settings) {
    this.keys = keys;
    this.caching = CacheControl.maxAge(settings.get(Setting.KEY_SET_MAX_AGE)).cachePublic();
  }

  /** Spring answers 304 by itself when the ETag matches. */
  @GetMapping(Routes.KEY_SET)
  @Allowed(Who.ANYONE)
  ResponseEntity<byte[]> keySet() {
    byte[] body = keys.current().published().getBytes(UTF_8);
    return ResponseEntity.ok()
        .contentType(MediaType.APPLICATION_JSON)
        .cacheControl(caching)
        .eTag(DigestUtils.md5DigestAsHex(body))
        .body(body);
  }
}
