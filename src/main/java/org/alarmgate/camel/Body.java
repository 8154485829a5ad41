package org.alarmgate.camel;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Objects;
import java.util.function.Function;
import org.alarmgate.support.Failures;
import org.apache.camel.InvalidPayloadException;
import org.apache.camel.Message;
import org.apache.camel.StreamCache;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A message's body as bytes, and the way back to the type that it came in.
 *
 * @param restore makes a body of that type from other bytes
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
record Body(byte[] bytes, Function<byte[], Object> restore) {
  private static final Logger LOG = LoggerFactory.getLogger(Body.class);

  /** {@code charsets} gives the encoding in which a text is to be read. */
  static Body of(Message message, Function<String, Charset> charsets) {
    Object body = message.getBody();
    if (body instanceof String text) {
      return ofText(text, charsets, same -> same);
    }
    if (HapiConverters.isHl7(body)) {
      return ofText(
          HapiMessages.encode(body), charsets, text -> HapiMessages.parseLike(body, text));
    }
    if (HapiConverters.isFhir(body)) {
      return ofText(
          HapiResources.encode(body), charsets, text -> HapiResources.parseLike(body, text));
    }
    if (body instanceof StreamCache cache) {
      cache.reset();
    }
    byte[] bytes = Objects.requireNonNullElse(message.getBody(byte[].class), new byte[0]);
    if (body instanceof StreamCache cache) {
      cache.reset();
    } else if (body instanceof InputStream) {
      message.setBody(new ByteArrayInputStream(bytes));
    }
    return new Body(bytes, same -> same);
  }

  /**
   * For a reader that gives nothing back. Text is encoded as Camel does it, and a HAPI message as
   * its MSH-18 says.
   */
  static byte[] bytes(Message message) {
    return message.getBody() instanceof String
        ? message.getBody(byte[].class)
        : of(message, org.alarmgate.hl7.Message::charsetOf).bytes();
  }

  static byte[] mandatory(Message message) throws InvalidPayloadException {
    return HapiConverters.isHl7(message.getBody())
        ? bytes(message)
        : message.getMandatoryBody(byte[].class);
  }

  /**
   * If the host's own parser will not take them, the body stays, and only the headers have the
   * verdict.
   */
  void replace(Message message, byte[] changed) {
    try {
      message.setBody(restore.apply(changed));
    } catch (RuntimeException e) {
      LOG.error("Passing an alarm on without its verdict", Failures.redacted(e));
    }
  }

  private static Body ofText(
      String text, Function<String, Charset> charsets, Function<String, Object> restore) {
    Charset charset = charsets.apply(text);
    return new Body(text.getBytes(charset), bytes -> restore.apply(new String(bytes, charset)));
  }
}
