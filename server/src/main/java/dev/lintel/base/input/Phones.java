package dev.lintel.base.input;

import com.google.i18n.phonenumbers.NumberParseException;
import com.google.i18n.phonenumbers.PhoneNumberUtil;
import com.google.i18n.phonenumbers.Phonenumber.PhoneNumber;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Telephone numbers, in the one form in which they are stored and compared (E.164). */
public final class Phones {
  private static final Pattern TYPED =
      Pattern.compile("[+(\\d][\\d\\s\\p{Z}\\p{Cf}\\p{Pd}()./]{4,30}");

  private Phones() {}

  public static boolean looksLikeOne(String text) {
    return TYPED.matcher(text.strip()).matches();
  }

  /** A number without a country code is taken to be in {@code region}, if there is one. */
  public static String normalise(String text, @Nullable String region) {
    PhoneNumberUtil numbers = PhoneNumberUtil.getInstance();
    return parse(text, region)
        .filter(numbers::isValidNumber)
        .map(number -> numbers.format(number, PhoneNumberUtil.PhoneNumberFormat.E164))
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "must be a valid number with its country code, as in +49 30 901820"));
  }

  /** The number, if the text is one and starts with "+", as no other name to sign in with does. */
  public static Optional<String> international(String text) {
    return parse(text, null)
        .filter(number -> text.strip().startsWith("+"))
        .map(
            number ->
                PhoneNumberUtil.getInstance()
                    .format(number, PhoneNumberUtil.PhoneNumberFormat.E164));
  }

  /** The country's two letters. A calling code would not do: many countries share +1 or +44. */
  public static String country(String normalised) {
    return parse(normalised, null)
        .map(PhoneNumberUtil.getInstance()::getRegionCodeForNumber)
        .orElse("");
  }

  private static Optional<PhoneNumber> parse(String text, @Nullable String region) {
    try {
      return looksLikeOne(text)
          ? Optional.of(PhoneNumberUtil.getInstance().parse(text, region))
          : Optional.empty();
    } catch (NumberParseException e) {
      return Optional.empty();
    }
  }
}
