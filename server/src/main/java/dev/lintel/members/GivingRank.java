package dev.lintel.members;

import dev.lintel.api.Authority;
import dev.lintel.api.Rank;

/** Published inside the transaction before a rank is offered or raised. A listener may refuse. */
public record GivingRank(Authority by, Rank rank) {}
