package dev.lintel.ui.console;

import dev.lintel.authn.sessions.Session;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.SealedForms;
import jakarta.servlet.http.HttpServletRequest;
import java.util.UUID;
import org.springframework.stereotype.Component;

/** The token in each form, which no other site can make and no other session can use. */
@Component
final class FormTokens {
  private static final String PURPOSE = "console";

  private final SealedForms forms;

  FormTokens(SealedForms forms) {
    this.forms = forms;
  }

  String issue(ConsoleRequest console) {
    return forms.seal(console.request, console.response, PURPOSE, console.session.id());
  }

  boolean hasBrowser(HttpServletRequest request) {
    return forms.knowsBrowser(request);
  }

  void require(HttpServletRequest request, Submission form, Session session) {
    if (forms
        .open(request, PURPOSE, form.one("token"), UUID.class)
        .filter(SealedForms.Opened::sameBrowser)
        .filter(opened -> opened.state().equals(session.id()))
        .isEmpty()) {
      throw Problem.forbidden("This form is from an earlier sign-in. Open the page again.");
    }
  }
}
