package org.neurosa.engine.formulation;

import java.util.Arrays;
import java.util.HashMap;
import org.neurosa.Problem;
import org.neurosa.engine.network.State;
import org.neurosa.engine.terms.Sparse;

/** A kind of problem that puts each vertex of a graph into a group, whose number means nothing. */
abstract class PartitionFormulation extends Formulation {
  /** Numbers the groups in the order of their first vertices. */
  @Override
  public final State canonical(State state) {
    var numbers = new HashMap<Integer, Integer>();
    return State.of(
        Arrays.stream(state.wholes())
            .map(group -> numbers.computeIfAbsent(group, unused -> numbers.size()))
            .toArray());
  }

  /** Returns each vertex's neighbours, with the weights of the edges to them. */
  static Sparse graph(Problem problem) {
    return Sparse.symmetric(
        problem.variables(),
        visitor -> {
          for (int t = 0; t < problem.terms(); t++) {
            visitor.accept(problem.first(t), problem.second(t), problem.weight(t));
          }
        });
  }

  @Override
  public final boolean isGraph() {
    return true;
  }

  @Override
  public final boolean hasLinearTerms() {
    return false;
  }
}
