package dev.lintel.directory.apis;

import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Urls;
import dev.lintel.directory.clients.Scopes;
import java.net.URI;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An API that every self-registered client may ask tokens for.
 *
 * @param audience the {@code resource} that clients name (RFC 8707), and the {@code aud} of tokens
 */
public record Api(String key, String name, String audience, List<Scope> scopes) {
  private static final int MOST_SCOPES = 50;

  /** One of an API's scopes, with its line on the consent page. */
  public record Scope(String name, @Nullable String description) {
    static Scope read(Fields fields) {
      return new Scope(
          fields.required("name", Formats.NAME),
          fields.optional("description", Formats.NAME).orElse(null));
    }

    /** Lintel's own would let an API's entry hand a person's data to every stranger's client. */
    private void check(Fields api) {
      if (Scopes.isReserved(name) || Scopes.PERSONAL.contains(name)) {
        api.reject("scopes", "cannot have " + name + ", which is Lintel's own scope");
      } else if (!name.isEmpty() && !Scopes.isName(name)) {
        api.reject(
            "scopes",
            "has "
                + name
                + ", but one scope is ASCII without spaces, commas, quotes or backslashes");
      }
    }
  }

  public static Api read(Fields fields) {
    String key = fields.required("key", Formats.KEY);
    List<Scope> scopes = fields.parts("scopes", MOST_SCOPES, Scope::read);
    scopes.forEach(scope -> scope.check(fields));
    fields.requireDistinct("scopes", scopes.stream().map(Scope::name));
    return new Api(
        key,
        fields.optional("name", Formats.NAME).orElse(key),
        fields.required("audience", Api::audience),
        scopes);
  }

  public List<String> scopeNames() {
    return scopes.stream().map(Scope::name).toList();
  }

  /** Clients differ in the case of the host, and in a last slash (MCP, Canonical Server URI). */
  boolean isAt(String resource) {
    return withoutLastSlash(URI.create(audience)).equals(parsed(resource));
  }

  private static @Nullable URI parsed(String resource) {
    try {
      return withoutLastSlash(Urls.parse(resource));
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  private static URI withoutLastSlash(URI uri) {
    return URI.create(uri.toString().replaceFirst("/$", ""));
  }

  private static String audience(String text) {
    URI uri = Urls.parse(text.strip());
    if (uri.getRawAuthority() == null) {
      throw new IllegalArgumentException("must have a host, as in https://mcp.example/mcp");
    }
    return uri.toString();
  }
}
