package dev.lintel.base.db;

import java.util.List;

/** Tables whose rows may go once their indexed {@code expires_at} has passed. Declare as a bean. */
public record Expiring(List<String> tables) {}
