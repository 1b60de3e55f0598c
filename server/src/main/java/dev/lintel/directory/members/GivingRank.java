package dev.lintel.directory.members;

import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Rank;

/** Published inside the transaction before a rank is offered or raised. A listener may refuse. */
public record GivingRank(Authority by, Rank rank) {}
