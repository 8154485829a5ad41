package org.alarmgate.training;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/** Told how far a long task has come. Calls come one at a time, from any thread. */
public interface Progress {
  Progress NONE = (task, done, total) -> {};

  void report(String task, int done, int total);

  /** Works on the items on every core. The results keep the items' order. */
  default <T, R> List<R> map(String task, List<T> items, Function<T, R> work) {
    AtomicInteger done = new AtomicInteger();
    return items.parallelStream()
        .map(
            item -> {
              R result = work.apply(item);
              synchronized (done) {
                report(task, done.incrementAndGet(), items.size());
              }
              return result;
            })
        .toList();
  }
}
