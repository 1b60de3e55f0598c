package dev.lintel.base.db;

/** As a bean, it says that aggregates keep values of this type in a {@code jsonb} column. */
public record JsonColumn(Class<?> type) {}
