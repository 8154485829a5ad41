package org.alarmgate.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.AlphaChars;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import org.alarmgate.alarm.Kind;
import org.alarmgate.feed.BedView;
import org.alarmgate.feed.Item;
import org.alarmgate.feed.Slots;
import org.alarmgate.gateway.lifecycle.Arrival;
import org.alarmgate.signal.WaveBlock;
import org.alarmgate.testing.Hl7;
import org.alarmgate.testing.TestAlarms;
import org.junit.jupiter.api.Test;

/** What nodes exchange and spool. */
class AlarmEnvelopeTest {
  private static final ClusterClock CLOCK = new ClusterClock(() -> 0, 1000);
  private static final Hl7 BED = Hl7.bed("1");

  @Property(tries = 50, seed = "1")
  void envelopeReadsBackWhole(
      @ForAll @AlphaChars @Chars({'é', '\0', '"'}) String patient,
      @ForAll byte[] message,
      @ForAll boolean forwarded) {
    Item.AlarmReport report =
        (Item.AlarmReport)
            TestAlarms.items(
                    BED.withPatient(patient).alarm(Hl7.VT, "A", "start", 0) + Hl7.waveGroup(-2, 0))
                .get(0);
    AlarmEnvelope sent =
        AlarmEnvelope.of(
            new Arrival(report, message, true, BedView.EMPTY, Hl7.T0, 0), "n/1", CLOCK);
    sent = forwarded ? sent.forwardedTo(Set.of("nurse-call")) : sent;

    AlarmEnvelope read = AlarmEnvelope.read(sent.bytes(), CLOCK);

    assertThat(read.content().orElseThrow().report().attached()).hasSize(2);
    assertThat(read).usingRecursiveComparison().isEqualTo(sent);
  }

  @Property(tries = 200, seed = "1")
  void cutEnvelopeIsRefusedAndNeverMisread(@ForAll @IntRange(min = 1, max = 500) int missing) {
    Item.AlarmReport report =
        (Item.AlarmReport) TestAlarms.items(BED.alarm(Hl7.VT, "A", "start", 0)).get(0);
    byte[] whole =
        AlarmEnvelope.of(
                new Arrival(report, new byte[99], true, BedView.EMPTY, Hl7.T0, 0), "n/1", CLOCK)
            .bytes();

    assertThatThrownBy(
            () -> AlarmEnvelope.read(Arrays.copyOf(whole, whole.length - missing), CLOCK))
        .isInstanceOf(BufferUnderflowException.class);
  }

  @Test
  void envelopeOfVersion1ReadsAsItWasWritten() throws IOException {
    byte[] stored =
        Base64.getMimeDecoder()
            .decode(
                Files.readAllBytes(
                    Path.of("src/test/resources/org/alarmgate/cluster/envelope-1.base64")));

    AlarmEnvelope envelope = AlarmEnvelope.read(stored, CLOCK);

    Arrival arrival = envelope.content().orElseThrow();
    assertThat(envelope.header().paged()).containsExactly("nurse-call");
    assertThat(arrival.alarm().kind()).isEqualTo(Kind.VENTRICULAR_TACHYCARDIA);
    assertThat(arrival.report().attached())
        .extracting(WaveBlock::duration)
        .containsExactly(Duration.ofMillis(200), Duration.ofMillis(200));
    assertThat(new String(arrival.message(), UTF_8)).startsWith("MSH|").endsWith("\r");
    assertThat(Slots.of(envelope.key())).isEqualTo(887663146);
  }
}
