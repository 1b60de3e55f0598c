package dev.lintel.base.messaging;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Pages;
import dev.lintel.base.web.Who;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;

/** Shows outgoing mail in {@code dev}, as a page or as JSON. */
@Controller
final class DevMailController {
  private final Optional<DevMailbox> mailbox;
  private final Pages pages;

  DevMailController(Optional<DevMailbox> mailbox, Pages pages) {
    this.mailbox = mailbox;
    this.pages = pages;
  }

  @GetMapping("/dev/mail")
  @Allowed(Who.ANYONE)
  void show(HttpServletRequest request, HttpServletResponse response) throws IOException {
    List<DevMailbox.Item> items =
        mailbox
            .orElseThrow(() -> new Problem(404, "not_found", "There is nothing at this address."))
            .newestFirst();
    if (requireNonNullElse(request.getHeader("Accept"), "").contains("json")) {
      response.setHeader("Cache-Control", "no-store");
      Json.send(response, 200, Map.of("items", items));
    } else {
      pages.show(request, response, Page.of("dev-mail").in("en").with("items", items));
    }
  }
}
