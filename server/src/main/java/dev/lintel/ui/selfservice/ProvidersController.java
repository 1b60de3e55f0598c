package dev.lintel.ui.selfservice;

import dev.lintel.authn.flow.AccountGate;
import dev.lintel.authn.flow.AccountGate.Needs;
import dev.lintel.authn.methods.LinkMoves;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.web.Page;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Texts;
import dev.lintel.directory.users.Identities;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.Providers;
import dev.lintel.ui.selfservice.AccountPageSupport.Call;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;

/** Linking and unlinking providers. It needs a fresh sign-in. */
@Controller
final class ProvidersController {
  private static final String ROUTE = "/providers";

  /** A link, with the name of its provider. */
  public record Linked(Identities.Link link, String name) {}

  private final AccountPageSupport pages;
  private final AccountGate gate;
  private final Overview overview;
  private final Identities identities;
  private final Providers providers;
  private final WaysIn waysIn;
  private final Texts texts;
  private final LinkMoves moves;
  private final SessionGuard signedIn;

  ProvidersController(
      AccountPageSupport pages,
      AccountGate gate,
      Overview overview,
      Identities identities,
      Providers providers,
      WaysIn waysIn,
      Texts texts,
      LinkMoves moves,
      SessionGuard signedIn) {
    this.pages = pages;
    this.gate = gate;
    this.overview = overview;
    this.identities = identities;
    this.providers = providers;
    this.waysIn = waysIn;
    this.texts = texts;
    this.moves = moves;
    this.signedIn = signedIn;
  }

  @GetMapping(Routes.ACCOUNT + ROUTE)
  @AccountRoute(needs = Needs.FRESH_SIGN_IN, returnTo = ROUTE)
  Optional<Page> show(Call call) {
    String setback = "provider_" + call.field("failed");
    return Optional.of(
        page(call)
            .with(
                "move", moves.open(call.request(), call.field("move"), call.userId()).orElse(null))
            .with("moveTicket", call.field("move"))
            .with(
                "setback",
                texts.find(Locale.ENGLISH, "setback." + setback).isPresent() ? setback : null));
  }

  /**
   * The button is named {@code provider} to link one, {@code unlink} with a link's id, or {@code
   * move} to take a link from another account.
   */
  @PostMapping(Routes.ACCOUNT + ROUTE)
  @AccountRoute(needs = Needs.FRESH_SIGN_IN, returnTo = ROUTE)
  Optional<Page> change(Call call) throws IOException {
    Optional<Provider> chosen =
        overview.linkable(call.userId()).stream()
            .filter(provider -> provider.key().equals(call.field("provider")))
            .findFirst();
    try {
      if (chosen.isPresent()) {
        gate.link(
            call.request(),
            call.response(),
            call.login(),
            chosen.get(),
            Routes.ACCOUNT + "?done=saved");
        return Optional.empty();
      }
      if (!call.field("move").isEmpty()) {
        LinkMoves.Move move =
            moves
                .open(call.request(), call.field("move"), call.userId())
                .orElseThrow(
                    () ->
                        Problem.conflict("provider_taken", "The offer to move the link is over."));
        signedIn.change(
            call.userId(),
            call.sessionId(),
            () -> {
              moves.apply(move);
              return true;
            });
        return pages.done(call, "saved");
      }
      Formats.id(call.field("unlink"))
          .ifPresent(
              id ->
                  waysIn.remove(
                      call.userId(),
                      call.sessionId(),
                      () ->
                          identities.unlink(
                              call.userId(), id, Actor.user(call.userId()), call.sessionId())));
      return pages.done(call, "saved");
    } catch (Problem refusal) {
      return AccountPageSupport.refused(
          page(call),
          refusal.code().equals("last_owner")
              ? Problem.conflict("move_last_owner", refusal.detail())
              : refusal);
    }
  }

  private Page page(Call call) {
    return Page.of("account-providers")
        .with("providers", overview.linkable(call.userId()))
        .with(
            "linked",
            identities.of(call.userId()).stream()
                .map(
                    link ->
                        new Linked(
                            link,
                            providers
                                .find(link.provider())
                                .map(Provider::name)
                                .orElse(link.provider())))
                .toList());
  }
}
