package org.alarmgate.conformance.live;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.alarmgate.conformance.MessageKind;
import org.alarmgate.conformance.Place;
import org.alarmgate.conformance.RuleCounts;
import org.alarmgate.conformance.check.Er7;
import org.alarmgate.conformance.check.Hl7Checker;
import org.alarmgate.conformance.check.MessageSummary;
import org.alarmgate.conformance.check.Splitter;
import org.alarmgate.conformance.live.MllpConnections.Connection;
import org.alarmgate.conformance.live.MllpConnections.Event;
import org.jspecify.annotations.Nullable;

/** The monitor's and nurse call's ends of a gateway: sends, answers, and keeps the record. */
final class GatewayPeers implements AutoCloseable {
  private final Session session;
  private final RuleCounts counts;
  private final URI gateway;
  private final Hl7Checker checker;
  private final MllpConnections board = new MllpConnections();
  private final List<TrackedMessage> trackedMessages = new ArrayList<>();
  private final Map<String, String> codesById = new HashMap<>();

  /** The phases of alarms that are not the kit's, by their id. */
  private final Map<String, String> ownAlarms = new HashMap<>();

  private @Nullable Connection monitor;
  private Predicate<TrackedMessage> refuses = tracked -> false;
  private boolean hangsUp;
  private int accepted;

  GatewayPeers(Session session, URI gateway) {
    this.session = session;
    this.counts = session.counts();
    this.gateway = gateway;
    this.checker = new Hl7Checker(session.kit(), counts);
  }

  void open(InetSocketAddress nurseCall) {
    session.say().accept("Playing nurse call on " + board.listen(nurseCall));
    monitor = board.require(gateway, session.timeout());
  }

  List<TrackedMessage> trackedMessages() {
    return Collections.unmodifiableList(trackedMessages);
  }

  Map<String, String> ownAlarms() {
    return Collections.unmodifiableMap(ownAlarms);
  }

  void refuse(Predicate<TrackedMessage> which) {
    refuses = which;
  }

  void hangUp() {
    hangsUp = true;
  }

  void accept() {
    refuses = tracked -> false;
    hangsUp = false;
  }

  /** Sends an alarm message, and checks its ACK. */
  void send(TrackedMessage tracked) throws InterruptedException {
    trackedMessages.add(tracked);
    String code = exchange(tracked.message, session.timeout());
    // A gateway may well refuse what it cannot understand, so long as it passes it on.
    tracked.acknowledged =
        tracked.garbled ? Replies.isPositive(code) : checkAck(code, tracked.place);
  }

  boolean checkAck(String code, Place place) {
    return counts.check(
        "gateway.ack",
        Replies.isPositive(code),
        place,
        "CA or AA within " + Deadline.words(session.timeout()),
        code.isEmpty() ? "no ACK" : code);
  }

  /** Sends as the monitor, and gives MSA-1 of the ACK; empty if none came in time. */
  String exchange(byte[] message, Duration wait) throws InterruptedException {
    String id = Replies.controlId(message);
    // A gateway may close after each ACK, which shows only when the next message is written.
    for (int attempt = 0; attempt < 2; attempt++) {
      Connection line;
      try {
        line =
            monitor != null && monitor.isOpen()
                ? monitor
                : board.connect(gateway, session.timeout());
      } catch (IOException e) {
        break;
      }
      monitor = line;
      line.send(message);
      await(Deadline.in(wait), () -> codesById.containsKey(id) || !line.isOpen());
      if (codesById.containsKey(id) || line.isOpen()) {
        break;
      }
    }
    return Objects.requireNonNullElse(codesById.remove(id), "");
  }

  /** Plays nurse call until the condition holds or the time is up, and says which. */
  boolean await(Deadline deadline, BooleanSupplier condition) throws InterruptedException {
    while (!condition.getAsBoolean()) {
      Optional<Event> event = board.next(deadline);
      if (event.isEmpty()) {
        return false;
      }
      take(event.get());
    }
    return true;
  }

  private void take(Event event) {
    Connection line = event.line();
    if (event.piece().isEmpty()) {
      line.close();
    } else if (!Hl7Checker.isMessage(event.piece().get())) {
      checker.stray(event.piece().get(), Place.of(line.name));
    } else if (line.incoming) {
      receive(line, event.piece().get());
    } else {
      checker
          .checkAlone(event.piece().get(), line.nextPlace())
          .filter(summary -> summary.kind() == MessageKind.ACK)
          .ifPresent(
              ack ->
                  codesById.putIfAbsent(
                      Replies.msa(ack.message(), 2), Replies.msa(ack.message(), 1)));
    }
  }

  /** A gateway may rewrite a message, so it is known by its alarm's id and its phase. */
  private void receive(Connection line, Splitter.Piece piece) {
    Place place = Place.of("nurse call, " + line.name, line.nextPlace().message());
    String text = new String(piece.bytes(), ISO_8859_1);
    Optional<Er7> message = Er7.parse(piece.bytes());
    String phase = message.map(m -> MessageSummary.of(m).phase()).orElse("");
    List<TrackedMessage> ofAlarm =
        trackedMessages.stream().filter(j -> text.contains(j.alarmId)).toList();
    Optional<TrackedMessage> tracked =
        ofAlarm.stream().filter(j -> j.garbled || j.cue.phase().equals(phase)).findFirst();
    if (tracked.filter(j -> j.garbled).isEmpty()) {
      checker
          .checkAlone(piece, place)
          .filter(summary -> summary.isAlarm() && ofAlarm.isEmpty())
          .ifPresent(summary -> ownAlarms.put(summary.alertId(), summary.phase()));
    }
    tracked.ifPresent(known -> record(known, piece, message));
    if (hangsUp) {
      line.close();
      return;
    }
    boolean accepts = tracked.filter(refuses).isEmpty();
    message.ifPresent(read -> line.send(Replies.to(read, accepts, session.clock())));
    tracked.filter(j -> accepts && j.accepted == 0).ifPresent(j -> j.accepted = ++accepted);
  }

  private void record(TrackedMessage tracked, Splitter.Piece piece, Optional<Er7> message) {
    if (tracked.first.isPresent()) {
      boolean same = Arrays.equals(tracked.first.get().piece().bytes(), piece.bytes());
      counts.check(
          "gateway.resend-same", same, tracked.place, "the bytes of the first try", "other bytes");
      return;
    }
    tracked.first =
        Optional.of(
            new TrackedMessage.Copy(
                piece, message, Duration.ofNanos(System.nanoTime() - tracked.sent.nanos())));
    Set<String> arrived = new String(piece.bytes(), UTF_8).lines().collect(Collectors.toSet());
    Optional<String> changed =
        new String(tracked.message, UTF_8)
            .lines()
            .filter(segment -> !arrived.contains(segment))
            .findFirst();
    counts.check(
        "gateway.intact",
        changed.isEmpty(),
        tracked.place,
        changed.orElse(""),
        "that segment changed or missing");
  }

  @Override
  public void close() {
    board.close();
  }
}
