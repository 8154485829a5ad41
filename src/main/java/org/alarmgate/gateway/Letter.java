package org.alarmgate.gateway;

import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.alarmgate.feed.BedView;
import org.alarmgate.feed.Item;
import org.alarmgate.feed.Slots;
import org.alarmgate.ledger.Packer;
import org.alarmgate.ledger.Postmark;
import org.alarmgate.ledger.Unpacker;

/**
 * One alarm message on its way from the node that took it to the node that has its bed.
 *
 * @param content empty for a mere test of the way
 * @param forwarded its node was cut off, and has tried the pagers itself
 */
record Letter(Postmark postmark, Optional<Arrival> content, boolean forwarded) {
  static Letter of(Arrival arrival, String node, ClusterClock clock) {
    // A message with no time may well recur, so its bytes cannot tell a resend.
    boolean timed = arrival.alarm().time().isPresent() || arrival.report().sentAt().isPresent();
    return new Letter(
        postmark(node, timed ? Ids.of(arrival.message()) : "", clock), Optional.of(arrival), false);
  }

  static Letter test(String node, ClusterClock clock) {
    return new Letter(postmark(node, "", clock), Optional.empty(), false);
  }

  static Letter read(byte[] bytes, ClusterClock clock) {
    Unpacker in = new Unpacker(bytes);
    Postmark postmark =
        new Postmark(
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
                    clock.nanosOf(postmark.millis()),
                    Optional.of(postmark)));
    return new Letter(postmark, content, in.flag());
  }

  UUID id() {
    return postmark.id();
  }

  /** Of its bed, as {@link Slots} has it. */
  String key() {
    return content.map(arrival -> Slots.key(arrival.alarm().origin())).orElse("");
  }

  Letter forwardedTo(Set<String> paged) {
    return new Letter(postmark.paged(paged), content, true);
  }

  byte[] bytes() {
    Packer out = new Packer();
    out.text(postmark.id())
        .text(postmark.node())
        .text(postmark.digest())
        .number(postmark.millis())
        .number(postmark.earliest())
        .list(postmark.paged(), out::text);
    out.optional(
        content,
        arrival ->
            out.alarm(arrival.alarm())
                .optional(arrival.report().sentAt(), out::instant)
                .list(arrival.report().attached(), out::block)
                .optional(arrival.report().doubt(), out::text)
                .blob(arrival.message())
                .flag(arrival.readable())
                .instant(arrival.at()));
    return out.flag(forwarded).bytes();
  }

  private static Postmark postmark(String node, String digest, ClusterClock clock) {
    return new Postmark(
        UUID.randomUUID(), node, digest, clock.millis(), clock.earliest(), Set.of());
  }
}
