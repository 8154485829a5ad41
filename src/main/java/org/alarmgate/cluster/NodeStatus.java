package org.alarmgate.cluster;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.alarmgate.gateway.NodeSummary;
import org.alarmgate.gateway.delivery.DestinationStatus;
import org.alarmgate.gateway.intake.UnmappedCodes;
import org.alarmgate.gateway.lifecycle.ActiveAlarm;
import org.alarmgate.gateway.supervision.FeedTracker;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.cluster.CoordinationTables;
import org.alarmgate.ledger.cluster.RecordReader;
import org.alarmgate.ledger.cluster.RecordWriter;

/**
 * What one node says of itself to the others. Once it has been read, its times count until now.
 *
 * @param age since it was published
 * @param pages the ids of those that the node has sent by itself, while it was cut off
 * @param active read only when it is wanted, since it is most of a status
 */
record NodeStatus(
    String node,
    Duration age,
    NodeSummary summary,
    List<DestinationStatus> destinations,
    List<FeedTracker.FeedActivity> feeds,
    List<String> technicalAlarms,
    List<UnmappedCodes.Usage> unmapped,
    List<String> pages,
    Supplier<List<ActiveAlarm>> active,
    List<String> silentFeeds) {
  /** The tag of an added field. */
  private static final int SILENT_FEEDS = 1;

  static NodeStatus read(CoordinationTables.StoredStatus stored) {
    RecordReader in = new RecordReader(stored.content());
    Duration age = stored.age();
    return new NodeStatus(
        in.text(),
        age,
        new NodeSummary(in.text(), in.optional(in::text), in.count(), in.count()),
        in.list(
            () ->
                new DestinationStatus(
                    new Destination(in.text(), in.word(Destination.Role.class), in.text()),
                    in.flag(),
                    in.optional(in::text),
                    in.duration(),
                    in.count(),
                    in.optional(in::instant),
                    in.duration())),
        in.list(() -> new FeedTracker.FeedActivity(in.text(), in.duration().plus(age), in.count())),
        in.list(in::text),
        in.list(
            () ->
                new UnmappedCodes.Usage(
                    new UnmappedCodes.Term(in.text(), in.text(), in.text(), in.text()),
                    in.number(),
                    in.instant())),
        in.list(in::text),
        active(in.blob(), age),
        Optional.ofNullable(in.addedFields().get(SILENT_FEEDS))
            .map(field -> field.list(field::text))
            .orElse(List.of()));
  }

  byte[] bytes() {
    RecordWriter out = new RecordWriter().text(node);
    out.text(summary.name())
        .optional(summary.problem(), out::text)
        .count(summary.shards())
        .count(summary.beds());
    out.list(
        destinations,
        each ->
            out.text(each.destination().name())
                .text(each.destination().role())
                .text(each.destination().fallbackFor())
                .flag(each.tried())
                .optional(each.problem(), out::text)
                .duration(each.unreachableFor())
                .count(each.waiting())
                .optional(each.oldest(), out::instant)
                .duration(each.longestWait()));
    out.list(feeds, each -> out.text(each.name()).duration(each.silence()).count(each.inARow()));
    out.list(technicalAlarms, out::text);
    out.list(
        unmapped,
        each ->
            out.text(each.term().what())
                .text(each.term().code())
                .text(each.term().sender())
                .text(each.term().dialect())
                .number(each.count())
                .instant(each.last()));
    out.list(pages, out::text);
    RecordWriter alarms = new RecordWriter();
    alarms.list(
        active.get(),
        each ->
            alarms
                .text(each.id())
                .alarm(each.alarm())
                .assessment(each.assessment())
                .duration(each.age())
                .duration(each.silence())
                .optional(each.holdLeft(), alarms::duration)
                .text(each.rule()));
    return out.blob(alarms.bytes())
        .added(SILENT_FEEDS, field -> field.list(silentFeeds, field::text))
        .bytes();
  }

  private static Supplier<List<ActiveAlarm>> active(byte[] bytes, Duration age) {
    return () -> {
      RecordReader in = new RecordReader(bytes);
      return in.list(
          () ->
              new ActiveAlarm(
                  in.id(),
                  in.alarm(),
                  in.assessment(),
                  in.duration().plus(age),
                  in.duration().plus(age),
                  in.optional(in::duration)
                      .map(left -> left.compareTo(age) > 0 ? left.minus(age) : Duration.ZERO),
                  in.text()));
    };
  }
}
