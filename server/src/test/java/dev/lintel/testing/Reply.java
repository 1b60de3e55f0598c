package dev.lintel.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.platform.Json;
import java.net.http.HttpHeaders;
import java.util.Map;

/** An HTTP response. */
public record Reply(int status, HttpHeaders headers, String body) {
  public String header(String name) {
    return headers.firstValue(name).orElse(null);
  }

  @SuppressWarnings("unchecked")
  public Map<String, Object> json() {
    assertThat(header("Content-Type")).as(body).contains("json");
    return Json.MAPPER.readValue(body, Map.class);
  }

  public String text(String member) {
    return (String) json().get(member);
  }

  /** The code of a refusal, or null if the request succeeded. */
  public String error() {
    assertThat(status >= 400).as(body).isEqualTo(text("error") != null);
    return text("error");
  }

  public Tokens tokens() {
    assertThat(status).as(body).isEqualTo(200);
    return new Tokens(text("access_token"), text("refresh_token"), text("id_token"));
  }
}
