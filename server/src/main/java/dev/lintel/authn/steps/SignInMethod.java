package dev.lintel.authn.steps;

import dev.lintel.base.api.LoginMethod;
import dev.lintel.base.web.Page;
import dev.lintel.directory.users.Account;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.function.Consumer;

/**
 * One of Lintel's own ways to sign in. Each implementation is a bean in {@code authn.methods}. Its
 * form ends in {@code SessionOpener.admit}, and the gate then decides whether the method counts.
 */
public interface SignInMethod {
  /**
   * The sign-in page while it is being filled.
   *
   * @param codeLinks adds a link to the pages that send a code for this purpose, if they exist here
   */
  record SignInPage(
      HttpServletRequest request,
      HttpServletResponse response,
      Page page,
      Consumer<LoginMethod> codeLinks) {}

  LoginMethod name();

  /** Whether this installation has what the method needs. */
  default boolean isAvailable() {
    return true;
  }

  /** Whether the account has what the method needs. */
  boolean isSetUpFor(Account account);

  /** Adds what its form or link needs. Called only if the page offers this method. */
  void offer(SignInPage signIn);
}
