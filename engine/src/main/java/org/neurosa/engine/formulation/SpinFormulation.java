package org.neurosa.engine.formulation;

import java.util.List;
import org.neurosa.Domain;
import org.neurosa.Problem;
import org.neurosa.Sense;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.terms.Sum;
import org.neurosa.engine.terms.Terms;

/** A kind of problem whose variables have two values, and whose terms join at most two of them. */
abstract class SpinFormulation extends Formulation {
  /** Returns what a term of weight 1 adds to the objective, when this many of its ends are at 1. */
  abstract int pairValue(int endsOn);

  /** Lists the pairs that the energy couples, with their weights in it. */
  Terms.Source pairs(Problem problem) {
    double sign = problem.sense() == Sense.MAX ? -1 : 1;
    return visitor -> {
      for (int t = 0; t < problem.terms(); t++) {
        visitor.accept(problem.first(t), problem.second(t), sign * problem.weight(t));
      }
    };
  }

  /** Adds to {@code pins}, which are ±1 or 0, those that follow from them or from the problem. */
  void inferPins(Problem problem, byte[] pins, List<String> warnings) {}

  Temperatures temperatures(Problem problem, IsingModel annealed) {
    return Temperatures.of(annealed);
  }

  @Override
  public Score score(Problem problem, double[] values) {
    Sum sum = linearPart(problem, values);
    int[] byEndsOn = {pairValue(0), pairValue(1), pairValue(2)};
    byte[] on = bits(values);
    for (int t = 0; t < problem.terms(); t++) {
      sum.add(problem.weight(t) * byEndsOn[on[problem.first(t)] + on[problem.second(t)]]);
    }
    return Score.of(0, sum.value(), problem.sense());
  }

  /** Terms reach for their variables at random, and bytes are likelier to be in the cache. */
  static byte[] bits(double[] values) {
    byte[] bits = new byte[values.length];
    for (int v = 0; v < bits.length; v++) {
      bits[v] = (byte) (((int) values[v] + 1) >> 1);
    }
    return bits;
  }

  @Override
  public final boolean hasValues() {
    return false;
  }

  @Override
  public final Domain domain(Problem problem, Domain declared) {
    return offValue() < 0 ? Domain.SPIN : Domain.BINARY;
  }

  @Override
  public Encoding encode(Problem problem, Pins pins) {
    return spins(problem, pins);
  }

  SpinEncoding spins(Problem problem, Pins pins) {
    return new SpinEncoding(this, problem, pins);
  }

  /** Returns the networks that are searched beside that of the spins. */
  List<Network> otherNetworks(SpinEncoding encoding) {
    return isGraph() ? List.of() : HiddenGroups.of(encoding.model()).stream().toList();
  }
}
