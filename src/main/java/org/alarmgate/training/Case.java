package org.alarmgate.training;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.alarmgate.signal.EcgNetwork;
import org.alarmgate.signal.Evidence;

/**
 * A labelled alarm with all that a recipe takes from its signal, in each condition that its record
 * allows.
 */
record Case(LabelledAlarm alarm, List<Example> examples, Map<Condition, Reading> readings) {
  static List<Case> prepare(
      Recipe recipe,
      List<LabelledAlarm> alarms,
      List<Condition> conditions,
      long seed,
      Progress progress) {
    return progress.map(
        "features",
        IntStream.range(0, alarms.size()).boxed().toList(),
        i -> of(recipe, i, alarms.get(i), conditions, new Random(seed * 1_000_003 + i)));
  }

  Reading reading(Condition condition) {
    return requireNonNull(readings.get(condition));
  }

  private static Case of(
      Recipe recipe, int index, LabelledAlarm alarm, List<Condition> conditions, Random random) {
    Evidence recorded = alarm.signal().get();
    EcgNetwork network = recipe.network().network();
    Map<Condition, Reading> readings = new EnumMap<>(Condition.class);
    for (Condition condition :
        EnumSet.of(Condition.AS_RECORDED, conditions.toArray(Condition[]::new))) {
      if (condition.applies(recorded)) {
        readings.put(
            condition,
            Reading.of(recipe.features(), network, alarm.kind(), condition.scorings(recorded)));
      }
    }
    List<Example> examples = new ArrayList<>();
    if (readings.get(Condition.AS_RECORDED) instanceof Reading.Usable usable) {
      examples.add(new Example(index, false, alarm.kind(), alarm.trueAlarm(), usable.features()));
    }
    for (Evidence variant : recipe.variants(Condition.AS_RECORDED.apply(recorded), random)) {
      Reading.features(recipe.features(), network, alarm.kind(), variant)
          .ifPresent(
              features ->
                  examples.add(
                      new Example(index, true, alarm.kind(), alarm.trueAlarm(), features)));
    }
    return new Case(alarm, examples, readings);
  }
}
