package dev.lintel.authn.steps;

import dev.lintel.base.web.Page;
import java.util.Locale;

/** Why someone who has a session is asked to sign in again. The page says so. */
public enum SignInReason {
  /** The client or the tenant does not allow the way in. */
  METHOD,
  /** The sign-in is too old for one of Lintel's own pages. */
  OLD,
  CONFINED,
  /** The provider has not said when the person proved who they are. */
  TIME_ASSUMED,
  /** The sign-in is too old for setting up a second factor. */
  FRESH,
  /** No sign-in through this provider is enough for setting up a second factor. */
  ENROL;

  static final String NAME = "because";

  /** The end of its text's key. */
  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  StepResult ask() {
    return new StepResult.Ask(Page.of("signin").with(NAME, key()), "login_required");
  }

  public boolean isShownOn(Page page) {
    return key().equals(page.value(NAME));
  }
}
