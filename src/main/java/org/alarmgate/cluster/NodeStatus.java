package org.alarmgate.cluster;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.alarmgate.alarm.Bed;
import org.alarmgate.gateway.NodeSummary;
import org.alarmgate.gateway.delivery.DestinationStatus;
import org.alarmgate.gateway.intake.UnmappedCodes;
import org.alarmgate.gateway.lifecycle.ActiveAlarm;
import org.alarmgate.gateway.lifecycle.ActiveAlarms;
import org.alarmgate.gateway.runtime.BedMeters;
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
    Supplier<ActiveAlarms> active,
    List<String> silentFeeds,
    List<BedMeters.Figures> beds) {
  // The tags of added fields.
  private static final int SILENT_FEEDS = 1;
  private static final int PAUSED = 2;
  private static final int REMOVED = 3;
  private static final int ACTIVE_LEFT_OUT = 4;
  private static final int BEDS = 5;

  static NodeStatus read(CoordinationTables.StoredStatus stored) {
    RecordReader in = new RecordReader(stored.content());
    Duration age = stored.age();
    String node = in.text();
    NodeSummary summary = new NodeSummary(in.text(), in.optional(in::text), in.count(), in.count());
    List<DestinationStatus> destinations =
        in.list(
            () ->
                new DestinationStatus(
                    new Destination(in.text(), in.word(Destination.Role.class), in.text()),
                    in.flag(),
                    in.optional(in::text),
                    in.duration(),
                    in.count(),
                    in.optional(in::instant),
                    in.duration(),
                    false,
                    false));
    List<FeedTracker.FeedActivity> feeds =
        in.list(() -> new FeedTracker.FeedActivity(in.text(), in.duration().plus(age), in.count()));
    List<String> technicalAlarms = in.list(in::text);
    List<UnmappedCodes.Usage> unmapped =
        in.list(
            () ->
                new UnmappedCodes.Usage(
                    new UnmappedCodes.Term(in.text(), in.text(), in.text(), in.text()),
                    in.number(),
                    in.instant()));
    List<String> pages = in.list(in::text);
    Supplier<List<ActiveAlarm>> shown = active(in.blob(), age);
    Map<Integer, RecordReader> added = in.addedFields();
    List<String> paused = texts(added, PAUSED);
    List<String> removed = texts(added, REMOVED);
    long leftOut =
        Optional.ofNullable(added.get(ACTIVE_LEFT_OUT)).map(RecordReader::number).orElse(0L);
    return new NodeStatus(
        node,
        age,
        summary,
        destinations.stream()
            .map(
                each ->
                    each.with(
                        paused.contains(each.destination().name()),
                        removed.contains(each.destination().name())))
            .toList(),
        feeds,
        technicalAlarms,
        unmapped,
        pages,
        () -> ActiveAlarms.of(shown.get().stream(), leftOut),
        texts(added, SILENT_FEEDS),
        Optional.ofNullable(added.get(BEDS))
            .map(
                field ->
                    field.list(
                        () ->
                            new BedMeters.Figures(
                                Bed.parse(field.text()),
                                field.count(),
                                field.count(),
                                readLag(field),
                                readLag(field))))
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
    ActiveAlarms now = active.get();
    alarms.list(
        now.shown(),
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
        .added(PAUSED, field -> field.list(names(DestinationStatus::paused), field::text))
        .added(REMOVED, field -> field.list(names(DestinationStatus::removed), field::text))
        .added(ACTIVE_LEFT_OUT, field -> field.number(now.leftOut()))
        .added(
            BEDS,
            field ->
                field.list(
                    beds,
                    each -> {
                      field.text(each.bed().toString()).count(each.alarms()).count(each.scored());
                      writeLag(field, each.signalLag());
                      writeLag(field, each.pulseLag());
                    }))
        .bytes();
  }

  private List<String> names(Predicate<DestinationStatus> which) {
    return destinations.stream().filter(which).map(each -> each.destination().name()).toList();
  }

  private static List<String> texts(Map<Integer, RecordReader> added, int tag) {
    return Optional.ofNullable(added.get(tag))
        .map(field -> field.list(field::text))
        .orElse(List.of());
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

  private static void writeLag(RecordWriter out, OptionalDouble seconds) {
    out.flag(seconds.isPresent()).number(Math.round(1e3 * seconds.orElse(0)));
  }

  private static OptionalDouble readLag(RecordReader in) {
    boolean known = in.flag();
    double seconds = in.number() / 1e3;
    return known ? OptionalDouble.of(seconds) : OptionalDouble.empty();
  }
}
