package org.neurosa.cli.study;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.neurosa.Problem;
import org.neurosa.engine.mapping.paper.Trace;

/** What is kept of a lockstep run's steps. Its size does not grow with their number. */
final class Recording implements Consumer<Trace.Step> {
  /** Up to this size, the ground state is found by trying every state. */
  private static final int TINY = 16;

  private static final int SAMPLES = 4000;
  private static final int BINS = 200;
  private static final int BINS_PER_WINDOW = 8;

  /**
   * A sampled step.
   *
   * @param distance how many spins differ from the ground state; NaN if that is not known
   */
  record Moment(Trace.Step step, double distance) {
    double number() {
      return (double) step.number();
    }
  }

  final Graph graph;
  final List<Moment> moments = new ArrayList<>();
  private final long steps;
  private final double[][] spikes;
  private final String groundState;
  private int distance;
  private double best = Double.NaN;
  private long nearAt;

  Recording(Graph graph, long steps) {
    this.graph = graph;
    this.steps = steps;
    spikes = new double[BINS][graph.problem().variables()];
    groundState = graph.problem().variables() <= TINY ? groundState(graph.problem()) : "";
    distance = groundState.replace("0", "").length();
  }

  private static String groundState(Problem problem) {
    int states = 1 << problem.variables();
    String best = "0".repeat(problem.variables());
    for (int bits = 1; bits < states; bits++) {
      String state = Integer.toBinaryString(states | bits).substring(1);
      if (problem.violation(state).isEmpty()
          && problem.sense().prefers(problem.objective(state), problem.objective(best))) {
        best = state;
      }
    }
    return best;
  }

  @Override
  public void accept(Trace.Step step) {
    if (step.spike() != 0) {
      spikes[(int) ((step.number() - 1) * BINS / steps)][step.variable()]++;
      if (knowsGroundState()) {
        distance += (groundState.charAt(step.variable()) == '1') == (step.spike() > 0) ? -1 : 1;
      }
    }
    if (Double.isNaN(best) || graph.problem().sense().prefers(step.objective(), best)) {
      best = step.objective();
      nearAt = nearAt == 0 && graph.quality(best) >= 0.99 ? step.number() : nearAt;
    }
    // Samples are an odd number of steps apart, since a spike and its undoing often take turns, and
    // an even stride would see only one of them.
    if (step.number() % (steps / SAMPLES | 1) == 0) {
      moments.add(new Moment(step, knowsGroundState() ? distance : Double.NaN));
    }
  }

  boolean knowsGroundState() {
    return !groundState.isEmpty();
  }

  double best() {
    return best;
  }

  /** Returns the first step at 99% of the reference, or 0. */
  long nearAt() {
    return nearAt;
  }

  /** Projects each neuron pair's count of spikes in a moving window. */
  Pca trajectory() {
    var windows = new double[BINS - BINS_PER_WINDOW + 1][spikes[0].length];
    for (int window = 0; window < windows.length; window++) {
      for (int bin = window; bin < window + BINS_PER_WINDOW; bin++) {
        for (int p = 0; p < spikes[bin].length; p++) {
          windows[window][p] += spikes[bin][p];
        }
      }
    }
    return Pca.of(windows);
  }
}
