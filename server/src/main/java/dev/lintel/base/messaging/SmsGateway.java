package dev.lintel.base.messaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.input.Json;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Posts a text message to the operator's gateway, as JSON or as a form. */
final class SmsGateway {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{(to|text|id)}");

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT).build();
  private final Settings settings;

  SmsGateway(Settings settings) {
    this.settings = settings;
  }

  void send(UUID id, Mail message) throws Undelivered {
    String template = settings.get(Setting.SMS_BODY);
    boolean json =
        template.startsWith("{\"") || template.startsWith("{ ") || template.startsWith("[");
    Map<String, String> values =
        Map.of("to", message.to(), "text", message.text(), "id", id.toString());
    String body =
        PLACEHOLDER
            .matcher(template)
            .replaceAll(
                found -> {
                  String value = requireNonNull(values.get(found.group(1)));
                  return Matcher.quoteReplacement(
                      json
                          ? Json.write(value).replaceAll("^\"|\"$", "")
                          : URLEncoder.encode(value, UTF_8));
                });
    HttpRequest.Builder request =
        HttpRequest.newBuilder(settings.get(Setting.SMS_URL))
            .timeout(TIMEOUT)
            .header("Content-Type", json ? "application/json" : "application/x-www-form-urlencoded")
            .POST(HttpRequest.BodyPublishers.ofString(body));
    settings
        .find(Setting.SMS_AUTHORIZATION)
        .ifPresent(secret -> request.header("Authorization", secret.value()));
    int status = status(request.build());
    if (status / 100 != 2) {
      // Its answer is not kept: gateways quote the text, and with it the code.
      throw new Undelivered(
          "The gateway answered " + status + ".", List.of(400, 422).contains(status));
    }
  }

  /** The body is not read, so it can be neither slow nor large. */
  private int status(HttpRequest request) throws Undelivered {
    try {
      HttpResponse<InputStream> response =
          client.send(request, HttpResponse.BodyHandlers.ofInputStream());
      response.body().close();
      return response.statusCode();
    } catch (IOException e) {
      throw new Undelivered(
          "The gateway did not answer: " + e.getClass().getSimpleName() + ".", false);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Undelivered("The server was stopping.", false);
    }
  }
}
