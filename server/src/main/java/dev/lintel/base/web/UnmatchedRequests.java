package dev.lintel.base.web;

import dev.lintel.base.input.Problem;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.web.ErrorResponse;
import org.springframework.web.HttpRequestMethodNotSupportedException;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;

/** Gives Spring's own refusals (no such route, wrong method) the same form as all others. */
@ControllerAdvice
final class UnmatchedRequests {
  private final Errors errors;

  UnmatchedRequests(Errors errors) {
    this.errors = errors;
  }

  @ExceptionHandler({ServletException.class, RuntimeException.class})
  void answer(Exception failure, HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    if (failure instanceof HttpRequestMethodNotSupportedException refusal) {
      errors.send(
          request,
          response,
          Errors.wrongMethod(request, String.join(", ", refusal.getHeaders().getOrEmpty("Allow"))));
    } else if (failure instanceof ErrorResponse refusal
        && refusal.getStatusCode().is4xxClientError()) {
      refusal.getHeaders().toSingleValueMap().forEach(response::setHeader);
      int status = refusal.getStatusCode().value();
      String detail =
          status == 404
              ? "There is nothing at this address, "
                  + Parameters.quoted(request.getRequestURI())
                  + ". "
                  + (Routes.isApi(request.getRequestURI())
                      ? Routes.API + "/openapi.json"
                      : Routes.OPENID_METADATA)
                  + " lists the endpoints."
              : "The request is not in a form that this address takes.";
      errors.send(
          request,
          response,
          new Problem(status, status == 404 ? "not_found" : "invalid_request", detail));
    } else {
      errors.send(request, response, Problem.of(failure));
    }
  }
}
