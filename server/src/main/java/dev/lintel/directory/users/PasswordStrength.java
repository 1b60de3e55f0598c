package dev.lintel.directory.users;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nulabinc.zxcvbn.StandardDictionaries;
import com.nulabinc.zxcvbn.StandardKeyboards;
import com.nulabinc.zxcvbn.Zxcvbn;
import com.nulabinc.zxcvbn.ZxcvbnBuilder;
import com.nulabinc.zxcvbn.matchers.Dictionary;
import com.nulabinc.zxcvbn.matchers.SlantedKeyboardLoader;
import dev.lintel.base.input.Formats;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.core.io.ClassPathResource;

/** Estimates how many guesses a password takes someone who knows the person's names. */
final class PasswordStrength {
  /** The estimate takes much longer than in proportion to the length. */
  private static final int JUDGED_LENGTH = 64;

  private static final int YEARS = 100;
  private static final int SHORTEST_PART = 3;
  private static final int SHORTEST_START = 5;
  private static final Pattern SEPARATORS = Pattern.compile("[\\s.,_+-]");
  private static final Pattern PART = Pattern.compile("\\p{L}+|\\p{N}+");
  private static final Pattern WORD = Pattern.compile("\\p{L}(.*\\p{L})?");

  private final Zxcvbn zxcvbn;

  /** With zxcvbn's 30,000 most common passwords, German ones, and both keyboards. */
  PasswordStrength() {
    try {
      List<String> german =
          resource("german.txt")
              .getContentAsString(UTF_8)
              .lines()
              .filter(line -> !line.startsWith("#"))
              .flatMap(line -> Formats.words(line).stream())
              .flatMap(PasswordStrength::spellings)
              .distinct()
              .toList();
      zxcvbn =
          new ZxcvbnBuilder()
              .dictionary(StandardDictionaries.PASSWORDS_LOADER.load())
              .dictionary(new Dictionary("german", german))
              .keyboard(StandardKeyboards.QWERTY_LOADER.load())
              .keyboard(
                  new SlantedKeyboardLoader("qwertz", resource("qwertz.txt")::getInputStream)
                      .load())
              .build();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  boolean areAtMost(double limit, String password, List<String> ownNames) {
    List<String> parts = ownNames.stream().flatMap(PasswordStrength::parts).distinct().toList();
    String typed = start(password);
    String plain = start(plain(typed));
    return Stream.of(typed, plain, withoutNames(plain, parts, ownNames))
            .distinct()
            .anyMatch(form -> estimate(form, parts) <= limit)
        || asWordAndNumber(plain, parts) <= limit;
  }

  /** zxcvbn rates any three pieces as strong, and so "Sommer", a year and "!" too. */
  private double asWordAndNumber(String plain, List<String> parts) {
    Matcher word = WORD.matcher(plain);
    if (!word.find() || word.group().equals(plain)) {
      return Double.POSITIVE_INFINITY;
    }
    String around = plain.substring(0, word.start()) + plain.substring(word.end());
    String number = around.replaceFirst("\\D", "").replaceFirst("\\D", "");
    return estimate(word.group(), parts)
        * (number.matches("(19|20)\\d\\d") ? YEARS : estimate(number, parts));
  }

  private double estimate(String text, List<String> parts) {
    return text.isEmpty() ? 1 : zxcvbn.measure(text, parts).getGuesses();
  }

  /** Removes the person's names and their beginnings, in any order, since they add no strength. */
  private static String withoutNames(String plain, List<String> parts, List<String> ownNames) {
    Stream<String> starts =
        ownNames.stream()
            .flatMap(PasswordStrength::spellings)
            .flatMap(
                name ->
                    IntStream.range(SHORTEST_START, Math.min(name.length(), JUDGED_LENGTH) + 1)
                        .mapToObj(length -> name.substring(0, length)));
    String rest = plain;
    for (String known :
        Stream.concat(parts.stream(), starts)
            .sorted(Comparator.comparing(String::length).reversed())
            .toList()) {
      rest = rest.replace(known, "");
    }
    return rest;
  }

  /** The name, both sides of an address, and the words in them but for a top-level domain. */
  private static Stream<String> parts(String name) {
    String key = Names.canonical(name);
    Stream<String> words =
        PART.matcher(key.contains("@") ? key.replaceFirst("\\.[^.@]*$", "") : key)
            .results()
            .map(word -> word.group())
            .filter(word -> word.length() >= SHORTEST_PART);
    return Stream.of(Stream.of(name), Stream.of(key.split("@", -1)), words)
        .flatMap(some -> some)
        .flatMap(PasswordStrength::spellings)
        .filter(part -> part.length() > 1);
  }

  /** "Müller" is also typed as "mueller" and as "muller". */
  private static Stream<String> spellings(String word) {
    String plain = plain(word);
    return Stream.of(plain, plain.replaceAll("([aou])e", "$1"));
  }

  /** In lower case, with umlauts spelt out, and without accents and separators. */
  private static String plain(String text) {
    String spelt =
        Names.key(text).replace("ä", "ae").replace("ö", "oe").replace("ü", "ue").replace("ß", "ss");
    String bare =
        Normalizer.normalize(spelt, Normalizer.Form.NFD).replaceAll("[\\u0300-\\u036f]", "");
    return SEPARATORS.matcher(Normalizer.normalize(bare, Normalizer.Form.NFC)).replaceAll("");
  }

  private static String start(String text) {
    return text.substring(0, Math.min(text.length(), JUDGED_LENGTH));
  }

  private static ClassPathResource resource(String name) {
    return new ClassPathResource(
        "lintel/passwords/" + name, PasswordStrength.class.getClassLoader());
  }
}
