package org.neurosa.cli.bench;

import java.util.List;
import org.neurosa.ProblemKind;
import org.neurosa.Result;
import org.neurosa.Status;

/**
 * One seed on one instance.
 *
 * @param gains each better feasible objective, with its time from the start of planning
 * @param seconds the whole run, planning included
 */
record Trial(Instance instance, Result result, List<Gain> gains, double seconds, Peer.Answer peer) {
  record Gain(double seconds, double objective) {}

  /** Returns the objective, or NaN if the answer is infeasible. */
  double objective() {
    return result.feasible() ? result.objective() : Double.NaN;
  }

  double gap() {
    return gap(result, objective(), instance.bestKnown());
  }

  /** Rows with real numbers hold within 1e-6, so such models' objectives are equal within that. */
  static double gap(Result result, double objective, double other) {
    boolean real =
        result.problem() == ProblemKind.MODEL
            && (objective != Math.rint(objective) || other != Math.rint(other));
    return real && Math.abs(objective - other) <= 1e-6 * Math.abs(other)
        ? 0
        : Instance.gap(result.sense(), objective, other);
  }

  /** Returns the primal gap in percent: 100 with no answer, and 0 at or beyond the best known. */
  double primalGap(double objective) {
    double best = instance.bestKnown();
    if (Double.isNaN(best) || Double.isNaN(objective)) {
      return Double.isNaN(best) ? Double.NaN : 100;
    }
    double behind = -gap(result, objective, best);
    return behind > 0 ? 100 * behind / Math.max(Math.abs(objective), Math.abs(best)) : 0;
  }

  boolean proven() {
    return result.status() == Status.OPTIMAL || result.status() == Status.INFEASIBLE;
  }

  /** Returns by how much the answer is better than the peer's. Any answer beats none. */
  double lead() {
    if (Double.isNaN(objective()) == Double.isNaN(peer.objective())) {
      return gap(result, objective(), peer.objective());
    }
    return Double.isNaN(objective()) ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
  }

  double peerGap() {
    return gap(result, peer.objective(), instance.bestKnown());
  }

  double updatesPerSecond() {
    return Math.rint(
        (double) result.updates() * 1000 / (double) Math.max(1, result.elapsedMillis()));
  }

  double secondsToTarget() {
    return secondsTo(instance.bestKnown());
  }

  double secondsToPeer() {
    return Double.isNaN(peer.objective()) ? Double.NaN : secondsTo(peer.objective());
  }

  /** A run that never got there counts as infinitely slow, which keeps a median honest. */
  private double secondsTo(double objective) {
    return gains.stream()
        .filter(gain -> gap(result, gain.objective(), objective) >= 0)
        .mapToDouble(Gain::seconds)
        .findFirst()
        .orElse(Double.POSITIVE_INFINITY);
  }
}
