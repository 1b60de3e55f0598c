package dev.lintel.signin;

import dev.lintel.clients.Client;
import dev.lintel.clients.Clients;
import dev.lintel.platform.Allowed;
import dev.lintel.platform.Issuer;
import dev.lintel.platform.Problem;
import dev.lintel.platform.Setting;
import dev.lintel.platform.Settings;
import dev.lintel.platform.Who;
import dev.lintel.web.Page;
import dev.lintel.web.Pages;
import dev.lintel.web.Parameters;
import dev.lintel.web.Routes;
import dev.lintel.web.SealedForms;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;

/** The sign-in pages. A GET walks the gate; a POST takes one answer and redirects to that GET. */
@Controller
@RequestMapping(Routes.SIGN_IN)
final class SignInController {
  /** The form field in which each step's page sends its answer. */
  private static final Map<String, String> FIELDS =
      Map.of(
          TenantStep.NAME, "tenant",
          ProfileStep.NAME, "profile",
          ConsentStep.NAME, "decision",
          ContinueStep.NAME, "decision");

  private static final Pattern ANSWER = Pattern.compile("[\\w.-]{1,63}");

  private record Current(Flow flow, Client client, boolean sameBrowser) {}

  private final SignIn signIn;
  private final PasswordSignIn passwords;
  private final FlowLinks links;
  private final Clients clients;
  private final Pages pages;
  private final Issuer issuer;
  private final Clock clock;
  private final Duration lifetime;

  SignInController(
      SignIn signIn,
      PasswordSignIn passwords,
      FlowLinks links,
      Clients clients,
      Pages pages,
      Issuer issuer,
      Clock clock,
      Settings settings) {
    this.signIn = signIn;
    this.passwords = passwords;
    this.links = links;
    this.clients = clients;
    this.pages = pages;
    this.issuer = issuer;
    this.clock = clock;
    this.lifetime = settings.get(Setting.SIGNIN_TTL);
  }

  @GetMapping({"", "/{step}"})
  @Allowed(Who.ANYONE)
  void show(HttpServletRequest request, HttpServletResponse response) throws IOException {
    Current current = current(request, response);
    if (current != null) {
      signIn.resume(request, response, current.client(), current.flow());
    }
  }

  @PostMapping("/password")
  @Allowed(Who.ANYONE)
  void password(HttpServletRequest request, HttpServletResponse response) throws IOException {
    submit(request, response, flow -> passwords.attempt(request, response, flow));
  }

  /** An answer is only noted here. Its step judges it, once the steps before it have passed. */
  @PostMapping("/{step}")
  @Allowed(Who.ANYONE)
  void answer(@PathVariable String step, HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    String field = FIELDS.get(step);
    if (field == null) {
      throw new Problem(404, "not_found", "There is no such step.");
    }
    Optional<String> answer = Parameters.find(request, field).filter(ANSWER.asMatchPredicate());
    submit(request, response, flow -> answer.map(text -> flow.answered(step, text)).orElse(flow));
  }

  private void submit(
      HttpServletRequest request, HttpServletResponse response, UnaryOperator<Flow> answering)
      throws IOException {
    Current current = current(request, response);
    if (current != null) {
      // Another site's POST comes without cookies. To seal anything now would replace them.
      pages.redirect(
          response,
          current.sameBrowser()
              ? links.url(request, response, answering.apply(current.flow()))
              : links.retryUrl(request));
    }
  }

  /** The flow that the request carries. Null if there is none to go on with; that is answered. */
  private @Nullable Current current(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    SealedForms.Opened<Flow> opened = links.open(request).orElse(null);
    if (opened == null) {
      pages.redirect(response, issuer.resolve("/"));
      return null;
    }
    Flow flow = opened.state();
    Callback callback = flow.request().callback();
    Client client =
        clients
            .find(flow.request().clientId())
            .filter(found -> found.acceptsRedirect(callback.redirectUri()))
            .orElseThrow(
                () -> Problem.invalidRequest("The client_id or redirect_uri is no longer valid."));
    if (clock.instant().isAfter(flow.request().receivedAt().plus(lifetime))) {
      sendToStart(request, response, client, callback);
      return null;
    }
    if (opened.sameBrowser()) {
      return new Current(flow, client, true);
    }
    // In another browser, or after cookies were cleared, the request holds but no answer does.
    Flow.Setback why = links.isRetry(request) ? new Flow.Setback("cookies", null, null) : null;
    return new Current(Flow.of(flow.request()).setBack(why), client, false);
  }

  /** A bookmark or a forgotten tab: the app no longer knows this request, so it must start anew. */
  private void sendToStart(
      HttpServletRequest request, HttpServletResponse response, Client client, Callback callback)
      throws IOException {
    Optional<String> start = client.startAddress(callback.redirectUri());
    if (start.isPresent()) {
      pages.leave(request, response, start.get(), callback.locales());
    } else {
      pages.show(
          request, response, Page.notice("stale").in(callback.locales()).with("client", client));
    }
  }
}
