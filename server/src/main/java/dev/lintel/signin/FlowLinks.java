package dev.lintel.signin;

import dev.lintel.platform.Issuer;
import dev.lintel.web.Parameters;
import dev.lintel.web.Routes;
import dev.lintel.web.SealedForms;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Optional;
import org.springframework.stereotype.Component;

/** Puts a flow into a page or an address, and gets it back. */
@Component
final class FlowLinks {
  static final String PARAMETER = "request";
  private static final String PURPOSE = "sign-in";

  private final SealedForms forms;
  private final Issuer issuer;

  FlowLinks(SealedForms forms, Issuer issuer) {
    this.forms = forms;
    this.issuer = issuer;
  }

  String seal(HttpServletRequest request, HttpServletResponse response, Flow flow) {
    return forms.seal(request, response, PURPOSE, flow);
  }

  String url(HttpServletRequest request, HttpServletResponse response, Flow flow) {
    return issuer.resolve(Routes.SIGN_IN) + "?" + PARAMETER + "=" + seal(request, response, flow);
  }

  Optional<SealedForms.Opened<Flow>> open(HttpServletRequest request) {
    return Parameters.find(request, PARAMETER)
        .flatMap(text -> forms.open(request, PURPOSE, text, Flow.class));
  }
}
