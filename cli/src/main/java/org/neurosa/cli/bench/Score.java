package org.neurosa.cli.bench;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.neurosa.cli.report.Sample;

/** All seeds on one instance. */
record Score(Instance instance, List<Trial> trials) {
  Sample of(ToDoubleFunction<Trial> measure) {
    return Sample.of(trials, measure);
  }

  /** Counts the runs that reached the best-known value. */
  long hits(ToDoubleFunction<Trial> gap) {
    return trials.stream().filter(trial -> gap.applyAsDouble(trial) >= 0).count();
  }

  /** Returns the mean gap as a share of the best-known value, or of 1 if that is 0. */
  double percent(ToDoubleFunction<Trial> gap) {
    return 100 * of(gap).mean() / (instance.bestKnown() == 0 ? 1 : Math.abs(instance.bestKnown()));
  }

  /** Counts the runs that have an objective. */
  long answered(ToDoubleFunction<Trial> objective) {
    return trials.stream().filter(trial -> !Double.isNaN(objective.applyAsDouble(trial))).count();
  }

  /**
   * Returns the time within which the target is reached with a chance of 99%, if hits come at a
   * steady rate. For a small share p of hits in runs of length τ, this is τ·ln(0.01)/ln(1 − p).
   */
  double timeToSolution() {
    double searched = of(trial -> Math.min(trial.secondsToTarget(), trial.seconds())).sum();
    long reached =
        trials.stream().filter(trial -> Double.isFinite(trial.secondsToTarget())).count();
    return Math.log(100) * searched / (double) reached;
  }

  /** Returns by how much the mean objective is better than the peer's, or NaN. */
  double lead() {
    return of(Trial::lead).mean();
  }
}
