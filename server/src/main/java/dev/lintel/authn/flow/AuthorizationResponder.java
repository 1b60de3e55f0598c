package dev.lintel.authn.flow;

import dev.lintel.authn.steps.Callback;
import dev.lintel.authn.steps.SignInRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.UUID;

/** Brings the result of a sign-in back to the app. The protocol's package knows how. */
public interface AuthorizationResponder {
  void granted(
      HttpServletRequest request, HttpServletResponse response, SignInRequest signIn, UUID grantId)
      throws IOException;

  void refused(
      HttpServletRequest request,
      HttpServletResponse response,
      Callback callback,
      String error,
      String description)
      throws IOException;

  /** Refuses a waiting device, and leaves it to the caller to tell the person. */
  void refusedDevice(Callback.Device device);
}
