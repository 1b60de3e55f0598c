package dev.lintel.base.messaging;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.web.Accent;
import dev.lintel.base.web.Brand;
import dev.lintel.base.web.Templates;
import dev.lintel.base.web.Texts;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.springframework.stereotype.Component;

/** Writes a letter out in its language, as plain text and as HTML. */
@Component
final class Composer {
  private final Templates templates;
  private final Texts texts;
  private final Settings settings;

  Composer(Templates templates, Texts texts, Settings settings) {
    this.settings = settings;
    this.templates = templates;
    this.texts = texts;
  }

  Mail compose(Letter letter) {
    Locale locale = texts.choose(letter.languages());
    Optional<Brand> brand = Optional.ofNullable(letter.sender());
    String sender =
        brand.map(Brand::name).orElseGet(() -> texts.find(locale, "product.name").orElseThrow());
    String code = letter.code() == null ? "" : letter.code().value();
    String link = letter.link() == null ? "" : letter.link().value();
    String change =
        letter.change() == null
            ? ""
            : texts.find(locale, "change." + letter.change()).orElseThrow();
    if (!letter.to().contains("@")) {
      String message =
          texts
              .find(
                  locale,
                  "sms." + letter.kind(),
                  sender,
                  code + link,
                  letter.validFor().toMinutes(),
                  letter.validFor().toHours(),
                  change)
              .orElseThrow();
      return new Mail(letter.to(), sender, "", message, "");
    }
    Function<String, String> text =
        part ->
            texts
                .find(
                    locale,
                    "mail." + letter.kind() + "." + part,
                    sender,
                    code,
                    letter.validFor().toMinutes(),
                    letter.validFor().toHours(),
                    change)
                .orElseThrow();
    // A line break in an operator's subject would start a header of its own.
    String subject = text.apply("subject").replaceAll("\\p{Cc}+", " ");
    Map<String, Object> model =
        Map.of(
            "sender",
            sender,
            "accent",
            brand.map(Brand::colour).map(colour -> Accent.of(colour).onLight()).orElse(""),
            "logo",
            brand
                .map(Brand::logoRoute)
                .map(route -> settings.get(Setting.ISSUER).resolve(route))
                .orElse(""),
            "subject",
            subject,
            "text",
            text.apply("text"),
            "note",
            text.apply("note"),
            "code",
            code,
            "link",
            link,
            "lang",
            locale.toLanguageTag(),
            "dir",
            Texts.direction(locale));
    return new Mail(
        letter.to(),
        sender,
        subject,
        render(letter, ".txt", locale, model),
        render(letter, ".html", locale, model));
  }

  private String render(Letter letter, String ending, Locale locale, Map<String, Object> model) {
    String own = "mail-" + letter.kind() + ending;
    return templates.render(templates.has(own) ? own : "mail" + ending, locale, model);
  }
}
