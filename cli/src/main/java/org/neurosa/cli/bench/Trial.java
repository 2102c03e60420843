package org.neurosa.cli.bench;

import java.util.List;
import org.neurosa.Result;

/**
 * One seed on one instance.
 *
 * @param gains each better objective, with its time from the start of planning
 * @param seconds the whole run, planning included
 */
record Trial(Instance instance, Result result, List<Gain> gains, double seconds, Peer.Answer peer) {
  record Gain(double seconds, double objective) {}

  double gap() {
    return Instance.gap(result.sense(), result.objective(), instance.bestKnown());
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
