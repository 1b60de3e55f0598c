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

/** Renders a message in its language, as plain text and as HTML. */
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

  Mail compose(Message message) {
    Locale locale = texts.choose(message.languages());
    Optional<Brand> brand = Optional.ofNullable(message.sender());
    String sender =
        brand.map(Brand::name).orElseGet(() -> texts.find(locale, "product.name").orElseThrow());
    String code = message.code() == null ? "" : message.code().value();
    String link = message.link() == null ? "" : message.link().value();
    String change =
        message.change() == null
            ? ""
            : texts.find(locale, "change." + message.change()).orElseThrow();
    if (!message.to().contains("@")) {
      String text =
          texts
              .find(
                  locale,
                  "sms." + message.kind(),
                  sender,
                  code + link,
                  message.validFor().toMinutes(),
                  message.validFor().toHours(),
                  change)
              .orElseThrow();
      return new Mail(message.to(), sender, "", text, "");
    }
    Function<String, String> text =
        part ->
            texts
                .find(
                    locale,
                    "mail." + message.kind() + "." + part,
                    sender,
                    code,
                    message.validFor().toMinutes(),
                    message.validFor().toHours(),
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
        message.to(),
        sender,
        subject,
        render(message, ".txt", locale, model),
        render(message, ".html", locale, model));
  }

  private String render(Message message, String ending, Locale locale, Map<String, Object> model) {
    String own = "mail-" + message.kind() + ending;
    return templates.render(templates.has(own) ? own : "mail" + ending, locale, model);
  }
}
