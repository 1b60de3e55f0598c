package dev.lintel.account;

import dev.lintel.accounts.Directory;
import dev.lintel.api.Listing;
import dev.lintel.api.Paging;
import dev.lintel.platform.Allowed;
import dev.lintel.platform.Confinement;
import dev.lintel.platform.Who;
import dev.lintel.web.Routes;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** What the platform's staff may know of how a person signs in, and where. */
@RestController
@RequestMapping(Routes.API + "/users/{id}")
final class SupportApi {
  private final Directory directory;
  private final Overview overview;

  SupportApi(Directory directory, Overview overview) {
    this.directory = directory;
    this.overview = overview;
  }

  @GetMapping("/credentials")
  @Allowed(Who.PLATFORM_STAFF)
  Overview.Credentials credentials(@PathVariable String id) {
    return overview.credentials(directory.named(id).id());
  }

  @GetMapping("/apps")
  @Allowed(Who.PLATFORM_STAFF)
  Listing<Overview.App> apps(@PathVariable String id, Paging paging) {
    return paging.sorted(
        overview.apps(directory.named(id).id(), Confinement.NONE).stream(), Overview.App::clientId);
  }
}
