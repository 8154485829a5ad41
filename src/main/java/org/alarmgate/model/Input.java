package org.alarmgate.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;
import org.alarmgate.features.SignalAnalysis;

/** What a model takes: one float tensor, made from the signal before the alarm. */
public sealed interface Input permits FeatureInput, WaveformInput {
  /** The name of the model's input. */
  String tensor();

  /** Starts with 1, for one alarm. */
  long[] shape();

  /** Why the findings cannot fill the tensor; empty if they can. */
  Optional<String> lacks(SignalAnalysis analysis);

  float[] values(SignalAnalysis analysis);

  /** As {@link org.alarmgate.features.FeatureSet#readsOnlyRhythms}. */
  default boolean readsOnlyRhythms() {
    return false;
  }

  /** Fills the manifest's {@code input} object. */
  void write(ObjectNode json);
}
