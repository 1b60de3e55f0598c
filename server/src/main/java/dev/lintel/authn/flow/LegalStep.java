package dev.lintel.authn.flow;

import dev.lintel.base.input.Formats;
import dev.lintel.base.web.Page;
import dev.lintel.directory.legal.Decisions;
import dev.lintel.directory.legal.Document;
import dev.lintel.directory.legal.Edition;
import java.util.List;
import java.util.Optional;

/** Do you accept these? Asked while a required document's current version is not accepted. */
final class LegalStep implements Step {
  /** Its answer is "deny", or the keys of the documents that were ticked, after "allow". */
  static final String NAME = "legal";

  private final Decisions decisions;

  LegalStep(Decisions decisions) {
    this.decisions = decisions;
  }

  /**
   * Not on the way to one's own account: who refuses new terms must be able to export and leave.
   */
  @Override
  public Verdict check(Visit visit) {
    if ("deny".equals(visit.answer(NAME))) {
      return Verdict.deny("The person did not accept a required document.");
    }
    List<Edition> open = visit.isForAccount() ? List.of() : open(visit);
    if (open.stream()
        .noneMatch(edition -> edition.isRequired() && ticked(edition, visit).isEmpty())) {
      return new Verdict.Pass(visit);
    }
    return new Verdict.Ask(
        Page.of("legal").with("editions", open).with("answer", visit.answer(NAME)),
        "interaction_required");
  }

  @Override
  public void conclude(Visit visit) {
    if (visit.answer(NAME) != null) {
      for (Edition edition : open(visit)) {
        ticked(edition, visit)
            .ifPresent(
                document ->
                    decisions.decide(
                        visit.userId(),
                        edition,
                        document.language(),
                        true,
                        visit.client().clientId(),
                        visit.seat().tenantId()));
      }
    }
  }

  private List<Edition> open(Visit visit) {
    return decisions.status(visit.userId()).stream()
        .filter(status -> !status.accepted())
        .map(Decisions.Status::edition)
        .toList();
  }

  private static Optional<Document> ticked(Edition edition, Visit visit) {
    return edition.among(Formats.words(visit.answer(NAME)));
  }
}
