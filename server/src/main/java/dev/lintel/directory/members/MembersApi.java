package dev.lintel.directory.members;

import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Batch;
import dev.lintel.base.api.Bodies;
import dev.lintel.base.api.Body;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.Large;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.Patch;
import dev.lintel.base.api.Query;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.users.Names;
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

/** A tenant's members in the API. Nothing here touches an account. */
@RestController
@RequestMapping(Routes.API)
final class MembersApi {
  private static final String MEMBERS = "/tenants/{t}/members";

  record NewMember(Optional<UUID> id, Optional<String> email, MemberAccess access) {
    static NewMember read(Fields fields) {
      if (fields.has("user_id") == fields.has("email")) {
        fields.reject("user_id", "or email is needed, and not both");
      }
      return new NewMember(
          fields.optional("user_id", Formats.ID),
          fields.optional("email", Names::storedEmail),
          MemberAccess.read(fields));
    }
  }

  record Change(MemberAccess access, Optional<String> status) {
    static Change read(Fields fields) {
      return new Change(MemberAccess.read(fields), fields.optional("status", Member.STATUS));
    }
  }

  private final Members members;
  private final MemberChanges changes;
  private final MemberLists memberLists;
  private final OwnMemberships ownMemberships;

  MembersApi(
      Members members,
      MemberChanges changes,
      MemberLists memberLists,
      OwnMemberships ownMemberships) {
    this.members = members;
    this.changes = changes;
    this.memberLists = memberLists;
    this.ownMemberships = ownMemberships;
  }

  @GetMapping(MEMBERS)
  @Allowed(Who.TENANT_STAFF)
  Listing<Member> list(Authority in, Query<MemberLists.Filter> query, Paging paging) {
    return memberLists.page(in.tenantId(), query.read(), paging);
  }

  @GetMapping("/tenants/{t}/inherited-members")
  @Allowed(Who.TENANT_STAFF)
  Listing<MemberLists.InheritingMember> inherited(Authority in, Paging paging) {
    return memberLists.inheritingMembers(in.tenantId(), paging);
  }

  @PostMapping(MEMBERS)
  @Allowed(Who.TENANT_ADMIN)
  ResponseEntity<Member> add(Authority in, Body<NewMember> body) {
    in.requirePlatform("add people directly; invite them instead");
    NewMember request = body.read();
    return Answers.created(changes.add(in, request.id(), request.email(), request.access()));
  }

  @PostMapping(MEMBERS + "/batch")
  @Allowed(Who.TENANT_ADMIN)
  Batch addAll(Authority in, @Large Bodies<NewMember> body) {
    in.requirePlatform("add people directly; invite them instead");
    return Batch.of(body.items(), item -> add(in, item));
  }

  @GetMapping(MEMBERS + "/{id}")
  @Allowed(Who.TENANT_STAFF)
  Member read(Authority in, @PathVariable String id) {
    return members.find(in.tenantId(), userId(id)).orElseThrow(() -> Problem.notFound("member"));
  }

  @PatchMapping(MEMBERS + "/{id}")
  @Allowed(Who.TENANT_ADMIN)
  Member change(Authority in, @PathVariable String id, Patch<Change> body) {
    return changes.change(
        in,
        userId(id),
        before -> {
          Change change = body.applyTo(before.access());
          return before.with(change.access()).with(change.status().orElse(before.status()));
        });
  }

  @DeleteMapping(MEMBERS + "/{id}")
  @Allowed(Who.TENANT_ADMIN)
  ResponseEntity<Void> cancel(Authority in, @PathVariable String id) {
    members.change(in, userId(id), member -> member.with(Member.CANCELLED));
    return Answers.done();
  }

  @DeleteMapping("/me/tenants/{tenant}")
  @Allowed(Who.SELF)
  ResponseEntity<Void> leave(Caller caller, @PathVariable String tenant) {
    UUID userId = caller.self().userId();
    ownMemberships.leave(
        userId,
        ownMemberships
            .joined(userId, tenant, caller.self().confinement())
            .orElseThrow(() -> Problem.notFound("membership")));
    return Answers.done();
  }

  private static UUID userId(String text) {
    return Formats.id(text).orElseThrow(() -> Problem.notFound("member"));
  }
}
