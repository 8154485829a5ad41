package org.alarmgate.console;

import java.util.List;
import java.util.stream.Stream;
import org.alarmgate.ledger.query.Statistics;

/** A histogram of waits, shortest first. Its figures are seconds, and NaN when it is empty. */
record WaitHistogram(List<Statistics.Bin> bins) {
  /** With alarms that did not wait at all. */
  WaitHistogram withZeros(long count) {
    return count <= 0
        ? this
        : new WaitHistogram(
            Stream.concat(Stream.of(new Statistics.Bin(count, 0, 0)), bins.stream()).toList());
  }

  long count() {
    return bins.stream().mapToLong(Statistics.Bin::count).sum();
  }

  double mean() {
    return Table.ratio(
        bins.stream().mapToDouble(Statistics.Bin::sumMillis).sum() / 1000, (double) count());
  }

  /** The longest wait in the bin of the nearest rank, so never less than the exact percentile. */
  double percentile(int percent) {
    long rank = (count() * percent + 99) / 100;
    long seen = 0;
    for (Statistics.Bin bin : bins) {
      seen += bin.count();
      if (seen >= rank) {
        return bin.worstMillis() / 1e3;
      }
    }
    return Double.NaN;
  }

  double worst() {
    return percentile(100);
  }
}
