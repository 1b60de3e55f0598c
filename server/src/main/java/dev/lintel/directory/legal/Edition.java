package dev.lintel.directory.legal;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** One version of a document, in all of its languages. To accept one is to accept them all. */
public record Edition(List<Document> languages) {
  public String type() {
    return languages.get(0).type();
  }

  public String version() {
    return languages.get(0).version();
  }

  public boolean isRequired() {
    return languages.stream().anyMatch(Document::required);
  }

  public Optional<Document> among(Collection<String> keys) {
    return languages.stream().filter(document -> keys.contains(document.key())).findFirst();
  }

  /** In that language, or in its parent, or in English, or in whichever there is. */
  public Document in(String language) {
    return Stream.of(language, language.split("-")[0], "en")
        .flatMap(
            wish ->
                languages.stream().filter(document -> document.language().equalsIgnoreCase(wish)))
        .findFirst()
        .orElse(languages.get(0));
  }
}
