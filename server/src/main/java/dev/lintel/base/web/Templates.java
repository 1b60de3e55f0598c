package dev.lintel.base.web;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.thymeleaf.IEngineConfiguration;
import org.thymeleaf.TemplateSpec;
import org.thymeleaf.context.Context;
import org.thymeleaf.context.ITemplateContext;
import org.thymeleaf.messageresolver.AbstractMessageResolver;
import org.thymeleaf.spring6.SpringTemplateEngine;
import org.thymeleaf.templatemode.TemplateMode;
import org.thymeleaf.templateresolver.StringTemplateResolver;
import org.thymeleaf.templateresource.ITemplateResource;
import org.thymeleaf.templateresource.StringTemplateResource;

/** Thymeleaf over the theme's templates and the translations. */
@Component
public final class Templates {
  private final SpringTemplateEngine engine = new SpringTemplateEngine();

  private final Map<String, String> sources = new HashMap<>();

  Templates(Theme theme, Texts texts) {
    theme.topmost("templates").forEach((name, source) -> sources.put(name, source.text()));
    engine.setTemplateResolver(new ByName(sources));
    engine.setMessageResolver(new Translated(texts));
  }

  public boolean has(String file) {
    return sources.containsKey(file);
  }

  /** A file that ends in ".txt" is plain text, in which nothing is escaped. */
  public String render(String file, Locale locale, Map<String, Object> model) {
    Context context = new Context(locale, model);
    // A page replaces its root with the layout's, which leaves no place for the doctype in either.
    return file.endsWith(".txt")
        ? engine.process(new TemplateSpec(file, TemplateMode.TEXT), context)
        : "<!doctype html>\n" + engine.process(file, context);
  }

  private static final class ByName extends StringTemplateResolver {
    private final Map<String, String> sources;

    ByName(Map<String, String> sources) {
      this.sources = sources;
      setCacheable(true);
    }

    @Override
    protected ITemplateResource computeTemplateResource(
        IEngineConfiguration configuration,
        String owner,
        String name,
        Map<String, Object> options) {
      return new StringTemplateResource(
          requireNonNull(
              sources.get(name.contains(".") ? name : name + ".html"),
              "There is no template " + name));
    }
  }

  private static final class Translated extends AbstractMessageResolver {
    private final Texts texts;

    Translated(Texts texts) {
      this.texts = texts;
    }

    @Override
    public @Nullable String resolveMessage(
        ITemplateContext context, Class<?> origin, String key, Object @Nullable [] arguments) {
      return texts
          .find(context.getLocale(), key, requireNonNullElse(arguments, new Object[0]))
          .orElse(null);
    }

    @Override
    public String createAbsentMessageRepresentation(
        ITemplateContext context, Class<?> origin, String key, Object @Nullable [] arguments) {
      return "??" + key + "??";
    }
  }
}
