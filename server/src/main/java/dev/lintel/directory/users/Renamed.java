package dev.lintel.directory.users;

/** Published inside the transaction: the account has another email address or name now. */
public record Renamed(Account account) {}
