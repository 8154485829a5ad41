package org.alarmgate.gateway;

import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.alarmgate.ledger.Destination;
import org.alarmgate.ledger.Noticeboard;
import org.alarmgate.ledger.Packer;
import org.alarmgate.ledger.Unpacker;

/**
 * What one node says of itself to the others. Once it has been read, its times count until now.
 *
 * @param age since it was put up
 * @param pages the ids of those that the node has sent by itself, while it was cut off
 * @param active read only when it is wanted, since it is most of a bulletin
 */
record Bulletin(
    String node,
    Duration age,
    Operations.Member member,
    List<Operations.Outlet> outlets,
    List<Feeds.Heard> feeds,
    List<String> troubles,
    List<UnmappedCodes.Seen> unmapped,
    List<String> pages,
    Supplier<List<Operations.Active>> active) {

  static Bulletin read(Noticeboard.Notice notice) {
    Unpacker in = new Unpacker(notice.content());
    Duration age = notice.age();
    return new Bulletin(
        in.text(),
        age,
        new Operations.Member(in.text(), in.optional(in::text), in.count(), in.count()),
        in.list(
            () ->
                new Operations.Outlet(
                    new Destination(in.text(), in.word(Destination.Role.class), in.text()),
                    in.flag(),
                    in.optional(in::text),
                    in.duration(),
                    in.count(),
                    in.optional(in::instant),
                    in.duration())),
        in.list(() -> new Feeds.Heard(in.text(), in.duration().plus(age), in.count())),
        in.list(in::text),
        in.list(
            () ->
                new UnmappedCodes.Seen(
                    new UnmappedCodes.Term(in.text(), in.text(), in.text(), in.text()),
                    in.number(),
                    in.instant())),
        in.list(in::text),
        active(in.blob(), age));
  }

  byte[] bytes() {
    Packer out = new Packer().text(node);
    out.text(member.name())
        .optional(member.problem(), out::text)
        .count(member.shards())
        .count(member.beds());
    out.list(
        outlets,
        each ->
            out.text(each.destination().name())
                .text(each.destination().role())
                .text(each.destination().fallbackFor())
                .flag(each.tried())
                .optional(each.problem(), out::text)
                .duration(each.lostFor())
                .count(each.waiting())
                .optional(each.oldest(), out::instant)
                .duration(each.longestWait()));
    out.list(feeds, each -> out.text(each.name()).duration(each.silence()).count(each.inARow()));
    out.list(troubles, out::text);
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
    Packer alarms = new Packer();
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
    return out.blob(alarms.bytes()).bytes();
  }

  private static Supplier<List<Operations.Active>> active(byte[] bytes, Duration age) {
    return () -> {
      Unpacker in = new Unpacker(bytes);
      return in.list(
          () ->
              new Operations.Active(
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
