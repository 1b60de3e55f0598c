package dev.lintel.ui.console;

import dev.lintel.base.web.PageConfiguration;
import dev.lintel.base.web.Routes;
import java.io.IOException;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.MethodParameter;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;

/**
 * Puts {@link ConsoleAccess} before the console's pages, each of which takes a {@link
 * ConsoleRequest} and returns a {@link View}.
 */
@Configuration(proxyBeanMethods = false)
final class ConsoleConfiguration extends PageConfiguration<ConsoleRequest> {
  private final ConsoleAccess access;
  private final ConsoleLayout layout;

  ConsoleConfiguration(ConsoleAccess access, ConsoleLayout layout) {
    super(ConsoleRequest.class);
    this.access = access;
    this.layout = layout;
  }

  @Override
  public void addInterceptors(InterceptorRegistry registry) {
    registry
        .addInterceptor(access)
        .addPathPatterns(Routes.ADMIN + "/**")
        .excludePathPatterns(FirstRun.ROUTE)
        .order(1);
  }

  @Override
  public boolean supportsReturnType(MethodParameter type) {
    return type.getParameterType() == View.class;
  }

  @Override
  protected void send(ConsoleRequest console, Object view) throws IOException {
    layout.send(console, (View) view);
  }
}
