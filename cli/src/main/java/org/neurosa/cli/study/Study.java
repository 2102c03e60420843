package org.neurosa.cli.study;

import java.util.List;
import java.util.function.BiFunction;
import org.neurosa.engine.spelling.Names;

/** The paper's experiments. */
enum Study {
  DYNAMICS("Network dynamics (Figs. 1 and 2a-d)"),
  ABLATION("Schedules and noises (Fig. 2e)"),
  PRECISION("Threshold precision (Fig. S4)"),
  COLD_START("Cold start with reheating (Fig. S5)"),
  SPIKE_LOSS("Dropped and late spikes"),
  PARALLEL("Five short runs against one long one (Fig. 3e)"),
  GAIN("Time per unit of gain (Fig. 3f)"),
  QUALITY("Solution quality by kind of graph (Figs. 3a-d)");

  final String title;

  Study(String title) {
    this.title = title;
  }

  BiFunction<Experiments, List<Graph>, Findings> experiment() {
    return switch (this) {
      case DYNAMICS -> Dynamics::run;
      case ABLATION -> Comparisons::ablation;
      case PRECISION -> Comparisons::precision;
      case COLD_START -> Convergence::coldStart;
      case SPIKE_LOSS -> Comparisons::spikeLoss;
      case PARALLEL -> Comparisons::parallel;
      case GAIN -> Convergence::gain;
      case QUALITY -> Quality::run;
    };
  }

  /** A step of {@code dynamics} tests every neuron: 125,000 of them are 1e8 tests on G15. */
  long steps(boolean paperSize) {
    if (this == DYNAMICS) {
      return paperSize ? 1_000_000 : 125_000;
    }
    return paperSize ? 100_000_000 : 20_000_000;
  }

  List<Graph> generatedGraphs() {
    return switch (this) {
      case DYNAMICS -> List.of(Graph.tiny(), Graph.medium());
      case QUALITY -> Graph.family();
      default -> List.of(Graph.medium());
    };
  }

  @Override
  public String toString() {
    return Names.of(this);
  }
}
