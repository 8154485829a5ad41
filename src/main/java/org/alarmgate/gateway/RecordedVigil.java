package org.alarmgate.gateway;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.alarmgate.alarm.Assessment;
import org.alarmgate.alarm.Motion;
import org.alarmgate.alarm.Sighting;
import org.alarmgate.alarm.Verdict;
import org.alarmgate.ledger.Archive;
import org.alarmgate.ledger.Report;
import org.alarmgate.signal.Waveform;

/** A {@link Vigil} that plays back what the live one saw. */
final class RecordedVigil implements Vigil {
  private final Loop loop;
  private final List<Sighting> sightings;
  private final Optional<Assessment> replacement;
  private Consumer<Sighting.Type> listener = type -> {};
  private Assessment assessment;
  private boolean endHeard;
  private boolean endSighted;

  /** A {@code replacement} stands in for the first verdict. */
  RecordedVigil(Loop loop, Archive.Past past, Optional<Assessment> replacement) {
    this.loop = loop;
    this.sightings = past.sightings();
    this.replacement = replacement;
    this.assessment = past.outcome().assessment();
  }

  @Override
  public void begin(Arrival arrival, Consumer<Sighting.Type> told) {
    listener = told;
    if (sightings.stream().noneMatch(sighting -> sighting.type() == Sighting.Type.JUDGED)) {
      // No policy could have held it.
      listener.accept(Sighting.Type.BARRED);
      listener.accept(Sighting.Type.JUDGED);
      return;
    }
    sightings.forEach(
        sighting -> loop.at(arrival.nanos() + sighting.after().toNanos(), () -> play(sighting)));
  }

  private void play(Sighting sighting) {
    boolean ownVerdict =
        sighting.type() == Sighting.Type.CHANGED
            || sighting.assessment().verdict() == Verdict.UNSCORED;
    assessment = ownVerdict ? sighting.assessment() : replacement.orElse(sighting.assessment());
    endSighted |= sighting.type() == Sighting.Type.ENDED;
    // Times are stored to the millisecond, so the sighting of an end can seem to precede the end.
    if (sighting.type() != Sighting.Type.ENDED || endHeard) {
      listener.accept(sighting.type());
    }
  }

  @Override
  public void follow(Report report, long nanos) {
    endHeard |= report.alarm().isOver();
    if (endHeard && endSighted) {
      listener.accept(Sighting.Type.ENDED);
    }
  }

  @Override
  public Assessment assessment() {
    return assessment;
  }

  @Override
  public Optional<Motion> motion() {
    return Optional.empty();
  }

  @Override
  public void setHeld(boolean held) {}

  @Override
  public boolean freshen(long dueNanos, Runnable then) {
    return false;
  }

  @Override
  public void bar(String cause) {}

  @Override
  public List<Waveform> takeStrip() {
    return List.of();
  }
}
