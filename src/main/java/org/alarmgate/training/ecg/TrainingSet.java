package org.alarmgate.training.ecg;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.alarmgate.alarm.BadInputException;

/**
 * Draws examples so that rare rhythms and every patient get their turn. Safe for several threads.
 */
final class TrainingSet {
  private record Place(Holter holter, double from, double to) {}

  private final List<List<Place>> annotated;
  private final List<List<Place>> ectopic;
  private final List<List<Place>> malignant;
  private final List<List<Place>> calm;
  private final List<Splicer> ordinary;
  private final List<Splicer> ventricular;
  private final Artifacts artifacts;

  TrainingSet(List<Holter> holters, List<float[]> noise) {
    List<Holter> withBeats = holters.stream().filter(h -> !h.beats().isEmpty()).toList();
    annotated = places(withBeats, h -> Stream.of(new Place(h, 0, h.leads()[0].length)));
    ectopic =
        places(
            withBeats,
            h ->
                h.beats().stream()
                    .filter(beat -> beat.origin() == Holter.Origin.VENTRICULAR)
                    .map(beat -> new Place(h, beat.at(), beat.at())));
    malignant = places(holters, h -> episodes(h, Holter.Pattern::isVentricular));
    calm = places(holters, h -> episodes(h, pattern -> pattern == Holter.Pattern.ORDINARY));
    List<Splicer> splicers = withBeats.stream().map(Splicer::new).toList();
    ordinary = splicers.stream().filter(Splicer::hasOrdinaryBeats).toList();
    ventricular = splicers.stream().filter(Splicer::hasVentricularBeats).toList();
    artifacts = new Artifacts(noise);
    if (ventricular.isEmpty() || malignant.isEmpty() || calm.isEmpty()) {
      throw new BadInputException(
          "--ecg: expected annotations of ordinary and ventricular beats, and of their rhythms");
    }
  }

  TrainingExample next(Random random) {
    double pick = random.nextDouble();
    TrainingExample example;
    if (pick < 0.25) {
      example = RandomChoices.oneOf(random, ventricular).example(true, random);
    } else if (pick < 0.48) {
      example = RandomChoices.oneOf(random, ordinary).example(false, random);
    } else {
      List<List<Place>> group =
          pick < 0.64 ? annotated : pick < 0.74 ? ectopic : pick < 0.86 ? calm : malignant;
      Place place = RandomChoices.oneOf(random, RandomChoices.oneOf(random, group));
      example =
          Excerpts.of(place.holter, RandomChoices.uniform(random, place.from, place.to), random);
    }
    // Arrhythmias are spoiled less often, as at the bedside, where artifact mimics far more of them
    // than it hides.
    artifacts.spoil(example, pick < 0.25 || pick >= 0.86 ? 0.3 : 0.65, random);
    return example;
  }

  private static Stream<Place> episodes(Holter holter, Predicate<Holter.Pattern> wanted) {
    return holter.episodes().stream()
        .filter(episode -> wanted.test(episode.pattern()))
        .map(episode -> new Place(holter, episode.from(), episode.to()));
  }

  private static List<List<Place>> places(
      List<Holter> holters, Function<Holter, Stream<Place>> in) {
    return holters.stream().map(in).map(Stream::toList).filter(list -> !list.isEmpty()).toList();
  }
}
