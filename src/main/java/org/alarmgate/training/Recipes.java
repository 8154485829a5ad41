package org.alarmgate.training;

import java.util.List;

/** The recipes that {@code train} and {@code evaluate} offer. */
public final class Recipes {
  public static final List<Recipe> ALL = List.of(new DefaultRecipe());

  private Recipes() {}
}
