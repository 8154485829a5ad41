package org.alarmgate.mllp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import org.alarmgate.alarm.DeliveryException;
import org.alarmgate.alarm.DeliveryException.Failure;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.Receiver;
import org.alarmgate.testing.Wire;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The sending side, against a receiver that misbehaves. */
class MllpClientTest {
  private final Receiver receiver = new Receiver();
  private final MllpClient patient =
      new MllpClient("127.0.0.1", receiver.port(), Duration.ofSeconds(30));
  private final MllpClient hasty =
      new MllpClient("127.0.0.1", receiver.port(), Duration.ofMillis(500));

  @AfterEach
  void close() throws IOException {
    patient.close();
    hasty.close();
    receiver.close();
  }

  @Test
  void ackInPiecesAndAfterPaddingCounts() throws Exception {
    receiver.behave(
        (message, wire) -> {
          for (char c :
              ("\0\0\r\n" + Wire.framed(Receiver.ack("AA", message).replace('\r', '\n')))
                  .toCharArray()) {
            wire.write(String.valueOf(c));
          }
        });
    patient.send(message());
    patient.send(message());
    assertThat(receiver.received()).hasSize(2);
    assertThat(receiver.connectionCount()).isOne();
  }

  @Test
  void s1_ackOfAnotherMessageDoesNotCount() {
    receiver.behave(
        (message, wire) ->
            wire.write(Wire.framed("MSH|^~\\&|||||||ACK|1|P|2.6\rMSA|AA|SOME-OTHER\r")));
    assertFails(hasty, Failure.UNANSWERED);
  }

  @Test
  void refusedConnectionBlamesNoMessage() {
    assertFails(
        new MllpClient("127.0.0.1", Wire.freePort(), Duration.ofSeconds(5)), Failure.UNREACHABLE);
  }

  @Test
  void connectionIsClosedAfterATimeout() {
    receiver.behave(Receiver.SILENCE);
    assertFails(hasty, Failure.UNANSWERED);
    assertFails(hasty, Failure.UNANSWERED);
    await().until(() -> receiver.connectionCount() == 2);
  }

  @Test
  void s1_cutOffAckDoesNotCount() {
    receiver.behave(
        (message, wire) -> {
          wire.write("\u000b" + Receiver.ack("AA", message));
          wire.close();
        });
    assertFails(patient, Failure.UNANSWERED);
  }

  @Test
  void resetBeforeTheAckDoesNotCount() {
    receiver.behave((message, wire) -> wire.reset());
    assertFails(patient, Failure.UNANSWERED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"AE", "AR", "CE", "CR", ""})
  void nakIsARejection(String code) {
    receiver.behave((message, wire) -> wire.write(Wire.framed(Receiver.ack(code, message))));
    assertFails(patient, Failure.REJECTED_TEMPORARILY);
  }

  @Test
  void receiverThatClosesAfterEachAckLosesNothing() throws Exception {
    receiver.behave(
        (message, wire) -> {
          Receiver.ACCEPT.on(message, wire);
          wire.close();
        });
    for (int i = 0; i < 20; i++) {
      patient.send(message());
    }
    assertThat(receiver.received()).hasSize(20);
  }

  @Test
  void lateSecondAckCannotPassForTheNextMessageWithTheSameId() throws Exception {
    byte[] message = message();
    patient.send(message);
    patient.send(message);
    assertThat(receiver.connectionCount()).isEqualTo(2);
  }

  private static void assertFails(MllpClient client, Failure failure) {
    assertThatThrownBy(() -> client.send(message()))
        .isInstanceOfSatisfying(
            DeliveryException.class, e -> assertThat(e.failure()).isEqualTo(failure));
  }

  private static byte[] message() {
    return Hl7.bytes(Hl7.bed("1").alarm(Hl7.VT, "A", "start", 0));
  }
}
