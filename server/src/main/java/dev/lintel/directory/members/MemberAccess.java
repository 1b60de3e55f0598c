package dev.lintel.directory.members;

import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.FreeData;
import dev.lintel.base.input.Problem;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a tenant gives a member.
 *
 * @param attributes what conditions see as {@code user}
 */
public record MemberAccess(List<String> roles, FreeData attributes, List<Profile> profiles) {
  public static final List<String> DEFAULT_ROLES = List.of("member");
  private static final int MAX_PROFILES = 50;
  private static final int MAX_ROLES = 200;

  public static MemberAccess of(List<String> roles) {
    return new MemberAccess(roles, FreeData.EMPTY, List.of());
  }

  public static MemberAccess read(Fields fields) {
    List<Profile> profiles = fields.parts("profiles", MAX_PROFILES, Profile::read);
    fields.requireDistinct("profiles", profiles.stream().map(Profile::key));
    return new MemberAccess(
        readRoles(fields), fields.data("attributes"), sorted(profiles.stream()));
  }

  public static List<String> readRoles(Fields fields) {
    return fields.has("roles") ? fields.list("roles", Formats.KEY) : DEFAULT_ROLES;
  }

  public MemberAccess withRoles(List<String> other) {
    return new MemberAccess(other, attributes, profiles);
  }

  /** Adds the profile, or replaces the one with the same key. */
  public MemberAccess with(Profile profile) {
    return new MemberAccess(
        roles,
        attributes,
        sorted(
            Stream.concat(
                profiles.stream().filter(other -> !other.key().equals(profile.key())),
                Stream.of(profile))));
  }

  /** With the other's roles and profiles too, and its attributes if this has none. */
  MemberAccess plus(MemberAccess other) {
    MemberAccess both =
        new MemberAccess(
            Stream.concat(roles.stream(), other.roles.stream()).distinct().toList(),
            attributes.equals(FreeData.EMPTY) ? other.attributes : attributes,
            profiles);
    for (Profile profile : other.profiles) {
      both = both.with(profile);
    }
    return both;
  }

  public void requireFew() {
    if (profiles.size() > MAX_PROFILES
        || roles.size() + profiles.stream().mapToInt(profile -> profile.roles().size()).sum()
            > MAX_ROLES) {
      throw Problem.invalid(
          "A member can have at most "
              + MAX_PROFILES
              + " profiles, and "
              + MAX_ROLES
              + " roles in all.");
    }
  }

  /** Those of the profiles too. */
  Set<String> allRoles() {
    return Stream.concat(
            roles.stream(), profiles.stream().flatMap(profile -> profile.roles().stream()))
        .collect(Collectors.toSet());
  }

  private static List<Profile> sorted(Stream<Profile> profiles) {
    return profiles.sorted(Comparator.comparing(Profile::key)).toList();
  }
}
