package dev.lintel.protocol.authorize;

import static java.util.Objects.requireNonNull;

import dev.lintel.authn.flow.SignIn;
import dev.lintel.authn.steps.SignInRequest;
import dev.lintel.base.db.Limits;
import dev.lintel.base.input.IpAddresses;
import dev.lintel.base.telemetry.Origin;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Pages;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;

/**
 * The page where a person types a device's code. The ordinary sign-in follows, and then the
 * approval.
 */
@Controller
final class DeviceController {
  private static final int WRONG_CODES = 10;
  private static final Duration WINDOW = Duration.ofMinutes(10);

  private final DeviceRequests devices;
  private final Clients clients;
  private final SignIn signIn;
  private final Limits limits;
  private final Pages pages;

  DeviceController(
      DeviceRequests devices, Clients clients, SignIn signIn, Limits limits, Pages pages) {
    this.devices = devices;
    this.clients = clients;
    this.signIn = signIn;
    this.limits = limits;
    this.pages = pages;
  }

  /** As a GET, since another site's POST must not replace the browser's cookies. */
  @PostMapping(Routes.DEVICE)
  @Allowed(Who.ANYONE)
  void submit(HttpServletRequest request, HttpServletResponse response) {
    pages.repeatAsGet(request, response);
  }

  @GetMapping(Routes.DEVICE)
  @Allowed(Who.ANYONE)
  void show(HttpServletRequest request, HttpServletResponse response) throws IOException {
    String typed =
        Parameters.find(request, "user_code")
            .map(text -> text.substring(0, Math.min(text.length(), 40)))
            .orElse(null);
    Page page = Page.of("device-code").with("typed", typed);
    if (typed == null) {
      pages.show(request, response, page);
      return;
    }
    page.with("field", "user_code");
    // Counted first, so that guesses cannot outrun the count (RFC 8628 5.1).
    String guesser =
        "user codes from " + IpAddresses.subscriber(requireNonNull(Origin.current().address()));
    if (limits.exceeded(guesser, WRONG_CODES, WINDOW).isPresent()) {
      response.setHeader("Retry-After", Long.toString(WINDOW.toSeconds()));
      pages.show(request, response, page.status(429).with("setback", "user_code_paused"));
      return;
    }
    Optional<SignInRequest> waiting = devices.waitingFor(typed);
    Optional<Client> client = waiting.flatMap(found -> clients.find(found.clientId()));
    if (client.isPresent()) {
      limits.takeBack(guesser);
      signIn.begin(request, response, client.get(), waiting.get());
    } else {
      pages.show(request, response, page.status(400).with("setback", "user_code_wrong"));
    }
  }
}
