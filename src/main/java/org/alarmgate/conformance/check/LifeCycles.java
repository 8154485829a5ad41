package org.alarmgate.conformance.check;

import java.util.Optional;
import org.alarmgate.conformance.Finding;
import org.alarmgate.conformance.Place;
import org.alarmgate.conformance.RuleCounts;

/** Follows each alert from its first message to its last, in bounded memory. */
final class LifeCycles {
  private static final int REMEMBERED = 20_000;

  /** An alert that was seen. Its texts are kept as digests. */
  private static final class Life {
    final long identity;
    final long firstId;
    final long openingControlId;
    final Place place;
    final Optional<Hl7Time> began;
    boolean over;

    Life(MessageCheck probe, Alert alert) {
      identity = identity(probe.message(), alert);
      firstId = Digest.of(alert.ownId());
      openingControlId = Digest.of(probe.message().controlId());
      place = probe.place();
      began = alert.isFirst() ? alert.time() : Optional.empty();
    }
  }

  /** An end whose start may still come in a later file: {@code end.hl7} sorts before it. */
  private record Orphan(Finding finding, String source, Optional<Hl7Time> time) {}

  private final RuleCounts counts;
  private final Recent<Life> open = new Recent<>(REMEMBERED);
  private final Recent<Life> closed = new Recent<>(REMEMBERED);
  private final Recent<Long> openByIdentity = new Recent<>(REMEMBERED);
  private final Recent<Orphan> orphans = new Recent<>(RuleCounts.KEPT_FINDINGS);
  private boolean forgotOpenAlerts;

  LifeCycles(RuleCounts counts) {
    this.counts = counts;
  }

  void follow(MessageCheck probe, Alert alert) {
    if (alert.group().request().isEmpty() || alert.isKeepAlive()) {
      return;
    }
    Segment obr = alert.group().request().get();
    String id = alert.parentId().isEmpty() ? alert.ownId() : alert.parentId();
    long key = key(probe.message().header().joined(3), id);
    boolean knownPhase = probe.values("alert.phase").contains(alert.phase());
    if (alert.isFirst() || (find(key).isEmpty() && alert.phase().equals("present"))) {
      first(probe, alert, obr, key);
    } else if (knownPhase) {
      later(probe, alert, obr, key);
    } else if (find(key).isEmpty()) {
      // Its phase has its own finding, which should not also orphan its end.
      remember(key, new Life(probe, alert));
    }
  }

  /** A PCD-05 goes back to the alert's sender. */
  void status(MessageCheck probe) {
    Er7 message = probe.message();
    message
        .first("OBR")
        .flatMap(obr -> find(key(message.header().joined(5), obr.joined(29, 2))))
        .ifPresent(
            life ->
                message
                    .first("MSA")
                    .ifPresent(
                        msa ->
                            probe.expect(
                                "status.opening",
                                life.openingControlId == Digest.of(msa.text(2)),
                                msa,
                                2,
                                "MSH-10 of " + life.place)));
  }

  /** Reports the ends whose start never came. */
  void finish() {
    orphans.drain().forEach(this::report);
  }

  private void first(MessageCheck probe, Alert alert, Segment obr, long key) {
    Life life = new Life(probe, alert);
    Optional<Life> before = find(key);
    if (!alert.ownId().isEmpty()) {
      // The same condition at the same time is the same alert, announced again.
      boolean same =
          before
              .map(
                  b ->
                      b.identity == life.identity
                          && (b.began.isEmpty() || b.began.equals(life.began)))
              .orElse(true);
      probe.expect(
          "sequence.id-reused",
          same,
          obr,
          3,
          same ? "" : "an id other than that of " + before.orElseThrow().place);
    }
    life.over = !alert.phase().equals("start") && !alert.phase().equals("present");
    Optional<Orphan> end =
        orphans
            .get(key)
            .filter(orphan -> !orphan.source().equals(probe.place().source()))
            .filter(orphan -> !endsBefore(orphan.time(), life.began));
    if (end.isPresent()) {
      orphans.remove(key);
      counts.check("sequence.start", true, end.get()::finding);
      life.over = true;
    }
    remember(key, life);
  }

  private void later(MessageCheck probe, Alert alert, Segment obr, long named) {
    long key = named;
    if (find(named).isEmpty()) {
      key = openByIdentity.get(identity(probe.message(), alert)).orElse(named);
    }
    Optional<Life> found = find(key);
    if (found.isEmpty()) {
      unknown(probe, alert, obr, key);
      return;
    }
    Life life = found.get();
    if (!alert.parentId().isEmpty()) {
      // A start may name a parent of its own, and be referred to by its OBR-3 all the same.
      boolean kept = key == named || life.firstId == Digest.of(alert.parentId());
      probe.expect("sequence.id-stable", kept, obr, 29, kept ? "" : "the id of " + life.place);
      probe.expect(
          "sequence.update-id",
          life.firstId != Digest.of(alert.ownId()),
          obr,
          3,
          "an id other than the first message's");
    }
    probe.expect(alert.closes() ? "sequence.start" : "sequence.known", true, obr, 29, "");
    Segment phase = alert.row(Facet.PHASE).orElseThrow();
    if (!alert.closes()) {
      probe.expect(
          "sequence.over",
          !life.over,
          phase,
          5,
          life.over ? "no update to the alert of " + life.place : "");
      remember(key, life);
      return;
    }
    if (life.began.isPresent() && alert.time().isPresent()) {
      Optional<Segment> timed = alert.eventRow().filter(row -> !row.text(14).isEmpty());
      boolean early = endsBefore(alert.time(), life.began);
      probe.expect(
          "sequence.time",
          !early,
          timed.orElse(obr),
          timed.isPresent() ? 14 : 7,
          early ? "not before the start in " + life.place : "");
    }
    // A latched alarm lives on until it is reset.
    life.over |= !alert.value(Facet.STATE).equals("latched");
    remember(key, life);
  }

  private void unknown(MessageCheck probe, Alert alert, Segment obr, long key) {
    String expected = "an earlier start of this alert";
    String actual =
        alert.phase()
            + " of "
            + (alert.parentId().isEmpty() ? alert.ownId() : alert.parentId())
            + ", with no start";
    if (forgotOpenAlerts) {
      counts.note(
          "More than "
              + REMEMBERED
              + " alerts were open at once, so later messages with no known start were not judged.");
    } else if (alert.closes()) {
      orphans.remove(key).ifPresent(this::report);
      orphans
          .put(
              key,
              new Orphan(
                  probe.finding(obr, 29, expected, actual), probe.place().source(), alert.time()))
          .ifPresent(this::report);
    } else {
      probe.expect("sequence.known", false, obr, 29, expected, actual);
      remember(key, new Life(probe, alert));
    }
  }

  private void remember(long key, Life life) {
    if (life.over) {
      open.remove(key);
      if (openByIdentity.get(life.identity).equals(Optional.of(key))) {
        openByIdentity.remove(life.identity);
      }
      closed.put(key, life);
    } else {
      closed.remove(key);
      openByIdentity.put(life.identity, key);
      forgotOpenAlerts |= open.put(key, life).isPresent();
    }
  }

  private Optional<Life> find(long key) {
    return open.get(key).or(() -> closed.get(key));
  }

  private void report(Orphan orphan) {
    counts.check("sequence.start", false, orphan::finding);
  }

  private static boolean endsBefore(Optional<Hl7Time> end, Optional<Hl7Time> start) {
    // One of the two may be cut to the second.
    return start
        .flatMap(from -> end.map(from::secondsTo))
        .filter(seconds -> seconds <= -1)
        .isPresent();
  }

  private static long key(String sender, String id) {
    return Digest.of(sender, id);
  }

  /** What tells an alert from others without its id: sender, bed, event and place in the device. */
  private static long identity(Er7 message, Alert alert) {
    return Digest.of(
        message.header().joined(3),
        message.text("PV1", 3),
        alert.event().id(),
        alert.eventRow().map(row -> row.text(4)).orElse(""));
  }
}
