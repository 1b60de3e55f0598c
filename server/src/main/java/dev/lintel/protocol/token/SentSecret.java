package dev.lintel.protocol.token;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.base.input.Problem;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URLDecoder;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.web.authentication.www.BasicAuthenticationConverter;

/**
 * A client's id and secret, from the Basic header, the form or both (RFC 6749 2.3.1). They should
 * be form-encoded, but curl and others send them as they are, so each has several readings.
 *
 * @param ids empty if the client did not say who it is
 * @param secrets empty if it sent none, or an empty one as some libraries do for a public client
 */
record SentSecret(List<String> ids, List<String> secrets) {
  private static final BasicAuthenticationConverter BASIC = new BasicAuthenticationConverter();

  static SentSecret in(HttpServletRequest request) {
    String id = request.getParameter("client_id");
    String secret = withoutLineEnd(request.getParameter("client_secret"));
    List<String> formIds = id == null ? List.of() : List.of(id);
    List<String> formSecrets = readings(secret, secret.replace(' ', '+'));
    Authentication header = readBasic(request);
    if (header == null) {
      return new SentSecret(formIds, formSecrets);
    }
    String password = withoutLineEnd(String.valueOf(header.getCredentials()));
    return new SentSecret(
        agreed("client_id", readings(decode(header.getName()), header.getName()), formIds),
        agreed("client_secret", readings(decode(password), password), formSecrets));
  }

  @Override
  public String toString() {
    return "SentSecret";
  }

  /** RFC 6749 2.3 allows one way only, so that a request cannot say two things. */
  private static List<String> agreed(String name, List<String> inHeader, List<String> inForm) {
    if (inHeader.isEmpty() || inForm.isEmpty()) {
      return inHeader.isEmpty() ? inForm : inHeader;
    }
    List<String> common = inHeader.stream().filter(inForm::contains).toList();
    if (common.isEmpty()) {
      throw Problem.invalidRequest(
          "The " + name + " in the form differs from the one in the Basic header.");
    }
    return common;
  }

  private static List<String> readings(String first, String second) {
    if (first.isEmpty()) {
      return List.of();
    }
    return first.equals(second) ? List.of(first) : List.of(first, second);
  }

  /** No secret has one, but {@code echo} and most editors add it. */
  private static String withoutLineEnd(@Nullable String text) {
    return text == null ? "" : text.endsWith("\n") ? text.replaceFirst("\r?\n\\z", "") : text;
  }

  private static @Nullable Authentication readBasic(HttpServletRequest request) {
    try {
      return BASIC.convert(request);
    } catch (AuthenticationException e) {
      throw Problem.invalidRequest("The Basic header is not client_id:client_secret in base64.");
    }
  }

  private static String decode(String text) {
    try {
      return URLDecoder.decode(text, UTF_8);
    } catch (IllegalArgumentException e) {
      return text;
    }
  }
}
