package org.alarmgate.serial;

/** The control characters of ISO 646 that the two protocols use. */
final class Ascii {
  static final char SOH = 0x01;
  static final char STX = 0x02;
  static final char ETX = 0x03;
  static final char EOT = 0x04;
  static final char ENQ = 0x05;
  static final char ACK = 0x06;
  static final char CR = 0x0D;
  static final char NAK = 0x15;
  static final char ESC = 0x1B;
  static final char RS = 0x1E;
  static final char US = 0x1F;

  private Ascii() {}
}
