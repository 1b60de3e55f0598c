package dev.lintel.trail.statistics;

import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Query;
import dev.lintel.base.api.RouteScope;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import java.util.Optional;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** The daily figures of the installation or a tenant, for all clients or one. */
@RestController
final class FiguresApi {
  record Question(int days, Optional<String> clientId) {
    static Question read(Fields fields) {
      return new Question(
          fields.optional("days", Formats.number(1, DailyCounts.DAYS_KEPT)).orElse(30),
          fields.optional("client_id", Formats.line(300)));
    }
  }

  private final Figures figures;

  FiguresApi(Figures figures) {
    this.figures = figures;
  }

  @GetMapping({Routes.API + "/figures", Routes.API + "/tenants/{t}/figures"})
  @Allowed(Who.STAFF)
  Listing<Figures.Day> list(RouteScope in, Query<Question> query) {
    Question question = query.read();
    return new Listing<>(figures.last(question.days(), in.tenantId(), question.clientId()), null);
  }
}
