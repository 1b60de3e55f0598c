package dev.lintel.testing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.base.input.Json;
import java.net.http.HttpHeaders;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;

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

  public Reply expect(int wanted) {
    assertThat(status).as(body).isEqualTo(wanted);
    return this;
  }

  /**
   * The status and code of a refusal by the API, as "409 last_owner", or the status of a success.
   */
  public String outcome() {
    return status < 400 ? Integer.toString(status) : status + " " + text("code");
  }

  public JsonNode at(String pointer) {
    return Json.MAPPER.readTree(body).at(pointer);
  }

  /** The values in a list. */
  public List<String> texts(String pointer) {
    assertThat(at(pointer).isArray()).as(body).isTrue();
    return at(pointer).valueStream().map(JsonNode::asString).toList();
  }

  /** One member of each of the {@code items}. */
  public List<String> each(String member) {
    assertThat(at("/items").isArray()).as(body).isTrue();
    return at("/items")
        .valueStream()
        .map(item -> item.at("/" + member))
        .map(value -> value.isContainer() ? value.toString() : value.asString(""))
        .toList();
  }
}
