package dev.lintel.authn.sessions;

import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Body;
import dev.lintel.base.api.Caller;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import java.util.List;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** Revocations in the API. */
@RestController
final class RevocationsApi {
  private static final List<String> TARGETS =
      List.of("token_id", "session_id", "client_id", "user_id");

  record Request(String target, String id, String reason) {
    static Request read(Fields fields) {
      List<String> given = TARGETS.stream().filter(fields::has).toList();
      if (given.size() != 1) {
        fields.reject(
            "token_id,", "session_id, client_id or user_id is needed, and only one of them");
      }
      String target = given.isEmpty() ? TARGETS.get(0) : given.get(0);
      return new Request(
          target,
          fields.optional(target, Formats.NAME).orElse(""),
          fields.required("reason", Formats.REASON));
    }
  }

  private final Revocations revocations;

  RevocationsApi(Revocations revocations) {
    this.revocations = revocations;
  }

  @PostMapping(Routes.API + "/revocations")
  @Allowed(Who.PLATFORM_SUPPORT)
  ResponseEntity<Void> revoke(Caller caller, Body<Request> body) {
    Request request = body.read();
    switch (request.target()) {
      case "token_id" -> revocations.token(caller, request.id(), request.reason());
      case "session_id" -> revocations.session(caller, request.id(), request.reason());
      case "client_id" -> revocations.client(caller, request.id(), request.reason());
      default -> revocations.user(caller, request.id(), request.reason());
    }
    return Answers.done();
  }
}
