package org.alarmgate.wfdb;

import org.alarmgate.alarm.TextFiles;

/** The fuzzer's way into this package. */
public final class WfdbParsers {
  private WfdbParsers() {}

  public static Object read(byte[] bytes) {
    return bytes.length > 0 && bytes[0] == 'f'
        ? Flac.decode(bytes, 1, "fuzz")
        : Header.parse(TextFiles.decode(bytes), "fuzz");
  }
}
