package dev.lintel.signin;

import org.jspecify.annotations.Nullable;

/**
 * The verified address at which an app awaits the result, and what must travel with it.
 *
 * @param appLink whether it is an https address that an installed app has claimed
 * @param locales the app's {@code ui_locales}, for every page on the way
 */
public record Callback(
    String redirectUri,
    boolean appLink,
    boolean formPost,
    @Nullable String state,
    @Nullable String locales) {}
