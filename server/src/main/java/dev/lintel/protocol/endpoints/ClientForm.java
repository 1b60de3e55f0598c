package dev.lintel.protocol.endpoints;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Parameters;
import dev.lintel.directory.clients.Client;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.net.URLDecoder;
import java.util.Collections;
import java.util.Enumeration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;

/**
 * What a client has posted, as Spring's converters expect it: all in the body, and each parameter
 * once and with a value (RFC 6749 3.2).
 */
final class ClientForm extends HttpServletRequestWrapper {
  /** What must never be in an address, where logs see it (RFC 6749 2.3.1, RFC 9700 4.3.2). */
  private static final Pattern CREDENTIAL =
      Pattern.compile(
          ".*(secret|assertion|password|token|code)|code_verifier|id_token_hint|request");

  private final Map<String, String[]> parameters = new LinkedHashMap<>();

  ClientForm(HttpServletRequest request) {
    super(request);
    requireForm(request);
    refuseCredentialsIn(request.getQueryString());
    Parameters.allButTargets(request)
        .forEach((name, value) -> parameters.put(name, new String[] {value}));
    for (String name : Parameters.TARGETS) {
      List<String> values = Parameters.several(request, name);
      if (!values.isEmpty()) {
        parameters.put(name, values.toArray(String[]::new));
      }
    }
    if ("device_code".equals(getParameter("grant_type"))) { // MSAL's name for it.
      parameters.put("grant_type", new String[] {Client.DEVICE_CODE});
    }
  }

  @Override
  public Map<String, String[]> getParameterMap() {
    return parameters;
  }

  @Override
  public Enumeration<String> getParameterNames() {
    return Collections.enumeration(parameters.keySet());
  }

  @Override
  public String @Nullable [] getParameterValues(String name) {
    return parameters.get(name);
  }

  @Override
  public @Nullable String getParameter(String name) {
    String[] values = parameters.get(name);
    return values == null ? null : values[0];
  }

  /** Spring would drop each parameter whose name is anywhere in it. */
  @Override
  public @Nullable String getQueryString() {
    return null;
  }

  private static void requireForm(HttpServletRequest request) {
    String type = requireNonNullElse(request.getContentType(), "").split(";", 2)[0].strip();
    boolean empty =
        request.getContentLengthLong() <= 0 && request.getHeader("Transfer-Encoding") == null;
    if (!empty && !type.equalsIgnoreCase(MediaType.APPLICATION_FORM_URLENCODED_VALUE)) {
      throw Problem.invalidRequest(
          "Send the parameters as "
              + MediaType.APPLICATION_FORM_URLENCODED_VALUE
              + ". The Content-Type is "
              + (type.isEmpty() ? "missing" : Parameters.quoted(type))
              + ".");
    }
  }

  private static void refuseCredentialsIn(@Nullable String query) {
    for (String pair : query == null ? new String[0] : query.split("&", -1)) {
      String name = URLDecoder.decode(pair.split("=", 2)[0], UTF_8);
      if (CREDENTIAL.matcher(name).matches()) {
        throw Problem.invalidRequest(
            Parameters.describe(name) + " must be in the body, because addresses are logged.");
      }
    }
  }
}
