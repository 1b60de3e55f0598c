package dev.lintel.ui.selfservice;

import dev.lintel.base.api.Confinement;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.users.Directory;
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
