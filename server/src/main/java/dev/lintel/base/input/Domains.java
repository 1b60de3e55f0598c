package dev.lintel.base.input;

import static java.util.stream.Collectors.joining;

import com.ibm.icu.text.IDNA;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The two spellings of a domain's labels, such as "bücher" and "xn--bcher-kva". This is IDNA 2008.
 * {@link java.net.IDN} follows IDNA 2003, which turns "straße" into "strasse": someone else's.
 */
public final class Domains {
  private static final String ENCODED = "xn--";
  private static final Pattern LABEL = Pattern.compile("[\\p{L}\\p{M}\\p{N}-]+");
  private static final Pattern HOST_LABEL = Pattern.compile("(?!-)[a-z0-9-]{1,63}(?<!-)");
  private static final int MAX_LENGTH = 253;

  /** Each international label doubles the spellings. No real domain has this many. */
  private static final int MAX_SPELLINGS = 32;

  /** Loaded with the first international label. */
  private static final class Icu {
    static final IDNA UTS46 =
        IDNA.getUTS46Instance(
            IDNA.NONTRANSITIONAL_TO_ASCII
                | IDNA.NONTRANSITIONAL_TO_UNICODE
                | IDNA.USE_STD3_RULES
                | IDNA.CHECK_BIDI
                | IDNA.CHECK_CONTEXTJ);
  }

  private Domains() {}

  /** The one form of all spellings of a domain, and of no other domain. */
  public static String canonical(String domain) {
    return labels(domain).map(Domains::decoded).collect(joining("."));
  }

  /** As the DNS has it. Empty if a label has no such form. */
  public static Optional<String> ascii(String domain) {
    return Optional.of(labels(domain).map(Domains::encoded).collect(joining(".")))
        .filter(Domains::isAscii);
  }

  /** The {@linkplain Formats#folded folded} ways to write a domain, the given one first. */
  public static List<String> spellings(String domain) {
    List<String> mixed = List.of("");
    for (String label : labels(canonical(domain)).toList()) {
      mixed =
          mixed.stream()
              .flatMap(start -> Stream.of(start + "." + label, start + "." + encoded(label)))
              .distinct()
              .limit(MAX_SPELLINGS)
              .toList();
    }
    return Stream.of(
            Stream.of(Formats.folded(domain)),
            mixed.stream().map(spelling -> spelling.substring(1)),
            ascii(domain).stream())
        .flatMap(some -> some)
        .distinct()
        .toList();
  }

  /** Whether a host on the internet can have this name (RFC 1123 2.1, RFC 3696 2). */
  public static boolean isHostName(String domain) {
    return ascii(domain)
        .filter(name -> name.length() <= MAX_LENGTH && name.matches(".+\\.[a-z][^.]+"))
        .filter(name -> labels(name).allMatch(Domains::isHostLabel))
        .isPresent();
  }

  private static boolean isHostLabel(String label) {
    return HOST_LABEL.matcher(label).matches()
        && (!label.startsWith(ENCODED) || toUnicode(label).isPresent());
  }

  private static Stream<String> labels(String domain) {
    return Stream.of(Formats.folded(domain).split("\\.", -1));
  }

  /** A label stays encoded if folding would make another of it, as by dropping a joiner. */
  private static String decoded(String label) {
    return label.startsWith(ENCODED)
        ? toUnicode(label)
            .filter(text -> LABEL.matcher(text).matches() && Formats.folded(text).equals(text))
            .filter(text -> toAscii(text).equals(Optional.of(label)))
            .orElse(label)
        : label;
  }

  private static String encoded(String label) {
    return isAscii(label)
        ? label
        : toAscii(label).filter(ascii -> decoded(ascii).equals(label)).orElse(label);
  }

  private static Optional<String> toUnicode(String label) {
    IDNA.Info info = new IDNA.Info();
    return isShort(label)
        ? valid(Icu.UTS46.labelToUnicode(label, new StringBuilder(), info), info)
        : Optional.empty();
  }

  private static Optional<String> toAscii(String label) {
    IDNA.Info info = new IDNA.Info();
    return isShort(label)
        ? valid(Icu.UTS46.labelToASCII(label, new StringBuilder(), info), info)
        : Optional.empty();
  }

  /** ICU throws on very long input. */
  private static boolean isShort(String label) {
    return label.codePointCount(0, label.length()) <= 63;
  }

  /** Names such as "ab--cd" are in use, though they are reserved. */
  private static Optional<String> valid(StringBuilder result, IDNA.Info info) {
    return Set.of(IDNA.Error.HYPHEN_3_4).containsAll(info.getErrors())
        ? Optional.of(result.toString())
        : Optional.empty();
  }

  private static boolean isAscii(String text) {
    return text.chars().allMatch(c -> c < 0x80);
  }
}
