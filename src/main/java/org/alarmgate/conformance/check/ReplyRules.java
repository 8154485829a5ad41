package org.alarmgate.conformance.check;

/** The rules for ACKs and for PCD-05. */
final class ReplyRules {
  private ReplyRules() {}

  static void ack(MessageCheck probe) {
    Er7 message = probe.message();
    Segment header = message.header();
    probe.expect("ack.type", header.component(9, 3).equals("ACK"), header, 9, "ACK^trigger^ACK");
    boolean timed =
        Hl7Time.of(header, 7).filter(time -> time.zoned() && time.wellFormed()).isPresent();
    probe.expect("ack.time", timed, header, 7, "YYYYMMDDHHMMSS[.SSSS]+ZZZZ");
    if (!probe.present("ack.code", message.first("MSA").isPresent(), "MSA", "an MSA")) {
      return;
    }
    Segment msa = message.first("MSA").orElseThrow();
    if (probe.oneOf("ack.code", msa, 1, msa.text(1)) && !msa.text(1).endsWith("A")) {
      probe.present("ack.reason", message.first("ERR").isPresent(), "ERR", "an ERR");
    }
    // The answer to bytes with no readable header has neither a trigger nor an id to echo.
    if (!header.component(9, 2).isEmpty() || !msa.text(2).isEmpty()) {
      probe.expect("ack.echo", !msa.text(2).isEmpty(), msa, 2, "the message's MSH-10");
    }
  }

  static void status(MessageCheck probe) {
    Er7 message = probe.message();
    probe.present("status.segments", message.first("MSA").isPresent(), "MSA", "an MSA");
    probe.present("status.segments", message.first("OBR").isPresent(), "OBR", "an OBR");
    for (Segment segment : message.segments()) {
      switch (segment.name()) {
        case "MSA" -> {
          probe.oneOf("ack.code", segment, 1, segment.text(1));
          probe.expect("ack.echo", !segment.text(2).isEmpty(), segment, 2, "the alarm's MSH-10");
        }
        case "OBR" ->
            probe.expect(
                "status.alert",
                !segment.joined(29, 2).isEmpty(),
                segment,
                29,
                "^id&namespace&uid&type");
        case "PRT" -> {
          probe.oneOf("status.value", segment, 3, segment.component(3, 2));
          probe.expect("status.page", !segment.joined(1).isEmpty(), segment, 1, "an id");
          probe.expect("status.page", segment.text(2).matches("AD|UP"), segment, 2, "AD or UP");
        }
        default -> {}
      }
    }
  }
}
