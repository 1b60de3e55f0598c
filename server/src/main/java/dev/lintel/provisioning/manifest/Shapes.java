package dev.lintel.provisioning.manifest;

import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Json;
import dev.lintel.directory.apis.Api;
import dev.lintel.directory.clients.Registration;
import dev.lintel.directory.legal.Document;
import dev.lintel.directory.members.Profile;
import dev.lintel.directory.roles.CustomField;
import dev.lintel.directory.roles.Entity;
import dev.lintel.directory.roles.Role;
import dev.lintel.directory.tenants.TenantEntry;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Attribute;
import dev.lintel.directory.users.Person;
import dev.lintel.federation.connections.ProviderEntry;
import dev.lintel.trail.hooks.HookEntry;
import java.time.Instant;
import java.util.Map;

/** The shape of each kind of entry. */
final class Shapes {
  static final Shape<Entity> ENTITY = new Shape<>(Json::tree, Entity::read);
  static final Shape<CustomField> CUSTOM_FIELD = new Shape<>(Json::tree, CustomField::read);
  static final Shape<Role> ROLE = new Shape<>(Json::tree, Role::readPreset);
  static final Shape<TenantEntry> TENANT = new Shape<>(Json::tree, TenantEntry::read);
  static final Shape<Api> API = new Shape<>(Json::tree, Api::read);
  static final Shape<Document> DOCUMENT = new Shape<>(Json::tree, Document::read);
  static final Shape<Attribute> ATTRIBUTE = new Shape<>(Json::tree, Attribute::read);
  static final Shape<HookEntry> HOOK =
      new Shape<>(entry -> Json.tree(entry.hook()), HookEntry::read);
  static final Shape<Profile> PROFILE = new Shape<>(Json::tree, Profile::read);

  static final Shape<Entry.Belonging> MEMBERSHIP =
      new Shape<>(
          member ->
              Json.tree(
                      Map.of(
                          "tenant", member.tenant(),
                          "roles", member.roles(),
                          "attributes", member.attributes()))
                  .put("status", member.status()),
          Manifest::member);

  static final Shape<Registration> CLIENT =
      new Shape<>(
          entry -> Json.tree(entry.client()).put("status", entry.status()),
          Registration::readWithOptionalSecret);

  /** A secret must never reach another issuer than the one that it was written for. */
  static final Shape<ProviderEntry> PROVIDER =
      new Shape<>(
          entry -> entry.provider().entry().put("status", entry.status()),
          ProviderEntry::read,
          Map.of(
              "client_secret",
              "issuer",
              "private_key",
              "issuer",
              "x_authorization",
              "federation_master"));

  /** The verified flags belong to one address or number, and must not carry over to another. */
  static final Shape<Entry.Personal> USER =
      new Shape<>(
          user ->
              Json.tree(user.person())
                  .put("valid_until", user.validUntil().map(Instant::toString).orElse(null))
                  .put("status", user.status())
                  .set("attributes", user.attributes().tree()),
          fields -> {
            fields.postpone("attributes");
            return new Entry.Personal(
                Person.read(fields, address -> true),
                fields.optional("valid_until", Formats::time),
                fields.optional("status", Account.STATUS).orElse(null),
                fields.data("attributes"));
          },
          Map.of("email_verified", "email", "phone_number_verified", "phone_number"));

  private Shapes() {}
}
