package org.alarmgate.training;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.alarmgate.alarm.BadInputException;

/** The alarms to learn from, and those kept back to be scored. */
record Fold(List<Case> training, List<Case> test) {
  /**
   * Each case is tested once, and with all others of its patient. As far as that allows, every fold
   * gets its share of each kind and label.
   */
  static List<Fold> split(List<Case> cases, int count, long seed) {
    List<Case> dealt = new ArrayList<>(cases);
    Collections.shuffle(dealt, new Random(seed));
    dealt.sort(
        Comparator.comparing((Case c) -> c.alarm().trueAlarm())
            .thenComparing(c -> c.alarm().kind()));
    Map<String, Integer> foldOf = deal(dealt, count);
    List<Fold> folds = new ArrayList<>();
    for (int f = 0; f < count; f++) {
      Fold fold = new Fold(new ArrayList<>(), new ArrayList<>());
      for (Case each : dealt) {
        (Objects.equals(foldOf.get(each.alarm().patient()), f) ? fold.test : fold.training)
            .add(each);
      }
      folds.add(fold);
    }
    return folds;
  }

  /**
   * Each patient goes to the fold that is smallest so far, beginning with those who have most
   * alarms.
   */
  private static Map<String, Integer> deal(List<Case> cases, int count) {
    Map<String, Integer> alarms = new LinkedHashMap<>();
    cases.forEach(each -> alarms.merge(each.alarm().patient(), 1, Integer::sum));
    if (alarms.size() < Math.min(count, cases.size())) {
      throw new BadInputException(
          "--data: %s folds need as many patients, and there are %s"
              .formatted(count, alarms.size()));
    }
    int[] sizes = new int[count];
    Map<String, Integer> foldOf = new HashMap<>();
    alarms.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .forEachOrdered(
            patient -> {
              int smallest =
                  IntStream.range(0, count)
                      .reduce((a, b) -> sizes[b] < sizes[a] ? b : a)
                      .orElseThrow();
              sizes[smallest] += patient.getValue();
              foldOf.put(patient.getKey(), smallest);
            });
    return foldOf;
  }
}
