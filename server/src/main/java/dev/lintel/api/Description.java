package dev.lintel.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.platform.Allowed;
import dev.lintel.platform.Issuer;
import dev.lintel.platform.Who;
import dev.lintel.web.Routes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;

/**
 * The OpenAPI description. It is written by hand, and tests hold it to the routes and their
 * answers.
 */
@RestController
final class Description {
  private final Issuer issuer;
  private final SingletonSupplier<Map<String, Object>> document = SingletonSupplier.of(this::load);

  Description(Issuer issuer) {
    this.issuer = issuer;
  }

  @GetMapping(Routes.API + "/openapi.json")
  @Allowed(Who.ANYONE)
  Map<String, Object> openApi() {
    return document.obtain();
  }

  private Map<String, Object> load() {
    try {
      String text = new ClassPathResource("lintel/openapi.yaml").getContentAsString(UTF_8);
      return new Yaml(new SafeConstructor(new LoaderOptions()))
          .load(text.replace("${BASE}", issuer.resolve("")));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
