package dev.lintel.authn.steps;

import dev.lintel.directory.apis.Api;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The APIs that a sign-in is for, as the pages that ask for consent show them. */
public record RequestedApis(List<Api> all) {
  /** Null if none of them describes the scope. */
  public @Nullable String describe(String scope) {
    return all.stream()
        .flatMap(api -> api.scopes().stream())
        .filter(each -> each.name().equals(scope))
        .map(Api.Scope::description)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }
}
