package org.alarmgate.cli.model;

import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.alarmgate.alarm.BadInputException;
import org.alarmgate.cli.common.AlarmTime;
import org.alarmgate.training.DefaultRecipe;
import org.alarmgate.training.EcgFile;
import org.alarmgate.training.LabelledAlarm;
import org.alarmgate.training.Progress;
import org.alarmgate.training.Recipe;
import org.alarmgate.training.recipes.Recipes;
import org.alarmgate.wfdb.LabelTables;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that {@code train} and {@code evaluate} share. */
final class TrainingOptions {
  @Mixin private AlarmTime alarmTime;

  @Option(
      names = "--data",
      required = true,
      paramLabel = "PATH",
      description = "Labelled WFDB records: a folder or a zip. May be repeated.")
  private List<Path> data;

  @Option(
      names = "--labels",
      paramLabel = "FILE",
      description =
          "A table of labels (default: ALARMS, event_labels.csv or labels.csv near the records).")
  private @Nullable Path labels;

  @Option(
      names = "--recipe",
      completionCandidates = RecipeNames.class,
      description = "One of: ${COMPLETION-CANDIDATES}. Default: default.")
  private @Nullable String recipe;

  @Option(names = "--seed", defaultValue = "1", description = "Default: ${DEFAULT-VALUE}.")
  private long seed;

  @Option(
      names = "--network",
      paramLabel = "FILE",
      description =
          "For the default recipe: an ECG network from train-ecg, in place of the shipped one.")
  private @Nullable Path network;

  static final class RecipeNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Recipes.ALL.stream().map(Recipe::name).iterator();
    }
  }

  boolean namesRecipe() {
    return recipe != null || network != null;
  }

  Recipe recipe() {
    String name = Objects.requireNonNullElse(recipe, "default");
    if (network != null) {
      if (!name.equals("default")) {
        throw new BadInputException("--network: expected it only with the default recipe");
      }
      return new DefaultRecipe(EcgFile.read(network));
    }
    return Recipes.ALL.stream()
        .filter(known -> known.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "--recipe: is '%s', expected one of %s"
                        .formatted(name, String.join(", ", new RecipeNames()))));
  }

  long seed() {
    return seed;
  }

  List<LabelledAlarm> alarms(Progress progress) {
    return LabelledAlarm.read(
        data, new LabelTables(Optional.ofNullable(labels)), alarmTime.offset(), progress);
  }
}
