package dev.lintel.authn.flow;

import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.SealedForms;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Optional;
import org.springframework.stereotype.Component;

/** Puts a flow into a page or an address, and gets it back. */
@Component
public final class FlowLinks {
  private static final String PARAMETER = "request";
  private static final String RETRY = "retry";
  private static final int MAX_LENGTH = 20_000;
  private static final String PURPOSE = "sign-in";

  private final SealedForms forms;
  private final Issuer issuer;

  FlowLinks(SealedForms forms, Issuer issuer) {
    this.forms = forms;
    this.issuer = issuer;
  }

  public String seal(HttpServletRequest request, HttpServletResponse response, Flow flow) {
    String sealed = forms.seal(request, response, PURPOSE, flow);
    if (sealed.length() > MAX_LENGTH) {
      throw Problem.invalidRequest("Together, the parameters are too long for a page's address.");
    }
    return sealed;
  }

  public String url(HttpServletRequest request, HttpServletResponse response, Flow flow) {
    return url(Routes.SIGN_IN, request, response, flow);
  }

  public String url(
      String route, HttpServletRequest request, HttpServletResponse response, Flow flow) {
    return url(route, seal(request, response, flow));
  }

  /** For a form that opened, but was not this browser's: its flow as it came. */
  public String retryUrl(HttpServletRequest request) {
    return url(Routes.SIGN_IN, request.getParameter(PARAMETER)) + "&" + RETRY;
  }

  boolean isRetry(HttpServletRequest request) {
    return request.getParameter(RETRY) != null;
  }

  public Optional<SealedForms.Opened<Flow>> open(HttpServletRequest request) {
    return Parameters.find(request, PARAMETER).flatMap(text -> open(request, text));
  }

  public Optional<SealedForms.Opened<Flow>> open(HttpServletRequest request, String text) {
    return forms.open(request, PURPOSE, text, Flow.class);
  }

  private String url(String route, String sealed) {
    return issuer.resolve(route) + "?" + PARAMETER + "=" + sealed;
  }
}
