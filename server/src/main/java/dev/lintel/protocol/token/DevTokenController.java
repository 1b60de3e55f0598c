package dev.lintel.protocol.token;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.api.JsonBody;
import dev.lintel.base.config.Development;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.RequestGuard;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.clients.Scopes;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import java.util.Set;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.PostMapping;

/** In {@code dev} only: anyone's tokens without a sign-in, for an app's own tests. */
@Controller
final class DevTokenController {
  record Request(
      String email,
      String clientId,
      Optional<String> tenant,
      Optional<String> profile,
      Set<String> scopes) {
    static Request read(Fields fields) {
      return new Request(
          fields.required("email", Formats.line(254)),
          fields.required("client_id", Formats.NAME),
          fields.optional("tenant", Formats.KEY),
          fields.optional("profile", Formats.KEY),
          Formats.words(String.join(" ", fields.list("scope", Scopes::checked))));
    }
  }

  private final Optional<Development> development;
  private final DevTokens tokens;
  private final ProtocolLog log;

  DevTokenController(Optional<Development> development, DevTokens tokens, ProtocolLog log) {
    this.development = development;
    this.tokens = tokens;
    this.log = log;
  }

  /** Only JSON is taken, which a page of another site cannot send unasked. */
  @PostMapping(Routes.DEV_TOKEN)
  @Allowed(Who.ANYONE)
  void token(HttpServletRequest request, HttpServletResponse response) throws IOException {
    if (development.isEmpty()) {
      throw new Problem(404, "not_found", "There is nothing at this address.");
    } else if (!requireNonNullElse(request.getContentType(), "")
        .matches("(?i)application/json *(;.*)?")) {
      throw Problem.invalidRequest("Send the body as application/json.");
    }
    Request asked;
    try {
      asked =
          JsonBody.parse(RequestGuard.body(request, RequestGuard.MAX_BODY_BYTES))
              .read(Request::read);
    } catch (Problem problem) {
      throw Problem.invalidRequest(problem.detail());
    }
    IssuedTokens issued = tokens.issue(asked);
    log.issued(issued.issuance(), "dev");
    ProtocolResponses.sendTokens(request, response, issued);
  }
}
