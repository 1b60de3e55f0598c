package dev.lintel.authn.steps;

import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The verified address at which an app awaits the result, and what must travel with it.
 *
 * @param appLink whether it is an https address that an installed app has claimed
 * @param fragment whether the result follows a "#", in place of the query
 * @param pushed whether the request is stored until it is answered
 * @param locales the app's {@code ui_locales}, for every page on the way
 */
public record Callback(
    String redirectUri,
    boolean appLink,
    boolean formPost,
    boolean fragment,
    boolean pushed,
    @Nullable String state,
    @Nullable String locales,
    @Nullable Device device) {
  /** A device that waits in place of an address, and the code that it shows. */
  public record Device(UUID id, String userCode) {}

  public static Callback to(String address, @Nullable String locales, @Nullable Device device) {
    return new Callback(address, false, false, false, false, null, locales, device);
  }
}
