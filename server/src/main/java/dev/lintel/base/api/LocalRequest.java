package dev.lintel.base.api;

import dev.lintel.base.web.Errors;
import dev.lintel.base.web.Routes;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.IOException;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A {@link LocalApi.Call} as a request. Its parameters, headers, attributes and body are its own.
 */
final class LocalRequest extends HttpServletRequestWrapper {
  private final Map<String, Object> attributes = new HashMap<>();
  private final LocalApi.Call call;

  LocalRequest(HttpServletRequest during, LocalApi.Call call) {
    super(during);
    this.call = call;
    attributes.put(Errors.THROWN, true);
  }

  Caller caller() {
    return call.caller();
  }

  @Override
  public String getMethod() {
    return call.method();
  }

  @Override
  public String getRequestURI() {
    return Routes.API + call.route();
  }

  @Override
  public String getServletPath() {
    return getRequestURI();
  }

  @Override
  public Map<String, String[]> getParameterMap() {
    return call.query().entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, each -> new String[] {each.getValue()}));
  }

  @Override
  public @Nullable String getParameter(String name) {
    return call.query().get(name);
  }

  @Override
  public String @Nullable [] getParameterValues(String name) {
    return getParameterMap().get(name);
  }

  @Override
  public @Nullable String getHeader(String name) {
    return null;
  }

  @Override
  public Enumeration<String> getHeaders(String name) {
    return Collections.emptyEnumeration();
  }

  @Override
  public Enumeration<String> getHeaderNames() {
    return Collections.emptyEnumeration();
  }

  @Override
  public String getContentType() {
    return call.contentType();
  }

  @Override
  public int getContentLength() {
    return -1;
  }

  @Override
  public long getContentLengthLong() {
    return -1;
  }

  @Override
  public @Nullable Object getAttribute(String name) {
    return attributes.get(name);
  }

  @Override
  public Enumeration<String> getAttributeNames() {
    return Collections.enumeration(List.copyOf(attributes.keySet()));
  }

  @Override
  public void setAttribute(String name, @Nullable Object value) {
    attributes.compute(name, (key, old) -> value);
  }

  @Override
  public void removeAttribute(String name) {
    attributes.remove(name);
  }

  @Override
  public ServletInputStream getInputStream() {
    return new ServletInputStream() {
      @Override
      public int read() throws IOException {
        return call.body().read();
      }

      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        return call.body().read(buffer, offset, length);
      }

      @Override
      public boolean isFinished() {
        return false;
      }

      @Override
      public boolean isReady() {
        return true;
      }

      @Override
      public void setReadListener(ReadListener listener) {
        throw new IllegalStateException("It is read by blocking");
      }
    };
  }
}
