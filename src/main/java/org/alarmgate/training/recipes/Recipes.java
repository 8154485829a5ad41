package org.alarmgate.training.recipes;

import java.util.List;
import java.util.stream.Stream;
import org.alarmgate.training.DefaultRecipe;
import org.alarmgate.training.Recipe;
import org.alarmgate.training.papers.PaperRecipes;

/** The recipes that {@code train} and {@code evaluate} offer. */
public final class Recipes {
  public static final List<Recipe> ALL =
      Stream.concat(Stream.of(new DefaultRecipe()), PaperRecipes.ALL.stream()).toList();

  private Recipes() {}
}
