package dev.lintel.authn.steps;

import dev.lintel.base.input.Formats;
import dev.lintel.base.web.Page;
import dev.lintel.directory.legal.Decisions;
import dev.lintel.directory.legal.Document;
import dev.lintel.directory.legal.Edition;
import java.util.List;
import java.util.Optional;

/** Do you accept these? Asked while a required document's current version is not accepted. */
public final class LegalStep implements Step {
  /** Its answer is "deny", or the keys of the documents that were ticked, after "allow". */
  public static final String NAME = "legal";

  private final Decisions decisions;

  LegalStep(Decisions decisions) {
    this.decisions = decisions;
  }

  /**
   * Not on the way to one's own account: who refuses new terms must be able to export and leave.
   */
  @Override
  public StepResult check(SignInAttempt attempt) {
    if ("deny".equals(attempt.answer(NAME))) {
      return StepResult.deny("The person did not accept a required document.");
    }
    List<Edition> open = attempt.isForAccount() ? List.of() : open(attempt);
    if (open.stream()
        .noneMatch(edition -> edition.isRequired() && ticked(edition, attempt).isEmpty())) {
      return new StepResult.Pass(attempt);
    }
    return new StepResult.Ask(
        Page.of("legal").with("editions", open).with("answer", attempt.answer(NAME)),
        "interaction_required");
  }

  @Override
  public void conclude(SignInAttempt attempt) {
    if (attempt.answer(NAME) != null) {
      for (Edition edition : open(attempt)) {
        ticked(edition, attempt)
            .ifPresent(
                document ->
                    decisions.decide(
                        attempt.userId(),
                        edition,
                        document.language(),
                        true,
                        attempt.client().clientId(),
                        attempt.tenantContext().tenantId()));
      }
    }
  }

  private List<Edition> open(SignInAttempt attempt) {
    return decisions.status(attempt.userId()).stream()
        .filter(status -> !status.accepted())
        .map(Decisions.Status::edition)
        .toList();
  }

  private static Optional<Document> ticked(Edition edition, SignInAttempt attempt) {
    return edition.among(Formats.words(attempt.answer(NAME)));
  }
}
