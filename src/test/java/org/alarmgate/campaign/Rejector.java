package org.alarmgate.campaign;

import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.Wire;

/** Makes nurse call answer AR to single messages, however often they come. Thread-safe. */
final class Rejector {
  private final Set<String> controlIds = new HashSet<>();
  private boolean armed;

  /** It takes against the next alarm. */
  synchronized void arm() {
    armed = true;
  }

  /** True if it has answered the message. */
  synchronized boolean rejects(String destination, String message, Wire wire, Checker checker)
      throws IOException {
    String controlId = Hl7.field(message, "MSH", 10);
    if (!destination.equals(Receivers.NURSE_CALL)
        || !(controlIds.contains(controlId) || (armed && controlId.matches("S\\d+")))) {
      return false;
    }
    if (controlIds.add(controlId)) {
      armed = false;
      checker.rejected(Checker.Id.of(controlId));
    }
    wire.write(Wire.framed(Receiver.ack("AR", message)));
    return true;
  }
}
