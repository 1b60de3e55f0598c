package dev.lintel.base.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Json;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Comparator;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.constructor.SafeConstructor;
import tools.jackson.databind.node.ObjectNode;

/**
 * The OpenAPI description. It is written by hand, and tests hold it to the routes and their
 * answers.
 */
@RestController
final class Description {
  private final Issuer issuer;
  private final SingletonSupplier<byte[]> document = SingletonSupplier.of(this::load);

  Description(Issuer issuer) {
    this.issuer = issuer;
  }

  @GetMapping(Routes.API + "/openapi.json")
  @Allowed(Who.ANYONE)
  ResponseEntity<byte[]> openApi() {
    return ResponseEntity.ok().contentType(MediaType.APPLICATION_JSON).body(document.obtain());
  }

  private byte[] load() {
    try {
      ObjectNode whole = read(new ClassPathResource("lintel/openapi.yaml"));
      Resource[] features =
          new PathMatchingResourcePatternResolver().getResources("classpath:lintel/openapi/*.yaml");
      Arrays.sort(features, Comparator.comparing(Resource::getDescription));
      for (Resource feature : features) {
        ObjectNode part = read(feature);
        whole.withObject("/paths").setAll(part.withObject("/paths"));
        whole.withObject("/components/schemas").setAll(part.withObject("/schemas"));
      }
      return Json.MAPPER.writeValueAsBytes(whole);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private ObjectNode read(Resource file) throws IOException {
    return Json.tree(
        new Yaml(new SafeConstructor(new LoaderOptions()))
            .load(file.getContentAsString(UTF_8).replace("${BASE}", issuer.resolve(""))));
  }
}
