package dev.lintel.base.openapi;

import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.FreeData;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Pages;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Serves the API's description to programs and to people. It is built when first asked for. */
@RestController
final class DescriptionApi {
  private final SingletonSupplier<FreeData> document;
  private final SingletonSupplier<Reference> reference =
      SingletonSupplier.of(() -> Reference.of(openApi().tree()));
  private final Pages pages;

  DescriptionApi(BeanFactory beans, Issuer issuer, Pages pages) {
    this.pages = pages;
    document =
        SingletonSupplier.of(
            () ->
                new FreeData(
                    new Description(
                            beans, new Wording("operations.yaml"), new Wording("schemas.yaml"))
                        .build(issuer.resolve(""))
                        .toString()));
  }

  @GetMapping(Routes.API + "/openapi.json")
  @Allowed(Who.ANYONE)
  FreeData openApi() {
    return document.obtain();
  }

  @GetMapping(Routes.API + "/reference")
  @Allowed(Who.ANYONE)
  void reference(HttpServletRequest request, HttpServletResponse response) throws IOException {
    pages.show(request, response, Page.of("api-reference").with("api", reference.obtain()));
  }
}
