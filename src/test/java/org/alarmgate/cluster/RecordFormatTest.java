package org.alarmgate.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.primitives.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.UUID;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.alarm.Bed;
import org.alarmgate.alarm.Origin;
import org.alarmgate.alarm.Patient;
import org.alarmgate.feed.Item;
import org.alarmgate.gateway.delivery.DestinationStatus;
import org.alarmgate.gateway.lifecycle.ActiveAlarm;
import org.alarmgate.ledger.cluster.CoordinationTables;
import org.alarmgate.ledger.cluster.RecordWriter;
import org.junit.jupiter.api.Test;

/** Two releases run side by side during an upgrade, so each must read the other's records. */
class RecordFormatTest {
  private static final ClusterClock CLOCK = new ClusterClock(() -> 0, 1000);

  /** A field that only a later release knows, without the version byte that begins a record. */
  private static final byte[] UNKNOWN_FIELD =
      withoutVersion(new RecordWriter().added(99, field -> field.text("later").number(1)));

  @Test
  void envelopeWithAnUnknownFieldReadsAsWithout() throws IOException {
    byte[] stored = fixture("envelope-1");

    assertThat(AlarmEnvelope.read(Bytes.concat(stored, UNKNOWN_FIELD), CLOCK).bytes())
        .isEqualTo(stored);
  }

  @Test
  void signalOfVersion1ReadsWholeAroundAnUnknownItemAndIsWrittenAlike() throws IOException {
    byte[] stored = fixture("signal-1");
    SignalRecord copy = new SignalRecord();

    SignalRecord.read(
        Bytes.concat(
            Arrays.copyOf(stored, 1),
            UNKNOWN_FIELD,
            Arrays.copyOfRange(stored, 1, stored.length),
            UNKNOWN_FIELD),
        new SignalRecord.Reader() {
          @Override
          public void signal(Item item, boolean isHl7) {
            copy.signal(item, isHl7);
          }

          @Override
          public void keepAlive(Item.KeepAlive keepAlive) {
            copy.keepAlive(keepAlive);
          }

          @Override
          public void marker(UUID envelope, Origin origin) {
            copy.marker(envelope, origin);
          }

          @Override
          public void patientChanged(Bed bed, Patient patient) {
            copy.patientChanged(bed, patient);
          }
        });

    assertThat(copy.bytes()).isEqualTo(stored);
  }

  @Test
  void statusOfVersion1ReadsWholeAndStillBeginsEveryStatus() throws IOException {
    byte[] stored = fixture("status-1");

    NodeStatus status = status(stored);

    assertThat(status.destinations()).extracting(DestinationStatus::waiting).containsExactly(2);
    assertThat(status.active().get().shown()).extracting(ActiveAlarm::rule).containsExactly("rule");
    assertThat(status.silentFeeds()).isEmpty();
    assertThat(status.bytes()).startsWith(stored);
  }

  @Test
  void addedFieldIsFoundAmongUnknownOnes() throws IOException {
    byte[] silentFeeds =
        withoutVersion(
            new RecordWriter().added(1, field -> field.list(List.of("MONITOR"), field::text)));

    NodeStatus status = status(Bytes.concat(fixture("status-1"), UNKNOWN_FIELD, silentFeeds));

    assertThat(status(status.bytes()).silentFeeds()).containsExactly("MONITOR");
  }

  @Test
  void recordThatNeedsALaterReleaseIsRefused() throws IOException {
    byte[] later = fixture("envelope-1");
    later[0]++;

    assertThatThrownBy(() -> AlarmEnvelope.read(later, CLOCK))
        .isInstanceOf(BadInputException.class);
  }

  private static NodeStatus status(byte[] bytes) {
    return NodeStatus.read(new CoordinationTables.StoredStatus(bytes, Duration.ZERO));
  }

  private static byte[] withoutVersion(RecordWriter record) {
    byte[] bytes = record.bytes();
    return Arrays.copyOfRange(bytes, 1, bytes.length);
  }

  private static byte[] fixture(String name) throws IOException {
    return Base64.getMimeDecoder()
        .decode(
            Files.readAllBytes(
                Path.of("src/test/resources/org/alarmgate/cluster", name + ".base64")));
  }
}
