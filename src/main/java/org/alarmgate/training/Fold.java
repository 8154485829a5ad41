package org.alarmgate.training;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;

/** The alarms to learn from, and those kept back to be scored. */
record Fold(List<Case> training, List<Case> test) {
  /** Each case is tested once. Every fold gets its share of each kind and label. */
  static List<Fold> split(List<Case> cases, int count, long seed) {
    List<Case> dealt = new ArrayList<>(cases);
    Collections.shuffle(dealt, new Random(seed));
    dealt.sort(
        Comparator.comparing((Case c) -> c.alarm().trueAlarm())
            .thenComparing(c -> c.alarm().kind()));
    List<Fold> folds = new ArrayList<>();
    for (int f = 0; f < count; f++) {
      Fold fold = new Fold(new ArrayList<>(), new ArrayList<>());
      for (int i = 0; i < dealt.size(); i++) {
        (i % count == f ? fold.test : fold.training).add(dealt.get(i));
      }
      folds.add(fold);
    }
    return folds;
  }
}
