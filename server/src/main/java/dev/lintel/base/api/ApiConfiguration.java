package dev.lintel.base.api;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.http.HttpServletRequest;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.MethodParameter;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Puts the access rules before every controller, and gives routes their caller, page and body. */
@Configuration(proxyBeanMethods = false)
final class ApiConfiguration implements WebMvcConfigurer {
  private final JsonBodies bodies = new JsonBodies();
  private final AccessRules rules;

  private final BeanFactory beans;

  ApiConfiguration(AccessRules rules, BeanFactory beans) {
    this.beans = beans;
    this.rules = rules;
  }

  @Override
  public void addInterceptors(InterceptorRegistry registry) {
    registry.addInterceptor(rules);
  }

  @Override
  public void addArgumentResolvers(List<HandlerMethodArgumentResolver> resolvers) {
    for (Class<?> type : List.of(Caller.class, Authority.class)) {
      resolvers.add(
          new FromRequest(
              type, (request, parameter) -> requireNonNull(request.getAttribute(type.getName()))));
    }
    resolvers.add(
        new FromRequest(
            RouteScope.class,
            (request, parameter) ->
                RouteScope.of(
                    (Caller) requireNonNull(request.getAttribute(Caller.class.getName())),
                    (Authority) request.getAttribute(Authority.class.getName()))));
    resolvers.add(new FromRequest(Paging.class, (request, parameter) -> Paging.of(request)));
    resolvers.add(
        new FromRequest(
            Query.class,
            (request, parameter) -> new Query<>(request, Readers.of(parameter, beans))));
    resolvers.add(body(JsonBody.class, (json, parameter) -> json));
    resolvers.add(
        body(Body.class, (json, parameter) -> new Body<>(json, Readers.of(parameter, beans))));
    resolvers.add(
        body(Patch.class, (json, parameter) -> new Patch<>(json, Readers.of(parameter, beans))));
    resolvers.add(
        body(Bodies.class, (json, parameter) -> new Bodies<>(json, Readers.of(parameter, beans))));
  }

  private FromRequest body(Class<?> type, BiFunction<JsonBody, MethodParameter, Object> wrapper) {
    return new FromRequest(
        type,
        (request, parameter) ->
            wrapper.apply(
                bodies.read(request, parameter.getParameterAnnotation(Large.class)), parameter));
  }

  private record FromRequest(
      Class<?> type, BiFunction<HttpServletRequest, MethodParameter, Object> reader)
      implements HandlerMethodArgumentResolver {
    @Override
    public boolean supportsParameter(MethodParameter parameter) {
      return parameter.getParameterType() == type;
    }

    @Override
    public Object resolveArgument(
        MethodParameter parameter,
        @Nullable ModelAndViewContainer view,
        NativeWebRequest request,
        @Nullable WebDataBinderFactory binders) {
      return reader.apply(
          requireNonNull(request.getNativeRequest(HttpServletRequest.class)), parameter);
    }
  }
}
