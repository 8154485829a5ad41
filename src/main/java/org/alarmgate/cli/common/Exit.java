package org.alarmgate.cli.common;

/** The exit codes of every command. */
public final class Exit {
  public static final int OK = 0;
  public static final int CHECK_FAILED = 1;

  /** Wrong use, or input that cannot be read. */
  public static final int BAD_INPUT = 2;

  private Exit() {}
}
