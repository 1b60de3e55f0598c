package dev.lintel.base.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.base.input.Json;
import dev.lintel.keys.Randoms;
import dev.lintel.keys.RootKey;
import dev.lintel.keys.Sealer;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Pattern;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;

/**
 * Lets a page carry its own state, so that showing it stores nothing and tabs never collide. The
 * state is sealed and names the browser that it was made for, which is also the defence against
 * forged form posts: another site cannot get state that is made for this browser.
 */
@Component
public final class SealedForms {
  private static final String COOKIE = "browser";
  private static final Pattern BROWSER_ID = Pattern.compile("[\\w-]{43}");

  /** State that came back, and whether it came from the browser that it was made for. */
  public record Opened<T>(T state, boolean sameBrowser) {}

  private record Envelope(String browser, JsonNode state) {}

  private final Cookies cookies;
  private final Sealer sealer;

  SealedForms(Cookies cookies, RootKey root) {
    this.cookies = cookies;
    this.sealer = root.sealer("forms");
  }

  /** The browser's lasting random id, which it is given now if it has none. */
  public String browserId(HttpServletRequest request, HttpServletResponse response) {
    if (request.getAttribute(COOKIE) instanceof String given) {
      return given;
    }
    String id = cookies.read(request, COOKIE).filter(BROWSER_ID.asMatchPredicate()).orElse(null);
    if (id == null) {
      id = Randoms.token();
      cookies.write(response, COOKIE, id);
    }
    request.setAttribute(COOKIE, id);
    return id;
  }

  public boolean knowsBrowser(HttpServletRequest request) {
    return cookies.read(request, COOKIE).isPresent();
  }

  /** State opens only for the same {@code purpose}. */
  public String seal(
      HttpServletRequest request, HttpServletResponse response, String purpose, Object state) {
    Envelope envelope = new Envelope(browserId(request, response), Json.MAPPER.valueToTree(state));
    byte[] sealed = sealer.seal(Json.MAPPER.writeValueAsBytes(envelope), purpose);
    return Base64.getUrlEncoder().withoutPadding().encodeToString(sealed);
  }

  public <T> Optional<Opened<T>> open(
      HttpServletRequest request, String purpose, String text, Class<T> type) {
    byte[] sealed;
    try {
      sealed = Base64.getUrlDecoder().decode(text);
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
    byte[] browser = cookies.read(request, COOKIE).orElse("").getBytes(UTF_8);
    return sealer
        .open(sealed, purpose)
        .map(json -> Json.MAPPER.readValue(json, Envelope.class))
        .map(
            envelope ->
                new Opened<>(
                    Json.MAPPER.treeToValue(envelope.state(), type),
                    MessageDigest.isEqual(envelope.browser().getBytes(UTF_8), browser)));
  }
}
