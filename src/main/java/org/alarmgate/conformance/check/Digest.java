package org.alarmgate.conformance.check;

/** 64-bit FNV-1a, so that what is remembered of a message has a fixed size and no patient data. */
final class Digest {
  private Digest() {}

  static long of(String... parts) {
    long hash = 0xcbf29ce484222325L;
    for (String part : parts) {
      for (int i = 0; i < part.length(); i++) {
        hash = (hash ^ part.charAt(i)) * 0x100000001b3L;
      }
      hash = (hash ^ 0x10000) * 0x100000001b3L;
    }
    return hash;
  }
}
