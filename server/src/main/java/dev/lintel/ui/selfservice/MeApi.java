package dev.lintel.ui.selfservice;

import dev.lintel.authn.sessions.SignedIn;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.JsonBody;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.Patch;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.clients.PathIds;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Details;
import java.util.Map;
import java.util.Optional;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** A person's own account, for an app that they have given {@code lintel:account}. */
@RestController
@RequestMapping(Routes.API + "/me")
final class MeApi {
  private final Accounts accounts;
  private final Overview overview;
  private final ProfileEdits edits;
  private final PersonalData data;
  private final SignedIn signedIn;
  private final FreshCallers fresh;

  MeApi(
      Accounts accounts,
      Overview overview,
      ProfileEdits edits,
      PersonalData data,
      SignedIn signedIn,
      FreshCallers fresh) {
    this.accounts = accounts;
    this.overview = overview;
    this.edits = edits;
    this.data = data;
    this.signedIn = signedIn;
    this.fresh = fresh;
  }

  @GetMapping
  @Allowed(Who.SELF)
  Overview.Me me(Caller caller) {
    return overview.me(account(caller), caller.self().confinement());
  }

  @PatchMapping
  @Allowed(Who.SELF)
  Overview.Me edit(Caller caller, Patch<ProfileEdits.Edit> body) {
    fresh.requireWholeAccount(caller);
    JsonBody patch = body.json().withNullsAs(edits.removals());
    edits.apply(caller.self().userId(), reader -> Optional.of(patch.read(reader)));
    return me(caller);
  }

  @DeleteMapping
  @Allowed(Who.SELF)
  ResponseEntity<Void> delete(Caller caller) {
    data.delete(fresh.wholeAccount(caller).id());
    return ResponseEntity.noContent().build();
  }

  @GetMapping("/export")
  @Allowed(Who.SELF)
  Map<String, Object> export(Caller caller) {
    return data.export(fresh.wholeAccount(caller), caller.scopes().contains(Scopes.INSURANCE));
  }

  @GetMapping("/devices")
  @Allowed(Who.SELF)
  Listing<SignedIn.Device> devices(Caller caller, Paging paging) {
    return paging.sorted(
        overview
            .devices(caller.self().userId(), caller.self().sessionId(), caller.self().confinement())
            .stream(),
        device -> device.id().toString());
  }

  @DeleteMapping("/devices/{id}")
  @Allowed(Who.SELF)
  ResponseEntity<Void> endDevice(Caller caller, @PathVariable String id) {
    return ended(
        overview.endDevice(
            caller.self().userId(), caller.self().sessionId(), caller.self().confinement(), id));
  }

  @GetMapping("/apps")
  @Allowed(Who.SELF)
  Listing<Overview.App> apps(Caller caller, Paging paging) {
    return paging.sorted(
        overview.apps(caller.self().userId(), caller.self().confinement()).stream(),
        Overview.App::clientId);
  }

  @DeleteMapping("/apps/{id}")
  @Allowed(Who.SELF)
  ResponseEntity<Void> endApp(Caller caller, @PathVariable String id) {
    return ended(
        signedIn.endApp(caller.self().userId(), PathIds.clientId(id), caller.self().confinement()));
  }

  private Account account(Caller caller) {
    return accounts.find(caller.self().userId()).orElseThrow();
  }

  private static ResponseEntity<Void> ended(boolean found) {
    if (!found) {
      throw new Problem(404, "not_found", "The person has no such device or app.");
    }
    return ResponseEntity.noContent().build();
  }

  /** {@link ProfileEdits} reads the same keys, over the stored details. */
  static ProfileEdits.Edit readEdit(Fields fields) {
    fields.postpone("attributes");
    return new ProfileEdits.Edit(Details.NONE.edited(fields), Map.of());
  }
}
