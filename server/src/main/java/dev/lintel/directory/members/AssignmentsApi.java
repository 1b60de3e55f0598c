package dev.lintel.directory.members;

import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Batch;
import dev.lintel.base.api.Bodies;
import dev.lintel.base.api.Body;
import dev.lintel.base.api.Large;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.Query;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** Assignments in the API. */
@RestController
@RequestMapping(Routes.API + "/tenants/{t}/assignments")
final class AssignmentsApi {
  private final Assignments assignments;

  AssignmentsApi(Assignments assignments) {
    this.assignments = assignments;
  }

  @GetMapping
  @Allowed(Who.TENANT_STAFF)
  Listing<Assignment> list(Authority in, Query<Assignments.Filter> query, Paging paging) {
    return assignments.page(in.tenantId(), query.read(), paging);
  }

  /** 200 if the member has the very same one already. */
  @PostMapping
  @Allowed(Who.TENANT_ADMIN)
  ResponseEntity<Assignment> create(Authority in, Body<Assignment> body) {
    Assignment wanted = body.read();
    Assignment held = assignments.add(in, wanted);
    return held.id().equals(wanted.id()) ? Answers.created(held) : ResponseEntity.ok(held);
  }

  @PostMapping("/batch")
  @Allowed(Who.TENANT_ADMIN)
  Batch createAll(Authority in, @Large Bodies<Assignment> body) {
    return Batch.of(body.items(), item -> create(in, item));
  }

  @DeleteMapping("/{id}")
  @Allowed(Who.TENANT_ADMIN)
  ResponseEntity<Void> delete(Authority in, @PathVariable String id) {
    assignments.delete(in, Formats.id(id).orElseThrow(() -> Problem.notFound("assignment")));
    return Answers.done();
  }
}
