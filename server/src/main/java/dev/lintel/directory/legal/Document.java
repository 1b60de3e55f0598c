package dev.lintel.directory.legal;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Urls;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One version of a document in one language: at an address, or as plain text.
 *
 * @param publishedAt null, until it is stored, for "now"
 */
public record Document(
    String type,
    String version,
    String language,
    String title,
    @Nullable String url,
    @Nullable String text,
    boolean required,
    @Nullable Instant publishedAt) {
  private static final int MAX_TEXT = 200_000;

  public static Document read(Fields fields) {
    if (fields.has("url") == fields.has("text")) {
      fields.reject("url", "or text is needed, and not both");
    }
    return new Document(
        fields.required("type", Formats.KEY),
        fields.required(
            "version",
            Formats.matching("[\\w.-]{1,40}", "must be 1 to 40 letters, digits, '.', '_' or '-'")),
        fields.optional("language", Formats.LANGUAGE).orElse("en"),
        fields.required("title", Formats.NAME),
        fields.optional("url", url -> Urls.parseWeb(url.strip()).toString()).orElse(null),
        fields.optional("text", Document::text).orElse(null),
        fields.flag("required", true),
        fields.optional("published_at", Formats.TIME).orElse(null));
  }

  /** Names it in a form and in the manifest's record. */
  public String key() {
    return type + ":" + version + ":" + language;
  }

  Document publishedAtOr(Instant fallback) {
    return new Document(
        type,
        version,
        language,
        title,
        url,
        text,
        required,
        requireNonNullElse(publishedAt, fallback));
  }

  private static String text(String text) {
    if (text.isBlank() || text.length() > MAX_TEXT || text.indexOf(0) >= 0) {
      throw new IllegalArgumentException("must be 1 to 200,000 characters, without NUL bytes");
    }
    return text.strip();
  }
}
