package dev.lintel.provisioning.imports;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.Query;
import dev.lintel.base.api.Spreadsheet;
import dev.lintel.base.api.Uploads;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.members.Member;
import dev.lintel.directory.members.MemberLists;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** CSV in and out. */
@RestController
@RequestMapping(Routes.API + "/tenants/{t}")
final class ImportsApi {
  private static final int ERRORS_SHOWN = 100;

  /** With the first of the rows that failed. */
  record Report(@JsonUnwrapped Import job, List<Outcome> errors) {}

  record Options(Optional<Boolean> dryRun) {
    static Options read(Fields fields) {
      return new Options(fields.optional("dry_run", Formats.FLAG));
    }
  }

  record RowFilter(Optional<String> result) {
    static RowFilter read(Fields fields) {
      return new RowFilter(fields.optional("result", Formats.oneOf(Outcome.RESULTS)));
    }
  }

  private final Imports imports;
  private final Uploads uploads;
  private final MemberLists memberLists;

  private final Audit audit;
  private final Issuer issuer;

  ImportsApi(
      Imports imports, Uploads uploads, MemberLists memberLists, Audit audit, Issuer issuer) {

    this.imports = imports;
    this.uploads = uploads;
    this.memberLists = memberLists;

    this.audit = audit;
    this.issuer = issuer;
  }

  @PostMapping("/imports")
  @Allowed(Who.TENANT_ADMIN)
  ResponseEntity<Report> start(Authority in, Query<Options> query, HttpServletRequest request) {
    Optional<Charset> declared = charset(request);
    // "?dry_run" alone counts as absent elsewhere, and must not start a real import.
    boolean dryRun = query.read().dryRun().orElse(request.getParameter("dry_run") != null);
    Import job =
        uploads.process(
            in,
            request,
            PeopleFile.MAX_BYTES,
            bytes -> imports.accept(in, new PeopleFile(bytes, declared), dryRun));
    return ResponseEntity.accepted()
        .header(
            "Location",
            issuer.resolve(Routes.API + "/tenants/" + in.tenantId() + "/imports/" + job.id()))
        .body(new Report(job, List.of()));
  }

  @PostMapping("/imports/{id}/confirmation")
  @Allowed(Who.TENANT_ADMIN)
  ResponseEntity<Report> confirm(Authority in, @PathVariable String id) {
    return ResponseEntity.accepted().body(new Report(imports.confirm(in, id), List.of()));
  }

  @GetMapping("/imports")
  @Allowed(Who.TENANT_STAFF)
  Listing<Import> list(Authority in, Paging paging) {
    return paging.page(
        imports.list(in.tenantId(), paging.afterId(), paging.rowsNeeded()).stream(), Import::id);
  }

  @GetMapping("/imports/{id}")
  @Allowed(Who.TENANT_STAFF)
  Report read(Authority in, @PathVariable String id) {
    Import job = imports.get(in.tenantId(), id);
    int failed = Math.min(ERRORS_SHOWN, job.counts().getOrDefault(Outcome.FAILED, 0));
    return new Report(job, imports.outcomes(job, Optional.of(Outcome.FAILED), 0, failed));
  }

  /** Only the platform's staff learn who had an account. */
  @GetMapping("/imports/{id}/rows")
  @Allowed(Who.TENANT_STAFF)
  Listing<Outcome> rows(
      Authority in, Caller caller, @PathVariable String id, Query<RowFilter> query, Paging paging) {
    Optional<String> result = query.read().result();
    List<Outcome> rest =
        imports.outcomes(
            imports.get(in.tenantId(), id),
            result,
            paging.after(Integer::parseInt).orElse(0),
            paging.rowsNeeded());
    return paging.page(
        rest.stream()
            .map(outcome -> caller.platformRole() == null ? outcome.withAccount(null) : outcome),
        Outcome::row);
  }

  @GetMapping("/members.csv")
  @Allowed(Who.TENANT_STAFF)
  void export(Authority in, HttpServletResponse response) throws IOException {
    audit.recordAlone(
        Event.of("members.exported", in.actor(), "tenant", in.tenantId()).in(in.tenantId()));
    Spreadsheet sheet =
        new Spreadsheet(
            response,
            "members.csv",
            List.of("email", "given_name", "family_name", "roles", "status", "user_id"));
    for (Iterator<Member> members = memberLists.all(in.tenantId()).iterator();
        members.hasNext(); ) {
      Member member = members.next();
      sheet.add(
          Stream.of(
              member.label().email(),
              member.label().givenName(),
              member.label().familyName(),
              String.join(" ", member.access().roles()),
              member.status(),
              member.userId().toString()));
    }
    sheet.finish();
  }

  /** Browsers on Windows call a CSV file application/vnd.ms-excel. */
  private static Optional<Charset> charset(HttpServletRequest request) {
    Problem unsupported =
        new Problem(
            415,
            "unsupported_media_type",
            "Send the file itself as the body, as text/csv in a known charset.");
    try {
      MediaType type = MediaType.parseMediaType(requireNonNullElse(request.getContentType(), ""));
      if (!type.getType().equals("text")
          && !List.of("csv", "vnd.ms-excel", "octet-stream").contains(type.getSubtype())) {
        throw unsupported;
      }
      // Whoever says Latin-1 or ASCII means its superset, as on the web.
      return Optional.ofNullable(type.getCharset())
          .map(
              charset ->
                  charset.name().matches("ISO-8859-1|US-ASCII") ? Encoding.WINDOWS : charset);
    } catch (InvalidMediaTypeException e) {
      throw unsupported;
    }
  }
}
