package dev.lintel.directory.users;

import dev.lintel.base.input.Domains;
import dev.lintel.base.input.Formats;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The names that people sign in with. Only an email address has an "@", so they never collide. */
public final class Names {
  public static final int MAX_LENGTH = 254;

  private static final String EMAIL_RULE = "must be an address such as kim@example.com";
  private static final Pattern EMAIL =
      Pattern.compile("[^\\s@<>(),;:\"\\\\]+@[\\p{L}\\p{M}\\p{N}_-]+(\\.[\\p{L}\\p{M}\\p{N}_-]+)*");

  /**
   * What {@link #EMAIL} lets through between the dots, less brackets, spaces, and the dashes and
   * quotes of word processors.
   */
  private static final Pattern ATOM = Pattern.compile("[^\\[\\]\\p{Z}\\uFFFD\\u2010-\\u201F]+");

  private static final Pattern USERNAME = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{M}\\p{N}._-]*");

  private Names() {}

  /**
   * The form in which names are stored for look-up: case, width and what pasting drags along are
   * ignored. A domain keeps its spelling, so look an address up by its {@link #spellings}, and
   * compare it by its {@link #canonical} form.
   */
  public static String key(String typed) {
    return Formats.folded(typed);
  }

  /** The same for all spellings of a name, such as a@bücher.example and a@xn--bcher-kva.example. */
  public static String canonical(String typed) {
    String key = key(typed);
    int domain = key.lastIndexOf('@') + 1;
    return domain == 0 ? key : key.substring(0, domain) + Domains.canonical(key.substring(domain));
  }

  public static boolean same(String one, String other) {
    return canonical(one).equals(canonical(other));
  }

  /** Each {@link #key} under which the name may be stored, its own first. */
  public static List<String> spellings(String typed) {
    String key = key(typed);
    int domain = key.lastIndexOf('@') + 1;
    return domain == 0 || key.length() > 2 * MAX_LENGTH
        ? List.of(key)
        : Domains.spellings(key.substring(domain)).stream()
            .map(key.substring(0, domain)::concat)
            .toList();
  }

  /** What is typed into a search, as words in the form of {@link #key}. */
  public static List<String> searchWords(String text) {
    List<String> words = List.copyOf(Formats.words(key(Formats.line(MAX_LENGTH).apply(text))));
    if (words.size() > 5) {
      throw new IllegalArgumentException("must have at most 5 words");
    }
    return words;
  }

  /** For a new address: one that mail can go to. */
  public static String email(String text) {
    String address = storedEmail(text);
    String[] parts = key(address).split("@", -1);
    if (!Stream.of(parts[0].split("\\.", -1)).allMatch(ATOM.asMatchPredicate())) {
      throw new IllegalArgumentException(
          EMAIL_RULE + "; the part before the @ has a stray dot or character");
    } else if (!Domains.isHostName(parts[1])) {
      throw new IllegalArgumentException(
          EMAIL_RULE + "; the part after the @ is not a whole, valid domain");
    }
    return address;
  }

  /** For an address that may be stored already. Not all of those pass {@link #email}. */
  public static String storedEmail(String text) {
    return checked(text, MAX_LENGTH, EMAIL, EMAIL_RULE);
  }

  /** Whether it passes {@link #email}. */
  public static boolean isDeliverable(String text) {
    return fault(text).isEmpty();
  }

  /** Why it does not pass {@link #email}, in words that follow the field's name. */
  public static Optional<String> fault(String text) {
    try {
      email(text);
      return Optional.empty();
    } catch (IllegalArgumentException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  static String username(String text) {
    return checked(text, 64, USERNAME, "may have only letters, digits, '.', '_' and '-'");
  }

  private static String checked(String text, int maxLength, Pattern form, String rule) {
    String name = Formats.line(maxLength).apply(Formats.visible(text));
    if (!form.matcher(key(name)).matches()) {
      throw new IllegalArgumentException(rule);
    }
    return name;
  }
}
