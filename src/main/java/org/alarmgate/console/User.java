package org.alarmgate.console;

/** Who is asking, by the name that the audit trail records. */
public record User(String name, Role role) {}
