package org.alarmgate.campaign;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.Wire;

/** The destinations of a campaign. */
final class Receivers implements AutoCloseable {
  static final String NURSE_CALL = "nurse-call";
  static final List<String> NAMES =
      List.of(NURSE_CALL, Checker.WITNESS, Checker.RECORD, Checker.UNIT, Checker.REST);

  interface Handler {
    void receive(String name, String message, Wire wire) throws IOException;
  }

  private final Map<String, Receiver> byName = new HashMap<>();

  Receivers(Handler handler) {
    for (String name : NAMES) {
      Receiver receiver = new Receiver();
      receiver.behave(
          (message, wire) -> {
            receiver.forget();
            handler.receive(name, message, wire);
          });
      byName.put(name, receiver);
    }
  }

  String url(String name) {
    return byName.get(name).url();
  }

  @Override
  public void close() throws IOException {
    for (Receiver receiver : byName.values()) {
      receiver.close();
    }
  }
}
