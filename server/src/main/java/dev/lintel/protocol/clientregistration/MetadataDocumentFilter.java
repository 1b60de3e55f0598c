package dev.lintel.protocol.clientregistration;

import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import dev.lintel.directory.clients.Client;
import dev.lintel.protocol.token.ClientAuthentication;
import dev.lintel.protocol.token.ProtocolLog;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;

/** Where a sign-in starts, it looks at the client's metadata document before the endpoint runs. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 39)
final class MetadataDocumentFilter extends HttpFilter {
  private static final Set<String> STARTS =
      Set.of(Routes.AUTHORIZE, Routes.PUSH, Routes.DEVICE_AUTHORIZATION);

  private final MetadataDocuments documents;
  private final ProtocolLog log;

  MetadataDocumentFilter(MetadataDocuments documents, ProtocolLog log) {
    this.documents = documents;
    this.log = log;
  }

  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    String path = request.getRequestURI();
    boolean starts = STARTS.contains(path) && Set.of("GET", "POST").contains(request.getMethod());
    for (String clientId : starts ? addresses(request) : List.<String>of()) {
      try {
        documents.follow(clientId);
      } catch (Problem problem) {
        log.refused(clientId, path, problem, null);
        throw problem;
      }
    }
    chain.doFilter(request, response);
  }

  /** However the request names its client, or a stale copy could be used. */
  private static List<String> addresses(HttpServletRequest request) {
    Stream<String> ids = Parameters.several(request, "client_id").stream().limit(1);
    if (!request.getRequestURI().equals(Routes.AUTHORIZE)) {
      ids = Stream.concat(ids, ClientAuthentication.claimedIds(request).stream());
    }
    return ids.filter(id -> id.startsWith(Client.HTTPS)).distinct().toList();
  }
}
