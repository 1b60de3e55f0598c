package dev.lintel.base.config;

/** A bean that exists only under {@code lintel dev}. */
public record Development() {}
