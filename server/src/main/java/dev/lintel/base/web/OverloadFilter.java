package dev.lintel.base.web;

import dev.lintel.base.input.Problem;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.coyote.AbstractProtocol;
import org.apache.tomcat.util.threads.ThreadPoolExecutor;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;

/** Turns requests away at once when more are waiting than the node could answer in good time. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 25)
final class OverloadFilter extends HttpFilter {
  private static final int MOST_WAITING = 512;

  /** A node that fails its probes would be taken out, and the others would get its load. */
  private static final Set<String> ALWAYS = Set.of("/healthz", "/readyz", Routes.KEY_SET);

  private final List<AbstractProtocol<?>> ports = new CopyOnWriteArrayList<>();

  /** A connection can hold 100 KB of buffers, so the heap sets how many there may be. */
  void watch(AbstractProtocol<?> port) {
    port.setMaxConnections((int) Math.min(20_000, Runtime.getRuntime().maxMemory() / (160 * 1024)));
    port.setAcceptCount(2048);
    ports.add(port);
  }

  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    for (AbstractProtocol<?> port : ports) {
      // Or idle connections could keep all new ones waiting.
      if (port.getConnectionCount() > port.getMaxConnections() * 3L / 4) {
        response.setHeader("Connection", "close");
      }
      if (port.getExecutor() instanceof ThreadPoolExecutor threads
          && threads.getQueue().size() > MOST_WAITING
          && !ALWAYS.contains(request.getRequestURI())) {
        throw Problem.unavailable("The server has too much to do. Try again shortly.");
      }
    }
    chain.doFilter(request, response);
  }
}
