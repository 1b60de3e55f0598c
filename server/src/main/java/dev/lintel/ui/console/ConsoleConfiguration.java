package dev.lintel.ui.console;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.web.Routes;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.MethodParameter;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.HandlerMethodReturnValueHandler;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/**
 * Puts the door before the console's pages, each of which takes a {@link ConsoleRequest} and
 * returns a {@link View}.
 */
@Configuration(proxyBeanMethods = false)
final class ConsoleConfiguration
    implements WebMvcConfigurer, HandlerMethodArgumentResolver, HandlerMethodReturnValueHandler {
  private final ConsoleAccess access;
  private final ConsoleLayout layout;

  ConsoleConfiguration(ConsoleAccess access, ConsoleLayout layout) {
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
  public void addArgumentResolvers(List<HandlerMethodArgumentResolver> resolvers) {
    resolvers.add(this);
  }

  @Override
  public void addReturnValueHandlers(List<HandlerMethodReturnValueHandler> handlers) {
    handlers.add(this);
  }

  @Override
  public boolean supportsParameter(MethodParameter parameter) {
    return parameter.getParameterType() == ConsoleRequest.class;
  }

  @Override
  public Object resolveArgument(
      MethodParameter parameter,
      @Nullable ModelAndViewContainer view,
      NativeWebRequest request,
      @Nullable WebDataBinderFactory binders) {
    return console(request);
  }

  @Override
  public boolean supportsReturnType(MethodParameter type) {
    return type.getParameterType() == View.class;
  }

  @Override
  public void handleReturnValue(
      @Nullable Object view,
      MethodParameter type,
      ModelAndViewContainer container,
      NativeWebRequest request)
      throws IOException {
    container.setRequestHandled(true);
    layout.send(console(request), (View) requireNonNull(view));
  }

  private static ConsoleRequest console(NativeWebRequest request) {
    return ConsoleRequest.of(requireNonNull(request.getNativeRequest(HttpServletRequest.class)))
        .orElseThrow();
  }
}
