package org.neurosa.cli.bench;

import java.util.List;
import org.neurosa.Result;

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
    return Instance.gap(result.sense(), objective(), instance.bestKnown());
  }

  /** Returns by how much the answer is better than the peer's. Any answer beats none. */
  double lead() {
    if (Double.isNaN(objective()) == Double.isNaN(peer.objective())) {
      return Instance.gap(result.sense(), objective(), peer.objective());
    }
    return Double.isNaN(objective()) ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
  }

  double peerGap() {
    return Instance.gap(result.sense(), peer.objective(), instance.bestKnown());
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
        .filter(gain -> Instance.gap(result.sense(), gain.objective(), objective) >= 0)
        .mapToDouble(Gain::seconds)
        .findFirst()
        .orElse(Double.POSITIVE_INFINITY);
  }
}
