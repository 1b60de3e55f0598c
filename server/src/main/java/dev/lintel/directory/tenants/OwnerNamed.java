package dev.lintel.directory.tenants;

import dev.lintel.base.recording.Actor;

/**
 * Published inside the transaction that creates a tenant: this person is to own it.
 *
 * @param person an account's id, or an email address
 */
public record OwnerNamed(Tenant tenant, String person, Actor actor) {}
