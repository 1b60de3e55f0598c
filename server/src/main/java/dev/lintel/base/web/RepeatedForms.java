package dev.lintel.base.web;

import dev.lintel.base.input.Json;
import dev.lintel.keys.Digester;
import dev.lintel.keys.Randoms;
import dev.lintel.keys.RootKey;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.dao.DataAccessException;
import org.springframework.stereotype.Component;
import org.springframework.web.util.ContentCachingResponseWrapper;

/**
 * Makes a form that is sent twice act once, and gives both requests the same answer. After a double
 * click a browser drops the first answer, with any cookie in it, and shows the second.
 *
 * <p>A request is a repeat if it has the same address and fields as an earlier one, and the cookies
 * that the browser had either before that one's answer or after it. So nobody else gets the answer,
 * and nor does this browser once it has signed out.
 */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 40)
public final class RepeatedForms extends HttpFilter {
  private static final Logger LOG = LoggerFactory.getLogger(RepeatedForms.class);
  private static final String RETRY = "form may be tried again";
  private static final int MAX_ANSWER_BYTES = 1 << 20;

  /** The form that this request is the first to bring. */
  private record First(String form, String key) {}

  private final FormAnswers answers;
  private final Cookies cookies;
  private final SealedForms forms;
  private final Digester digests;

  RepeatedForms(FormAnswers answers, Cookies cookies, SealedForms forms, RootKey root) {
    this.answers = answers;
    this.cookies = cookies;
    this.forms = forms;
    this.digests = root.digester("repeated forms");
  }

  /**
   * For a refusal, which may not hold a moment later: once the browser has received this answer,
   * the same form is a new try. An answer with an error status needs no such call.
   */
  public static void allowRetry(HttpServletRequest request) {
    request.setAttribute(RETRY, true);
  }

  /**
   * Answers the request if it is a repeat. Whoever reads a multipart form calls this with its
   * fields.
   */
  public boolean answerIfRepeated(
      HttpServletRequest request, HttpServletResponse response, Map<String, List<String>> fields)
      throws IOException {
    String form = Json.write(List.of(request.getRequestURI(), new TreeMap<>(fields)));
    String key = key(form, cookies.identifying(request));
    FormAnswers.Answer answer = answers.awaitOrClaim(key).orElse(null);
    if (answer == null) {
      request.setAttribute(First.class.getName(), new First(form, key));
      return false;
    }
    response.setStatus(answer.status());
    answer
        .headers()
        .forEach((name, values) -> values.forEach(value -> response.addHeader(name, value)));
    response.setContentType(answer.contentType());
    response.getOutputStream().write(answer.body());
    return true;
  }

  @Override
  protected void doFilter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    if (!request.getMethod().equals("POST")
        || !Routes.takesOwnForms(request.getRequestURI())
        || !forms.knowsBrowser(request)) {
      chain.doFilter(request, response);
      return;
    }
    if (!RequestGuard.isMultipart(request)
        && answerIfRepeated(request, response, Parameters.asSent(request))) {
      return;
    }
    // Held back until it is stored, since the browser may repeat the form as soon as it has the
    // answer.
    var held = new ContentCachingResponseWrapper(response);
    Set<String> general = Set.copyOf(response.getHeaderNames());
    boolean answered = false;
    try {
      chain.doFilter(request, held);
      // An upload may have failed only because the second click broke it off.
      answered =
          held.getStatus() < (RequestGuard.isMultipart(request) ? 400 : 500)
              && held.getContentSize() <= MAX_ANSWER_BYTES;
    } finally {
      if (request.getAttribute(First.class.getName()) instanceof First first) {
        settle(first, request, answered ? held : null, general);
      }
    }
    held.copyBodyToResponse();
  }

  /** Sends the answer even if it cannot be stored, since the form has already acted. */
  private void settle(
      First first,
      HttpServletRequest request,
      @Nullable ContentCachingResponseWrapper held,
      Set<String> general) {
    try {
      if (held == null) {
        answers.release(first.key());
        return;
      }
      boolean retry = held.getStatus() >= 400 || request.getAttribute(RETRY) != null;
      if (retry) {
        cookies.writeForNow(held, "attempt", Randoms.token());
      }
      Map<String, List<String>> headers = new TreeMap<>();
      held.getHeaderNames().stream()
          .filter(name -> !general.contains(name) && !name.matches("(?i)Content-(Type|Length)"))
          .forEach(name -> headers.put(name, List.copyOf(held.getHeaders(name))));
      answers.store(
          first.key(),
          retry ? null : key(first.form(), cookies.identifyingAfter(request, held)),
          new FormAnswers.Answer(
              held.getStatus(), headers, held.getContentType(), held.getContentAsByteArray()));
    } catch (DataAccessException e) {
      LOG.warn("The answer to a form was not kept: {}", e.getClass().getSimpleName());
    }
  }

  private String key(String form, SortedMap<String, String> browser) {
    return digests.text(form + Json.write(browser));
  }
}
