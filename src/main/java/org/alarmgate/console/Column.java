package org.alarmgate.console;

/** A column of a {@link Table}: its title, and how the console shows its cells. */
record Column(String title, Format format) {
  /** The API gives these as {@code formats}. */
  enum Format {
    /** A text, or a count. */
    PLAIN,
    /** To one decimal. */
    PERCENT,
    /** To two decimals. */
    DECIMAL,
    /** An alarm's id, shown as a link. */
    ALARM,
    TIME,
    BED
  }

  static Column plain(String title) {
    return new Column(title, Format.PLAIN);
  }

  static Column percent(String title) {
    return new Column(title, Format.PERCENT);
  }

  static Column decimal(String title) {
    return new Column(title, Format.DECIMAL);
  }

  static Column alarm(String title) {
    return new Column(title, Format.ALARM);
  }

  static Column time(String title) {
    return new Column(title, Format.TIME);
  }

  static Column bed(String title) {
    return new Column(title, Format.BED);
  }
}
