package dev.lintel.base.web;

import dev.lintel.base.input.Formats;
import dev.lintel.base.input.OperatorError;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.StringReader;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** The translations. A text that a language lacks comes from its parent, and last from English. */
@Component
public final class Texts {
  private static final Logger LOG = LoggerFactory.getLogger(Texts.class);
  private static final String FALLBACK = "en";
  private static final Pattern FILE =
      Pattern.compile("([a-zA-Z]{2,3}(?:[-_][a-zA-Z0-9]{2,8})*)\\.properties");
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\d)}");
  private static final Pattern RIGHT_TO_LEFT =
      Pattern.compile(
          "(ar|arc|ckb|dv|fa|he|ks|nqo|ps|sd|syr|ug|ur|yi)(?!.*-Latn)(-.*)?|.*-(Arab|Hebr)(-.*)?");

  private final Map<String, Map<String, String>> byLanguage = new TreeMap<>();

  Texts(Theme theme) {
    theme
        .files("messages")
        .forEach(
            (name, layers) -> {
              Matcher file = FILE.matcher(name);
              if (file.matches()) {
                Map<String, String> texts =
                    byLanguage.computeIfAbsent(tag(file.group(1)), key -> new HashMap<>());
                layers.forEach(source -> texts.putAll(read(source)));
              } else {
                LOG.warn("Ignoring messages/{}: name it as in fr.properties", name);
              }
            });
  }

  public List<String> languages() {
    return List.copyOf(byLanguage.keySet());
  }

  /** As much of a {@code ui_locales} as is worth carrying from page to page. */
  public static @Nullable String bounded(@Nullable String uiLocales) {
    return uiLocales == null ? null : uiLocales.substring(0, Math.min(uiLocales.length(), 200));
  }

  /** The first available language of those that the app asked for, and then of the browser's. */
  public Locale choose(@Nullable String uiLocales, HttpServletRequest request) {
    Stream<String> browser =
        request.getHeader("Accept-Language") == null
            ? Stream.empty()
            : Collections.list(request.getLocales()).stream().map(Locale::toLanguageTag);
    return choose(Stream.concat(Formats.words(uiLocales).stream(), browser));
  }

  /** The first available language of these, which are separated by spaces. */
  public Locale choose(String preferred) {
    return choose(Formats.words(preferred).stream());
  }

  private Locale choose(Stream<String> preferred) {
    return Locale.forLanguageTag(
        preferred
            .limit(40)
            .flatMap(wanted -> withParents(tag(wanted)))
            .filter(byLanguage::containsKey)
            .findFirst()
            .orElse(FALLBACK));
  }

  /** Fills in {0}, {1}… and nothing else, so an apostrophe in a translation is just that. */
  public Optional<String> find(Locale locale, String key, Object... arguments) {
    return Stream.concat(withParents(locale.toLanguageTag()), Stream.of(FALLBACK))
        .map(language -> byLanguage.getOrDefault(language, Map.of()).get(key))
        .filter(Objects::nonNull)
        .findFirst()
        .map(
            text ->
                PLACEHOLDER
                    .matcher(text)
                    .replaceAll(
                        found -> {
                          int index = Integer.parseInt(found.group(1));
                          return Matcher.quoteReplacement(
                              index < arguments.length ? String.valueOf(arguments[index]) : "");
                        }));
  }

  public static String direction(Locale locale) {
    return RIGHT_TO_LEFT.matcher(locale.toLanguageTag()).matches() ? "rtl" : "ltr";
  }

  private static String tag(String text) {
    String bounded = text.substring(0, Math.min(text.length(), 35));
    return Locale.forLanguageTag(bounded.replace('_', '-')).toLanguageTag();
  }

  private static Stream<String> withParents(String tag) {
    return Stream.iterate(
        tag,
        rest -> !rest.isEmpty(),
        rest -> rest.substring(0, Math.max(0, rest.lastIndexOf('-'))));
  }

  private static Map<String, String> read(Theme.Source source) {
    Properties properties = new Properties();
    try {
      properties.load(new StringReader(source.text()));
    } catch (IOException | IllegalArgumentException e) {
      throw new OperatorError(source.name() + " cannot be read: " + e.getMessage(), e);
    }
    return properties.stringPropertyNames().stream()
        .collect(Collectors.toMap(key -> key, properties::getProperty));
  }
}
