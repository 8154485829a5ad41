package org.alarmgate.signal;

import java.util.Arrays;
import java.util.List;

/**
 * Reads the rhythms of several channels that end at one moment. It can later read further back for
 * little more. For one thread.
 */
public final class RhythmReader {
  private final List<ChannelReader> readers;
  private final EcgNetwork network;

  /**
   * Of ECG, arterial pressure or pleth. The patient's usual beat is learned from before the last
   * {@code seconds}.
   */
  public RhythmReader(List<Trace> traces, double seconds, EcgNetwork network) {
    this.readers =
        traces.stream()
            .<ChannelReader>map(
                trace ->
                    trace.channel().type() == Channel.Type.ECG
                        ? new EcgReader(trace, seconds)
                        : new PulseReader(trace, seconds))
            .toList();
    this.network = network;
  }

  /** The last {@code seconds} of each trace, in their order. */
  public List<Rhythm> read(double seconds) {
    List<EcgReader> leads =
        readers.stream().filter(EcgReader.class::isInstance).map(EcgReader.class::cast).toList();
    List<float[][]> logits =
        leads.isEmpty()
            ? List.of()
            : network.logits(leads.stream().map(lead -> lead.input(seconds)).toList());
    for (int i = 0; i < leads.size(); i++) {
      leads.get(i).addLogits(logits.get(i));
    }
    return readers.stream().map(reader -> reader.read(seconds)).toList();
  }

  /**
   * The times of all the beats that a plain detector finds in a trace, by its place in the list.
   */
  public double[] beatTimes(int trace) {
    ChannelReader reader = readers.get(trace);
    return Arrays.stream(reader.marks()).mapToDouble(reader.trace()::timeOf).toArray();
  }
}
