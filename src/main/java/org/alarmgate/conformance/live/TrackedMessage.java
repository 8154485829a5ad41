package org.alarmgate.conformance.live;

import java.time.Duration;
import java.util.Optional;
import org.alarmgate.conformance.Place;
import org.alarmgate.conformance.check.Er7;
import org.alarmgate.conformance.check.Splitter;

/** One alarm message that the kit gave to a gateway, and what became of it. */
final class TrackedMessage {
  final String alarmId;
  final AlarmStep cue;
  final Place place;
  final byte[] message;
  final boolean garbled;
  final Deadline sent = Deadline.in(Duration.ZERO);

  boolean acknowledged;

  /** Its alarm ended while the signal flowed, so it need not page anybody (S6). */
  boolean mayVanish;

  /** Its first copy at nurse call. */
  Optional<Copy> first = Optional.empty();

  /** Its rank among all that nurse call has accepted, from 1; 0 until then. */
  int accepted;

  /** A message as nurse call got it. */
  record Copy(Splitter.Piece piece, Optional<Er7> message, Duration after) {}

  TrackedMessage(String alarmId, AlarmStep cue, Place place, byte[] message, boolean garbled) {
    this.alarmId = alarmId;
    this.cue = cue;
    this.place = place;
    this.message = message;
    this.garbled = garbled;
  }

  boolean isOwed() {
    return acknowledged && !mayVanish && accepted == 0;
  }

  /** A row of the first copy, such as its verdict; empty if there is none. */
  String value(String code) {
    return first.flatMap(Copy::message).map(copy -> copy.value(code)).orElse("");
  }
}
