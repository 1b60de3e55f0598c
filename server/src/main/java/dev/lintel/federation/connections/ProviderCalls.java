package dev.lintel.federation.connections;

import com.nimbusds.jose.jwk.ECKey;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Urls;
import dev.lintel.base.outbound.Outbound;
import dev.lintel.base.outbound.Tls;
import dev.lintel.base.outbound.Unanswered;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** Calls to one provider. Whatever goes wrong is an {@link UpstreamFailure}. */
public record ProviderCalls(Outbound outbound, Tls tls) {
  public static ProviderCalls to(Provider provider, Outbound outbound, @Nullable ECKey clientKey) {
    return new ProviderCalls(outbound, new Tls(provider.trustedCertificates(), clientKey));
  }

  /** Anything but 200 is a failure. */
  public Outbound.Answer get(String what, String url, Map<String, String> headers) {
    return require(200, what, answered(() -> outbound.get(url, headers, tls)));
  }

  /** Calls with the access token of a token response. Anything but 200 is a failure. */
  public Outbound.Answer getWithToken(String what, String url, JsonNode tokens) {
    String token = text("The token response", tokens, "access_token");
    if (!token.matches("[!-~]+")) {
      throw UpstreamFailure.wrong("The access token is not fit for a header");
    }
    return get(what, url, Map.of("Authorization", "Bearer " + token));
  }

  public Outbound.Answer post(String url, Map<String, String> headers, Map<String, String> form) {
    return answered(() -> outbound.postForm(url, headers, form, tls));
  }

  public static Outbound.Answer require(int status, String what, Outbound.Answer answer) {
    if (answer.status() != status) {
      throw UpstreamFailure.unexpected(what, answer);
    }
    return answer;
  }

  public static JsonNode json(String what, String text) {
    try {
      JsonNode json = Json.MAPPER.readTree(text);
      if (json.isObject()) {
        return json;
      }
    } catch (JacksonException e) {
      throw UpstreamFailure.wrong(what + " is not JSON");
    }
    throw UpstreamFailure.wrong(what + " is not a JSON object");
  }

  public static String text(String what, JsonNode json, String member) {
    String text = json.path(member).stringValue("");
    if (text.isEmpty()) {
      throw UpstreamFailure.wrong(what + " has no " + member);
    }
    return text;
  }

  /** Checked here because a browser may be sent to it. */
  public static String url(String what, JsonNode json, String member) {
    try {
      return Urls.parseWeb(text(what, json, member)).toString();
    } catch (IllegalArgumentException e) {
      throw UpstreamFailure.wrong("In " + what + ", " + member + " " + e.getMessage());
    }
  }

  /** Some providers write a list of one as its single value. */
  public static List<String> texts(JsonNode value) {
    return (value.isArray() ? value.valueStream() : Stream.of(value))
        .filter(JsonNode::isString)
        .map(JsonNode::stringValue)
        .toList();
  }

  private static Outbound.Answer answered(Supplier<Outbound.Answer> call) {
    try {
      return call.get();
    } catch (Unanswered e) {
      throw UpstreamFailure.down(String.valueOf(e.getMessage()));
    }
  }
}
