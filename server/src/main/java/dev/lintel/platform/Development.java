package dev.lintel.platform;

/** A bean that exists only under {@code lintel dev}. */
public record Development() {}
