package dev.lintel.ui.home;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Pages;
import dev.lintel.base.web.Who;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URI;
import java.util.Optional;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;

/** Where a bare or bookmarked address of the server leads. */
@Controller
final class HomeController {
  private final Optional<Playground> playground;
  private final Optional<URI> homeUrl;
  private final Pages pages;

  HomeController(Optional<Playground> playground, Settings settings, Pages pages) {
    this.playground = playground;
    this.homeUrl = settings.find(Setting.HOME_URL);
    this.pages = pages;
  }

  @GetMapping("/")
  @Allowed(Who.ANYONE)
  void home(HttpServletRequest request, HttpServletResponse response) throws IOException {
    if (playground.isPresent()) {
      Page page =
          Page.of("playground")
              .in("en")
              .with("clientId", Playground.CLIENT_ID)
              .with("scope", Playground.SCOPE)
              .with("home", playground.get().issuer().resolve("/"))
              .with("demoPeople", playground.get().demoPeople());
      pages.show(request, response, page);
    } else if (homeUrl.isPresent()) {
      pages.leave(request, response, homeUrl.get().toString(), null);
    } else {
      pages.show(request, response, Page.notice("home"));
    }
  }
}
