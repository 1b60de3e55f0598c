package dev.lintel.base.messaging;

import dev.lintel.base.api.Body;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.Optional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** What became of each mail, and the route by which a mail provider reports a bounce. */
@RestController
@RequestMapping(Routes.API + "/messages")
final class MessagesApi {

  record Bounce(Optional<String> id, String reason) {}

  private final MessageLog messages;

  MessagesApi(MessageLog messages) {
    this.messages = messages;
  }

  @GetMapping
  @Allowed(Who.PLATFORM_STAFF)
  Listing<MessageLog.Status> list(HttpServletRequest request, Paging paging) {
    List<String> states = Parameters.find(request, "state").map(List::of).orElse(Outbox.STATES);
    if (!Outbox.STATES.containsAll(states)) {
      throw Problem.invalidRequest(
          "The state must be one of " + String.join(", ", Outbox.STATES) + ".");
    }
    return messages.page(states, paging);
  }

  @PostMapping("/bounces")
  @Allowed(Who.MAIL_PROVIDER)
  MessageLog.Status bounce(Caller caller, Body<Bounce> body) {
    Bounce bounce = body.read();
    return messages.bounced(bounce.id().orElseThrow(), bounce.reason(), caller.actor());
  }

  static Bounce readBounce(Fields fields) {
    if (!fields.has("message_id")) {
      fields.reject("message_id", "is missing");
    }
    return new Bounce(
        fields.optional("message_id", MessagesApi::id),
        fields.optional("reason", Formats.line(500)).orElse("It bounced."));
  }

  private static String id(String text) {
    String id = text.strip().replaceAll("^<|[@>].*", "");
    if (!id.matches(SmtpReplies.ID)) {
      throw new IllegalArgumentException(
          "must be the Message-ID of a mail that Lintel sent, or the id that the mail server gave it");
    }
    return id;
  }
}
