package org.alarmgate.gateway.runtime;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.HexFormat;

/** Ids for the messages that the gateway makes: 20 characters, the limit of MSH-10 before v2.6. */
public final class MessageIds {
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final int BYTES = 10;

  private MessageIds() {}

  /** Cannot be guessed, since a page's id is all that a reply to it needs. */
  public static String random() {
    byte[] bytes = new byte[BYTES];
    RANDOM.nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }

  /** The same for the same content. */
  public static String of(byte[] content) {
    return HexFormat.of().formatHex(digest(content), 0, BYTES);
  }

  public static byte[] digest(byte[] content) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(content);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-256", e);
    }
  }
}
