package org.alarmgate.cluster;

import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.alarmgate.feed.BedView;
import org.alarmgate.feed.Item;
import org.alarmgate.feed.Slots;
import org.alarmgate.gateway.lifecycle.Arrival;
import org.alarmgate.gateway.runtime.MessageIds;
import org.alarmgate.ledger.cluster.EnvelopeHeader;
import org.alarmgate.ledger.cluster.RecordReader;
import org.alarmgate.ledger.cluster.RecordWriter;

/**
 * One alarm message on its way from the node that took it to the node that has its bed.
 *
 * @param content empty for a probe, which only tests that the shard is served
 * @param forwarded its node was cut off, and has tried the pagers itself
 */
record AlarmEnvelope(EnvelopeHeader header, Optional<Arrival> content, boolean forwarded) {
  static AlarmEnvelope of(Arrival arrival, String node, ClusterClock clock) {
    // A message with no time may well recur, so its bytes cannot tell a resend.
    boolean timed = arrival.alarm().time().isPresent() || arrival.report().sentAt().isPresent();
    return new AlarmEnvelope(
        header(node, timed ? MessageIds.of(arrival.message()) : "", clock),
        Optional.of(arrival),
        false);
  }

  static AlarmEnvelope probe(String node, ClusterClock clock) {
    return new AlarmEnvelope(header(node, "", clock), Optional.empty(), false);
  }

  static AlarmEnvelope read(byte[] bytes, ClusterClock clock) {
    RecordReader in = new RecordReader(bytes);
    EnvelopeHeader header =
        new EnvelopeHeader(
            in.id(), in.text(), in.text(), in.number(), in.number(), Set.copyOf(in.list(in::text)));
    Optional<Arrival> content =
        in.optional(
            () ->
                new Arrival(
                    new Item.AlarmReport(
                        in.alarm(),
                        in.optional(in::instant),
                        in.list(in::block),
                        in.optional(in::text)),
                    in.blob(),
                    in.flag(),
                    BedView.EMPTY,
                    in.instant(),
                    clock.nanosOf(header.millis())));
    return new AlarmEnvelope(header, content, in.flag());
  }

  UUID id() {
    return header.id();
  }

  /** Of its bed, as {@link Slots} has it. */
  String key() {
    return content.map(arrival -> Slots.key(arrival.alarm().origin())).orElse("");
  }

  AlarmEnvelope forwardedTo(Set<String> paged) {
    return new AlarmEnvelope(header.paged(paged), content, true);
  }

  byte[] bytes() {
    RecordWriter out = new RecordWriter();
    out.text(header.id())
        .text(header.node())
        .text(header.digest())
        .number(header.millis())
        .number(header.earliest())
        .list(header.paged(), out::text);
    out.optional(
        content,
        arrival ->
            out.alarm(arrival.alarm())
                .optional(arrival.report().sentAt(), out::instant)
                .list(arrival.report().attached(), out::block)
                .optional(arrival.report().unscoredReason(), out::text)
                .blob(arrival.message())
                .flag(arrival.readable())
                .instant(arrival.at()));
    return out.flag(forwarded).bytes();
  }

  private static EnvelopeHeader header(String node, String digest, ClusterClock clock) {
    return new EnvelopeHeader(
        UUID.randomUUID(), node, digest, clock.millis(), clock.earliest(), Set.of());
  }
}
