package dev.lintel.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import org.apache.hc.core5.http.Header;
import org.jsoup.Jsoup;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** An HTTP response, and the checks on it. A failed check quotes the response. */
record Reply(URI address, int status, List<Header> headers, String text) {
  private static final int MOST_QUOTED = 1500;

  List<String> headers(String name) {
    return headers.stream()
        .filter(header -> header.getName().equalsIgnoreCase(name))
        .map(Header::getValue)
        .toList();
  }

  Optional<URI> redirect() {
    return status == 302 || status == 303
        ? headers("Location").stream().findFirst().map(address::resolve)
        : Optional.empty();
  }

  void requireOk() {
    if (status != 200) {
      throw unexpected("status 200");
    }
  }

  Members json() {
    return json(200);
  }

  Members json(int wanted) {
    if (status != wanted) {
      throw unexpected("status " + wanted);
    }
    try {
      return new Members(this, JsonMapper.shared().readTree(text));
    } catch (JacksonException e) {
      throw unexpected("JSON");
    }
  }

  Failure unexpected(String wanted) {
    String content =
        redirect()
            .map(URI::toString)
            .orElseGet(() -> text.stripLeading().startsWith("<") ? Jsoup.parse(text).text() : text);
    return new Failure(
        "Expected %s from %s, got %s: %s"
            .formatted(
                wanted,
                address.getPath(),
                status,
                content.substring(0, Math.min(content.length(), MOST_QUOTED))),
        status);
  }

  /** The JSON object of a successful response. */
  record Members(Reply reply, JsonNode object) {
    String text(String name) {
      JsonNode member = object.path(name);
      if (!member.isString() || member.asString().isEmpty()) {
        throw reply.unexpected(name);
      }
      return member.asString();
    }

    /** Reads only the header: verifying the signature would take CPU from the server. */
    String jwt(String name, Provider.Algorithm algorithm) {
      String token = text(name);
      byte[] header =
          Base64.getUrlDecoder().decode(token.substring(0, Math.max(0, token.indexOf('.'))));
      if (!new String(header, UTF_8).contains("\"" + algorithm + "\"")) {
        throw reply.unexpected(name + " signed with " + algorithm);
      }
      return token;
    }

    void requireTrue(String name) {
      if (!object.path(name).booleanValue(false)) {
        throw reply.unexpected(name + ": true");
      }
    }

    void requireItems(String name) {
      if (!object.path(name).isArray() || object.path(name).isEmpty()) {
        throw reply.unexpected("a list of " + name);
      }
    }
  }
}
