package org.alarmgate.cli;

import java.util.List;

/** The commands that train, evaluate and apply models. */
final class ModelCommands {
  static final List<Class<?>> ALL =
      List.of(
          ScoreCommand.class,
          TrainCommand.class,
          EvaluateCommand.class,
          FeaturesCommand.class,
          EvaluateQrsCommand.class,
          TrainEcgCommand.class);

  private ModelCommands() {}
}
