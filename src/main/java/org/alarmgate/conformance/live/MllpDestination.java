package org.alarmgate.conformance.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.alarmgate.alarm.Lateness;
import org.alarmgate.conformance.check.Er7;
import org.alarmgate.conformance.check.Hl7Checker;
import org.alarmgate.conformance.check.MessageSummary;
import org.alarmgate.conformance.check.Splitter;
import org.alarmgate.conformance.live.MllpConnections.Connection;
import org.alarmgate.conformance.live.MllpConnections.Event;
import org.alarmgate.conformance.live.Scenario.Trait;
import org.alarmgate.hl7.encode.Annotator;

/** A nurse call system that takes PCD-04. */
final class MllpDestination implements Destination {
  /** Enough for each piece to be a read of its own. */
  private static final Duration BETWEEN_PIECES = Duration.ofMillis(50);

  private final Session session;
  private final URI url;
  private final Hl7Checker checker;
  private final MllpConnections board = new MllpConnections();
  private final Set<String> sentIds = new HashSet<>();
  private Connection line;
  private boolean used;

  MllpDestination(Session session, URI url) {
    this.session = session;
    this.url = url;
    this.checker = new Hl7Checker(session.kit(), session.counts());
    this.line = board.require(url, session.timeout());
  }

  @Override
  public byte[] encode(OutboundAlarm dispatch) {
    String message =
        dispatch.simulatedMonitor().alarm(dispatch.cue(), dispatch.alarmId(), dispatch.at());
    if (dispatch.traits().contains(Trait.EVIDENCE) && dispatch.cue().opens()) {
      message += dispatch.simulatedMonitor().snippet(dispatch.at(), OutboundAlarm.EVIDENCE_SECONDS);
    }
    byte[] bytes = message.getBytes(UTF_8);
    return dispatch.traits().contains(Trait.ANNOTATION)
        ? Annotator.annotate(bytes, dispatch.outcome(), Lateness.NONE)
        : bytes;
  }

  @Override
  public String expected() {
    return "CA or AA with the message's MSH-10, within " + Deadline.words(session.timeout());
  }

  @Override
  public List<Optional<String>> send(List<byte[]> messages, Behaviour behaviour)
      throws InterruptedException {
    List<String> ids = messages.stream().map(Replies::controlId).toList();
    sentIds.addAll(ids);
    Map<String, String> codes = new HashMap<>();
    String instead;
    try {
      boolean kept = line.isOpen() && used;
      instead = exchange(messages, behaviour, codes, ids);
      // Some receivers close after each ACK, which shows only when the next message is written.
      if (kept && codes.isEmpty() && !line.isOpen()) {
        instead = exchange(messages, behaviour, codes, ids);
      }
    } catch (IOException e) {
      instead = "no connection (" + e.getMessage() + ")";
    }
    if (codes.size() < ids.size()) {
      // A late ACK must not be taken for a later scenario's.
      line.close();
    }
    List<Optional<String>> problems = new ArrayList<>();
    for (String id : ids) {
      String code = codes.get(id);
      problems.add(
          code == null
              ? Optional.of(instead)
              : Optional.of("MSA-1 " + code).filter(p -> !Replies.isPositive(code)));
    }
    return problems;
  }

  /** Fills in MSA-1 by id, and says what came in place of any that is missing. */
  private String exchange(
      List<byte[]> messages, Behaviour behaviour, Map<String, String> codes, List<String> ids)
      throws IOException, InterruptedException {
    if (!line.isOpen()) {
      line = board.connect(url, session.timeout());
    }
    used = true;
    write(messages, behaviour);
    String instead = "no ACK";
    Deadline deadline = Deadline.in(session.timeout());
    while (codes.size() < ids.size()) {
      Optional<Event> event = board.next(deadline);
      if (event.isEmpty()) {
        return instead;
      }
      Connection from = event.get().line();
      if (event.get().piece().isEmpty()) {
        from.close();
        if (from.equals(line)) {
          return "the connection was closed";
        }
        continue;
      }
      Optional<Er7> reply =
          checker
              .checkAlone(event.get().piece().get(), from.nextPlace())
              .map(MessageSummary::message);
      String id = reply.map(ack -> Replies.msa(ack, 2)).orElse("");
      if (event.get().piece().get().framing() == Splitter.Framing.NONE) {
        instead = "a reply with no MLLP frame";
      } else if (ids.contains(id) && !codes.containsKey(id)) {
        codes.put(id, Replies.msa(reply.orElseThrow(), 1));
        deadline = Deadline.in(session.timeout());
      } else if (!sentIds.contains(id)) {
        instead = "a reply with another id in MSA-2";
      }
    }
    return instead;
  }

  private void write(List<byte[]> messages, Behaviour behaviour) throws InterruptedException {
    ByteArrayOutputStream frames = new ByteArrayOutputStream();
    messages.forEach(message -> frames.writeBytes(MllpConnections.frame(message)));
    byte[] bytes = frames.toByteArray();
    int from = 0;
    if (behaviour == Behaviour.IN_PIECES) {
      // The start byte alone, half of the message, and the two end bytes apart.
      for (int to : List.of(1, bytes.length / 2, bytes.length - 1)) {
        line.write(Arrays.copyOfRange(bytes, from, to));
        from = to;
        Thread.sleep(BETWEEN_PIECES.toMillis());
      }
    }
    line.write(Arrays.copyOfRange(bytes, from, bytes.length));
  }

  @Override
  public void close() {
    board.close();
  }
}
