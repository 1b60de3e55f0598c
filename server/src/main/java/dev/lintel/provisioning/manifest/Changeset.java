package dev.lintel.provisioning.manifest;

import java.util.List;

/** What applying a manifest did, or would do. */
public record Changeset(List<String> changed, int unchanged) {}
