package dev.lintel.base.recording;

import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Who did something. */
public record Actor(String type, @Nullable String id) {
  public static final Actor ANONYMOUS = new Actor("anonymous", null);
  public static final Actor MANIFEST = new Actor("manifest", null);
  public static final Actor MAIL_PROVIDER = new Actor("mail_provider", null);
  public static final Actor OPERATOR = new Actor("operator", null);
  public static final Actor SYSTEM = new Actor("system", null);

  public static final String USER = "user";
  public static final String CLIENT = "client";
  public static final String API_KEY = "api_key";

  public static Actor apiKey(UUID id) {
    return new Actor(API_KEY, id.toString());
  }

  public static Actor user(UUID id) {
    return new Actor(USER, id.toString());
  }

  public static Actor client(String id) {
    return new Actor(CLIENT, id);
  }
}
