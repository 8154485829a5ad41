package org.alarmgate.conformance.live;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.alarmgate.conformance.MessageKind;
import org.alarmgate.conformance.Place;
import org.alarmgate.conformance.Printable;
import org.alarmgate.conformance.RuleCounts;
import org.alarmgate.conformance.check.Er7;
import org.alarmgate.conformance.check.Feed;
import org.alarmgate.conformance.check.Hl7Checker;
import org.alarmgate.conformance.check.MessageSummary;
import org.alarmgate.conformance.check.Splitter;
import org.alarmgate.conformance.live.MllpConnections.Connection;
import org.alarmgate.conformance.live.MllpConnections.Event;

/** {@code conformance listen}: plays the gateway to a monitor, and misbehaves on cue. */
public final class MonitorTrial {
  /** Long enough for a stream's next block, and shorter than most senders' timeouts. */
  private static final Duration LATENESS = Duration.ofSeconds(2);

  enum Verb {
    ACCEPT,
    ANSWER_LATE,
    REFUSE,
    STAY_SILENT,
    HANG_UP
  }

  private record Arrival(
      Connection line, Place place, Splitter.Piece piece, MessageSummary summary) {
    /** The same news, even if the sender has made the message anew. */
    boolean repeats(Arrival other) {
      return summary.isAlarm()
          && summary.phase().equals(other.summary.phase())
          && (summary.alertId().equals(other.summary.alertId())
              || summary.message().controlId().equals(other.summary.message().controlId()));
    }
  }

  private final Session session;
  private final RuleCounts counts;
  private final Feed feed;
  private final Hl7Checker checker;
  private final MllpConnections board = new MllpConnections();
  private final Deque<Arrival> putBack = new ArrayDeque<>();
  private long messages;
  private boolean disturbed;

  public MonitorTrial(Session session, Feed feed) {
    this.session = session;
    this.counts = session.counts();
    this.feed = feed;
    this.checker = new Hl7Checker(session.kit(), counts);
  }

  /** Runs once. After an interrupt the counts hold what was seen until then. */
  public void run(InetSocketAddress address) throws InterruptedException {
    List<Scenario<Verb>> scenarios =
        Scenario.load(session.kit(), "listen", Verb.class, counts.rules());
    try (board) {
      String url = board.listen(address);
      session
          .say()
          .accept("Listening on " + url + ". Point the monitor there. Ctrl-C ends with a report.");
      try {
        play(scenarios);
      } finally {
        checker.finish();
        counts.check(
            "input.empty",
            messages > 0,
            Place.of(url),
            "a message",
            board.connections() == 0 ? "no connection" : "a connection, but no message");
      }
    }
  }

  private void play(List<Scenario<Verb>> scenarios) throws InterruptedException {
    List<Arrival> last = new ArrayList<>();
    for (int i = 0; i < scenarios.size(); i++) {
      session.announce(i, scenarios.size(), scenarios.get(i).say() + ".");
      for (Scenario.Step<Verb> step : scenarios.get(i).steps()) {
        Optional<Arrival> alarm =
            serve(
                session.timeout(),
                a ->
                    a.summary().isAlarm()
                        && !a.summary().phase().equals("continue")
                        && last.stream().noneMatch(a::repeats));
        if (alarm.isEmpty()) {
          counts.note(
              "No alarm message came within "
                  + Deadline.words(session.timeout())
                  + " of step "
                  + (i + 1)
                  + ", so the run stopped there.");
          return;
        }
        session
            .say()
            .accept(
                "      got "
                    + Printable.of(alarm.get().summary().phase())
                    + " ("
                    + alarm.get().place()
                    + ")");
        last.clear();
        last.add(alarm.get());
        react(step.verb(), alarm.get());
      }
    }
  }

  private void react(Verb verb, Arrival alarm) throws InterruptedException {
    disturbed |= verb != Verb.ACCEPT;
    switch (verb) {
      case ACCEPT -> answer(alarm, true);
      case ANSWER_LATE -> answerLate(alarm);
      case REFUSE -> {
        answer(alarm, false);
        resend("listen.resend-refused", alarm, awaitResend(alarm));
      }
      case STAY_SILENT -> resend("listen.resend-unanswered", alarm, awaitResend(alarm));
      case HANG_UP -> {
        int before = board.connections();
        alarm.line().close();
        Optional<Arrival> again = awaitResend(alarm);
        boolean back = again.isPresent() || board.connections() > before;
        if (counts.check(
            "listen.reconnects",
            back,
            alarm.place(),
            "a new connection within " + Deadline.words(session.timeout()),
            "none")) {
          resend("listen.resend-lost", alarm, again);
        }
      }
    }
  }

  /** Silence proves that a monitor waits only if it then turns out to have had more to send. */
  private void answerLate(Arrival alarm) throws InterruptedException {
    Duration wait = Collections.min(List.of(LATENESS, session.timeout()));
    Predicate<Arrival> another = a -> a.line().equals(alarm.line()) && !a.repeats(alarm);
    Optional<Arrival> early = serve(wait, another);
    answer(alarm, true);
    Optional<Arrival> next = early.isPresent() ? early : serve(wait, another);
    if (next.isPresent()) {
      counts.check(
          "listen.waits",
          early.isEmpty(),
          next.get().place(),
          "nothing until the ACK of message " + alarm.place().message(),
          "this message");
      putBack.add(next.get());
    }
  }

  private Optional<Arrival> awaitResend(Arrival alarm) throws InterruptedException {
    session.say().accept("      Do nothing for now. The monitor should send that message again.");
    return serve(session.timeout(), a -> a.repeats(alarm));
  }

  private void resend(String rule, Arrival alarm, Optional<Arrival> again) {
    counts.check(
        rule,
        again.isPresent(),
        alarm.place(),
        "the message again within " + Deadline.words(session.timeout()),
        "");
    again.ifPresent(
        copy -> {
          counts.check(
              "listen.resend-same",
              Arrays.equals(copy.piece().bytes(), alarm.piece().bytes()),
              copy.place(),
              "the bytes of " + alarm.place(),
              "other bytes");
          answer(copy, true);
        });
  }

  /** Accepts every message until one is wanted, and gives that one unanswered. */
  private Optional<Arrival> serve(Duration wait, Predicate<Arrival> wanted)
      throws InterruptedException {
    Deadline deadline = Deadline.in(wait);
    while (!deadline.isOver()) {
      Optional<Arrival> arrival =
          putBack.isEmpty()
              ? board.next(deadline).flatMap(this::check)
              : Optional.of(putBack.remove());
      if (arrival.filter(wanted).isPresent()) {
        return arrival;
      }
      arrival.ifPresent(other -> answer(other, true));
    }
    return Optional.empty();
  }

  private Optional<Arrival> check(Event event) {
    if (event.piece().isEmpty()) {
      event.line().close();
      return Optional.empty();
    }
    Splitter.Piece piece = event.piece().get();
    if (!Hl7Checker.isMessage(piece)) {
      checker.stray(piece, Place.of(event.line().name));
      return Optional.empty();
    }
    Place place = event.line().nextPlace();
    if (++messages == 1) {
      session.say().accept("      The monitor is sending.");
    }
    counts.check(
        "listen.framed",
        piece.framing() != Splitter.Framing.NONE,
        place,
        "an MLLP frame",
        "no frame");
    // A monitor may drop waveform blocks while the kit misbehaves, which is not its fault.
    boolean excused =
        disturbed
            && Er7.parse(piece.bytes())
                .filter(m -> MessageSummary.of(m).kind() == MessageKind.PCD_01)
                .isPresent();
    Optional<MessageSummary> summary =
        excused ? checker.checkAlone(piece, place) : checker.check(piece, place);
    summary.ifPresent(
        read -> {
          counts.check(
              "listen.terminator", !read.message().hasLineFeeds(), place, "CR", "LF or CR LF");
          if (!disturbed) {
            feed.hl7(piece.bytes());
          }
        });
    // Faulty framing is answered all the same, so that one run shows every fault.
    return summary
        .filter(read -> piece.framing() != Splitter.Framing.NO_END)
        .map(read -> new Arrival(event.line(), place, piece, read));
  }

  private void answer(Arrival arrival, boolean accepted) {
    if (Replies.isWanted(arrival.summary().message())) {
      arrival.line().send(Replies.to(arrival.summary().message(), accepted, session.clock()));
    }
  }
}
