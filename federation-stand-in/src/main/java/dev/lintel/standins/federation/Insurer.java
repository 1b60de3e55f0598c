package dev.lintel.standins.federation;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;

/** One insurer's sectoral identity provider. Its counts include the requests it refused. */
public final class Insurer {
  private final Site site;
  private final IdTokens idTokens;
  private final RelyingParties relyingParties;
  private final AtomicInteger pushedRequests = new AtomicInteger();
  private final AtomicInteger tokenRequests = new AtomicInteger();
  private final AtomicInteger statementFetches = new AtomicInteger();
  private volatile Map<String, String> lastPushedRequest = Map.of();

  Insurer(Site site, Master master, Conditions conditions, Routes front, Routes back) {
    this.site = site;
    idTokens = new IdTokens(site, conditions);
    relyingParties = new RelyingParties(site.profile(), master, conditions);
    var documents = new InsurerDocuments(site, master.url(), idTokens, conditions);
    var flow = new CodeFlow(site, relyingParties, idTokens, conditions);
    master.admit(site, documents.vouchedKeys());

    UnaryOperator<Routes.Endpoint> up =
        endpoint -> conditions.unless(Switch.INSURER_DOWN, endpoint);
    UnaryOperator<Routes.Endpoint> called = endpoint -> up.apply(guarded(endpoint));
    front.get(
        site.path(Statements.WELL_KNOWN),
        counted(
            statementFetches,
            called.apply(
                request ->
                    site.profile() == Profile.TEST && conditions.on(Switch.TEST_PROVIDER_REDIRECTS)
                        ? Reply.seeOther(master.firstInsurer() + Statements.WELL_KNOWN, Map.of())
                        : documents.statement())));
    front.get(site.path(Site.KEYS), called.apply(request -> documents.signedKeys()));
    front.get(site.path(Site.AUTHORIZE), up.apply(flow::show));
    front.post(site.path(Site.AUTHORIZE), up.apply(flow::decide));
    back.post(site.path(Site.PAR), counted(pushedRequests, remembered(called.apply(flow::push))));
    back.post(site.path(Site.TOKEN), counted(tokenRequests, called.apply(flow::redeem)));
  }

  public String issuer() {
    return site.issuer();
  }

  public String name() {
    return site.name();
  }

  /** Signs ID tokens under a new kid from now on, and stops publishing the old one. */
  public void rotateTokenKey() {
    idTokens.rotateKey();
  }

  public int pushedRequests() {
    return pushedRequests.get();
  }

  public int tokenRequests() {
    return tokenRequests.get();
  }

  /** How often this insurer's own entity statement was fetched. */
  public int statementFetches() {
    return statementFetches.get();
  }

  /** The parameters of the latest PAR call; empty before the first. */
  public Map<String, String> lastPushedRequest() {
    return lastPushedRequest;
  }

  void forgetRelyingParties() {
    relyingParties.forget();
  }

  /** A real insurer would ignore the header. This one refuses it, so that a leak fails a test. */
  private Routes.Endpoint guarded(Routes.Endpoint endpoint) {
    return request -> {
      if (!Objects.equals(request.xAuthorization(), site.xAuthorization())) {
        throw new Refusal(
            403,
            "forbidden",
            site.xAuthorization() == null
                ? "X-Authorization was sent to an insurer"
                : "X-Authorization is missing or wrong");
      }
      return endpoint.answer(request);
    };
  }

  private Routes.Endpoint remembered(Routes.Endpoint endpoint) {
    return request -> {
      lastPushedRequest = request.parameters();
      return endpoint.answer(request);
    };
  }

  private static Routes.Endpoint counted(AtomicInteger count, Routes.Endpoint endpoint) {
    return request -> {
      count.incrementAndGet();
      return endpoint.answer(request);
    };
  }
}
