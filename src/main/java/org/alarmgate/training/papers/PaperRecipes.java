package org.alarmgate.training.papers;

import java.util.List;
import org.alarmgate.features.FeatureSet;
import org.alarmgate.features.clusters.LeadFeatures;
import org.alarmgate.features.fusion.FusionFeatures;
import org.alarmgate.features.pressure.PressureFeatures;
import org.alarmgate.training.Recipe;

/** Each paper's best method under the plain name, and what it was compared with after it. */
public final class PaperRecipes {
  /** Lameski et al. kept this many features, and took six windows of each alarm. */
  private static final int SELECTED = 152;

  private static final int SHIFTS = 5;

  public static final List<Recipe> ALL =
      List.of(
          new PaperRecipe("fusion", new FusionFeatures(), new ForestSearch(), 0),
          boosted("beat-clusters", LeadFeatures.CITYBLOCK, Boosting.ADABOOST),
          boosted("beat-clusters-rusboost", LeadFeatures.CITYBLOCK, Boosting.RUSBOOST),
          boosted("beat-clusters-euclidean", LeadFeatures.EUCLIDEAN, Boosting.ADABOOST),
          boosted("beat-clusters-wavelet", LeadFeatures.WAVELET, Boosting.ADABOOST),
          boosted("beat-clusters-low-level", LeadFeatures.LOW_LEVEL, Boosting.ADABOOST),
          boosted("beat-clusters-combined", LeadFeatures.COMBINED, Boosting.ADABOOST),
          pressure("pressure", Forest.EXTRA.onBest(SELECTED)),
          pressure("pressure-forest", Forest.RANDOM.onBest(SELECTED)),
          pressure("pressure-svm", new SvmSearch(SELECTED)));

  private PaperRecipes() {}

  private static Recipe boosted(String name, FeatureSet features, Boosting boosting) {
    return new PaperRecipe(name, features, Calibrated.of(boosting), 0);
  }

  private static Recipe pressure(String name, Classifier.Learner learner) {
    return new PaperRecipe(name, new PressureFeatures(), ByKind.of(learner), SHIFTS);
  }
}
