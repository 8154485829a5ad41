package org.alarmgate.console;

import java.util.Collections;
import java.util.Set;

/** Who is asking, by the name that the audit trail records. Only a provider gives several roles. */
public record User(String name, Set<Role> roles) {
  public User {
    roles = Set.copyOf(roles);
  }

  User(String name, Role role) {
    this(name, Set.of(role));
  }

  /** The highest. */
  public Role role() {
    return Collections.max(roles);
  }

  boolean may(Role needed) {
    return roles.stream().anyMatch(role -> role.covers(needed));
  }
}
