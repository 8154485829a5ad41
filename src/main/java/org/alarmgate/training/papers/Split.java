package org.alarmgate.training.papers;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.alarmgate.training.Example;

/** The examples to learn from, and those kept back. All rows of an alarm are on one side. */
record Split(List<Example> training, List<Example> heldOut) {
  /**
   * Each alarm is held out once, as it was recorded, and every fold gets its share of each kind and
   * label. With fewer alarms than folds there are fewer folds.
   */
  static List<Split> of(List<Example> examples, int folds, long seed) {
    List<Example> dealt = new ArrayList<>(examples);
    Collections.shuffle(dealt, new Random(seed));
    dealt.sort(Comparator.comparing(Example::trueAlarm).thenComparing(Example::kind));
    Map<Integer, Integer> foldOf = new HashMap<>();
    dealt.forEach(example -> foldOf.putIfAbsent(example.alarm(), foldOf.size() % folds));
    return IntStream.range(0, Math.min(folds, foldOf.size()))
        .mapToObj(
            fold -> {
              Predicate<Example> held = e -> Objects.equals(foldOf.get(e.alarm()), fold);
              return new Split(
                  examples.stream().filter(held.negate()).toList(),
                  examples.stream().filter(held).filter(e -> !e.variant()).toList());
            })
        .toList();
  }

  static boolean hasBothLabels(List<Example> examples) {
    return examples.stream().map(Example::trueAlarm).distinct().count() == 2;
  }
}
