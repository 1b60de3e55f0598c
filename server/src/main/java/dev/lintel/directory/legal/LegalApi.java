package dev.lintel.directory.legal;

import dev.lintel.base.api.Body;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.Large;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** The documents, for everyone; and what a person has accepted, for their app. */
@RestController
@RequestMapping(Routes.API)
final class LegalApi {
  record Acceptance(String type, String version, boolean required, boolean accepted) {}

  record Choice(String type, String version, String language, boolean accepted) {}

  private final Documents documents;
  private final Decisions decisions;

  LegalApi(Documents documents, Decisions decisions) {
    this.documents = documents;
    this.decisions = decisions;
  }

  @GetMapping("/legal-documents")
  @Allowed(Who.ANYONE)
  Listing<Document> current(Paging paging) {
    return paging.sorted(
        documents.current().stream().flatMap(edition -> edition.languages().stream()),
        Document::key);
  }

  @PostMapping("/legal-documents")
  @Allowed(Who.PLATFORM_ADMIN)
  ResponseEntity<Document> publish(Caller caller, @Large(kilobytes = 1024) Body<Document> body) {
    Document document = body.read();
    return ResponseEntity.status(documents.save(document, caller.actor()) ? 201 : 200)
        .body(document);
  }

  @GetMapping("/me/legal")
  @Allowed(Who.SELF)
  Listing<Acceptance> status(Caller caller, Paging paging) {
    return paging.sorted(
        decisions.status(caller.self().userId()).stream()
            .map(status -> acceptance(status.edition(), status.accepted())),
        Acceptance::type);
  }

  /** The version is named, so that no one accepts one that came out while they read another. */
  @PostMapping("/me/legal")
  @Allowed(Who.SELF)
  Acceptance decide(Caller caller, Body<Choice> body) {
    Choice choice = body.read();
    Edition edition =
        documents.current().stream()
            .filter(
                found ->
                    found.type().equals(choice.type()) && found.version().equals(choice.version()))
            .findFirst()
            .orElseThrow(
                () ->
                    new Problem(
                        409, "not_current", "That is not the current version of a document."));
    Caller.Self self = caller.self();
    decisions.decide(
        self.userId(),
        edition,
        choice.language(),
        choice.accepted(),
        self.clientId(),
        caller.tenantId());
    return acceptance(edition, choice.accepted());
  }

  static Choice readChoice(Fields fields) {
    return new Choice(
        fields.required("type", Formats.KEY),
        fields.required("version", Formats.line(40)),
        fields.optional("language", Formats.LANGUAGE).orElse("en"),
        fields.flag("accepted", true));
  }

  private static Acceptance acceptance(Edition edition, boolean accepted) {
    return new Acceptance(edition.type(), edition.version(), edition.isRequired(), accepted);
  }
}
