package org.alarmgate.conformance.live;

import java.util.List;
import java.util.Optional;

/** A system that receives alarms, behind one protocol. */
interface Destination extends AutoCloseable {

  /** How a batch goes out. */
  enum Behaviour {
    PLAIN,
    IN_PIECES,
    /** It has been sent before. */
    AGAIN
  }

  byte[] encode(OutboundAlarm dispatch);

  /** Sends the messages together. Gives for each what happened instead, unless it was accepted. */
  List<Optional<String>> send(List<byte[]> messages, Behaviour behaviour)
      throws InterruptedException;

  /** What counts as acceptance, for a report. */
  String expected();

  /** Tests what only this protocol has, after the scenarios. */
  default void conclude() throws InterruptedException {}

  @Override
  void close();
}
