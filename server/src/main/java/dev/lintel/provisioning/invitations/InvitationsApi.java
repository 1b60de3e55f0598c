package dev.lintel.provisioning.invitations;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Batch;
import dev.lintel.base.api.Bodies;
import dev.lintel.base.api.Body;
import dev.lintel.base.api.Large;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.Query;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.members.MemberLabel;
import dev.lintel.directory.users.Names;
import dev.lintel.provisioning.invitations.InvitationLists.View;
import java.util.Optional;
import java.util.UUID;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** Invitations in the API. */
@RestController
@RequestMapping(Routes.API + "/tenants/{t}/invitations")
final class InvitationsApi {
  /** {@code remaining} counts those who still have none. */
  record Round(@JsonUnwrapped Batch batch, int remaining) {}

  private final Invitations invitations;
  private final InvitationLists lists;
  private final VoidInvitations voided;

  InvitationsApi(Invitations invitations, InvitationLists lists, VoidInvitations voided) {
    this.invitations = invitations;
    this.lists = lists;
    this.voided = voided;
  }

  @GetMapping
  @Allowed(Who.TENANT_STAFF)
  Listing<View> list(Authority in, Query<InvitationLists.Filter> query, Paging paging) {
    voided.revokeSome(in.tenantId());
    return lists.page(in.tenantId(), query.read(), paging);
  }

  /** 200, and no second mail, if the same one is open already. */
  @PostMapping
  @Allowed(Who.TENANT_ADMIN)
  ResponseEntity<View> invite(Authority in, Body<Invitations.Request> body) {
    return invite(in, body.read());
  }

  @PostMapping("/batch")
  @Allowed(Who.TENANT_ADMIN)
  Batch inviteAll(Authority in, @Large Bodies<Invitations.Request> body) {
    return Batch.of(body.items(), item -> invite(in, item));
  }

  /** Invites the next 500 pending members who were imported and have not been sent one. */
  @PostMapping("/imported")
  @Allowed(Who.TENANT_ADMIN)
  Round inviteImported(Authority in, Body<InvitationMail.Options> body) {
    InvitationMail.Options options = body.read();
    voided.revokeAll(in.tenantId());
    Batch batch =
        Batch.of(
            lists.uninvited(in, Batch.MAX_ITEMS),
            email ->
                invite(
                    in,
                    new Invitations.Request(
                        new MemberLabel(email, null, null),
                        Optional.empty(),
                        Optional.empty(),
                        options)));
    return new Round(batch, lists.countUninvited(in));
  }

  @GetMapping("/{id}")
  @Allowed(Who.TENANT_STAFF)
  View read(Authority in, @PathVariable String id) {
    voided.revokeSome(in.tenantId());
    return lists.view(in.tenantId(), id(id));
  }

  @PatchMapping("/{id}")
  @Allowed(Who.TENANT_ADMIN)
  View correct(Authority in, @PathVariable String id, Body<String> body) {
    return lists.view(in.tenantId(), invitations.correct(in, id(id), body.read()).id());
  }

  @DeleteMapping("/{id}")
  @Allowed(Who.TENANT_ADMIN)
  ResponseEntity<Void> revoke(Authority in, @PathVariable String id) {
    invitations.revoke(in, id(id));
    return Answers.done();
  }

  @PostMapping("/{id}/resend")
  @Allowed(Who.TENANT_ADMIN)
  View resend(Authority in, @PathVariable String id) {
    return lists.view(in.tenantId(), invitations.resend(in, id(id)).id());
  }

  @PostMapping("/{id}/reset")
  @Allowed(Who.TENANT_ADMIN)
  View reset(Authority in, @PathVariable String id) {
    return lists.view(in.tenantId(), invitations.reset(in, id(id)).id());
  }

  private ResponseEntity<View> invite(Authority in, Invitations.Request request) {
    Invitations.Outcome outcome = invitations.invite(in, request);
    return ResponseEntity.status(outcome.sent() ? 201 : 200)
        .body(lists.view(in.tenantId(), outcome.invitation().id()));
  }

  private static UUID id(String text) {
    return Formats.id(text).orElseThrow(() -> Problem.notFound("invitation"));
  }

  static String readAddress(Fields fields) {
    return fields.required("email", Names::email);
  }
}
