package org.alarmgate.hl7.encode;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import java.time.ZoneOffset;
import java.util.Optional;
import org.alarmgate.feed.Fault;
import org.alarmgate.hl7.Message;
import org.alarmgate.testing.Hl7;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AcksTest {
  private final Acks acks = new Acks(Clock.fixed(Hl7.T0, ZoneOffset.UTC));

  @ParameterizedTest
  @CsvSource({
    "'|', AA, AE",
    "AL|NE, CA, CE",
    "AL|AL, CA, CE",
    "NE|AL, AA, AE",
    "NE|NE, '', ''",
    "ER|NE, '', CE",
    "SU|NE, CA, ''"
  })
  void replyIsInTheModeThatTheSenderAsksFor(String modes, String accepted, String refused)
      throws Exception {
    Message message = Message.parse(Hl7.bytes("MSH|^~\\&|A|B|C|D|||ORU^R01|42|P|2.6|||" + modes));
    assertThat(code(acks.accept(message))).isEqualTo(accepted);
    assertThat(code(acks.refuse(message, Fault.of(Fault.Type.INTERNAL, "why")))).isEqualTo(refused);
  }

  @Test
  void nakSwapsThePartiesEchoesTheIdAndNamesTheField() throws Exception {
    Message message = Message.parse(Hl7.bytes("MSH|^~\\&|A^1|B|C|D|||ORU^R01|4\\T\\2|T|2.3"));
    String nak =
        new String(
            acks.refuse(message, new Fault(Fault.Type.BAD_VALUE, "OBX", 3, 5, "no number"))
                .orElseThrow(),
            UTF_8);
    assertThat(nak.lines().toList().get(0))
        .startsWith("MSH|^~\\&|C|D|A^1|B|20260301080000.000+0000||ACK^R01^ACK|")
        .endsWith("|T|2.3");
    assertThat(nak.lines().skip(1))
        .containsExactly(
            "MSA|AE|4\\T\\2",
            "ERR||OBX^3^5|102^Data type error^HL70357|E||||OBX-5 (OBX number 3): no number");
  }

  private static String code(Optional<byte[]> reply) {
    return reply.map(bytes -> Hl7.field(new String(bytes, UTF_8), "MSA", 1)).orElse("");
  }
}
