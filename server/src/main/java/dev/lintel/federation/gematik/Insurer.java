package dev.lintel.federation.gematik;

import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Urls;
import dev.lintel.directory.users.Names;
import dev.lintel.federation.connections.ProviderCalls;
import java.text.Normalizer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * One row of the federation master's list.
 *
 * @param pkv whether it is a private insurer
 */
public record Insurer(String iss, String organizationName, @Nullable String logoUri, boolean pkv) {
  /** Empty for a row that is malformed, or is not for insured people. */
  static Optional<Insurer> read(JsonNode row) {
    try {
      Insurer insurer =
          new Insurer(
              Urls.parseWeb(row.path("iss").stringValue("")).toString(),
              Formats.NAME.apply(row.path("organization_name").stringValue("")),
              Optional.of(row.path("logo_uri").stringValue(""))
                  .filter(url -> url.startsWith("https://") && url.length() <= Urls.MAX_LENGTH)
                  .orElse(null),
              row.path("pkv").booleanValue(false));
      return Optional.of(insurer)
          .filter(found -> ProviderCalls.texts(row.path("user_type_supported")).contains("IP"));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  /** Each word is somewhere in its name, whatever the case, and with "ü" typed as "u" or "ue". */
  public boolean matches(String search) {
    return Formats.words(plain(search)).stream().allMatch(searchText()::contains);
  }

  /** The page's script searches the same text. */
  public String searchText() {
    return plain(organizationName)
        + " "
        + plain(
            Names.key(organizationName).replace("ä", "ae").replace("ö", "oe").replace("ü", "ue"));
  }

  private static String plain(String text) {
    return Normalizer.normalize(Names.key(text).replace("ß", "ss"), Normalizer.Form.NFD)
        .replaceAll("\\p{M}", "");
  }
}
