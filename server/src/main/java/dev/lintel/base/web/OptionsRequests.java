package dev.lintel.base.web;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.springframework.http.HttpHeaders;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.support.InvocableHandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.mvc.method.RequestMappingInfoHandlerMapping;

/** Sends Spring's own answer to OPTIONS, which has no access rule and would be refused for that. */
final class OptionsRequests implements HandlerInterceptor {
  @Override
  public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler)
      throws Exception {
    if (request.getMethod().equals("OPTIONS")
        && handler instanceof HandlerMethod method
        && method.getBeanType().getEnclosingClass() == RequestMappingInfoHandlerMapping.class
        && new InvocableHandlerMethod(method).invokeForRequest(new ServletWebRequest(request), null)
            instanceof HttpHeaders headers) {
      response.setHeader("Allow", headers.getFirst("Allow"));
      response.setStatus(HttpServletResponse.SC_NO_CONTENT);
      return false;
    }
    return true;
  }
}
