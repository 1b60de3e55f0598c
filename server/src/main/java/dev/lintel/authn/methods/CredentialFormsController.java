package dev.lintel.authn.methods;

import dev.lintel.authn.flow.FlowForms;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;

/** The forms for passwords, passkeys and second factors. */
@Controller
@RequestMapping(Routes.SIGN_IN)
final class CredentialFormsController {
  private final FlowForms forms;
  private final PasskeySignIn passkeys;
  private final SecondFactors secondFactors;
  private final PasswordSignIn passwords;

  CredentialFormsController(
      FlowForms forms,
      PasskeySignIn passkeys,
      SecondFactors secondFactors,
      PasswordSignIn passwords) {
    this.forms = forms;
    this.passkeys = passkeys;
    this.secondFactors = secondFactors;
    this.passwords = passwords;
  }

  @PostMapping("/password")
  @Allowed(Who.ANYONE)
  void password(HttpServletRequest request, HttpServletResponse response) throws IOException {
    forms.submit(request, response, flow -> passwords.attempt(request, response, flow));
  }

  @PostMapping("/passkey")
  @Allowed(Who.ANYONE)
  void passkey(HttpServletRequest request, HttpServletResponse response) throws IOException {
    forms.submit(request, response, flow -> passkeys.attempt(request, response, flow));
  }

  @PostMapping("/second-factor")
  @Allowed(Who.ANYONE)
  void code(HttpServletRequest request, HttpServletResponse response) throws IOException {
    forms.submit(request, response, flow -> secondFactors.byCode(request, response, flow));
  }

  @PostMapping("/second-passkey")
  @Allowed(Who.ANYONE)
  void secondPasskey(HttpServletRequest request, HttpServletResponse response) throws IOException {
    forms.submit(request, response, flow -> secondFactors.byPasskey(request, response, flow));
  }

  @PostMapping("/totp-setup")
  @Allowed(Who.ANYONE)
  void setUp(HttpServletRequest request, HttpServletResponse response) throws IOException {
    forms.submit(request, response, flow -> secondFactors.bySettingUp(request, response, flow));
  }
}
