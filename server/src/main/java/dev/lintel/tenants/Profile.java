package dev.lintel.tenants;

import java.util.List;

/** One of the capacities in which a member can act, such as "staff" or "parent". */
public record Profile(String key, String name, List<String> roles) {}
