package org.neurosa.engine.formulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.neurosa.Problem;
import org.neurosa.engine.network.CliqueNetwork;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.network.State;
import org.neurosa.engine.terms.Sparse;

/**
 * A clique problem on a sparse graph, which is searched as it is and not through its complement.
 */
final class CliqueEncoding implements WholeEncoding {
  private final Problem problem;
  private final Pins pins;
  private final Sparse graph;
  private final int[] base;

  /** The vertices that could join those that are pinned ON, in ascending order. */
  private final int[] free;

  CliqueEncoding(Problem problem, Pins pins) {
    this.problem = problem;
    this.pins = pins;
    graph = PartitionFormulation.graph(problem);
    base = new int[problem.variables()];
    pins.applyTo(base);
    int[] pinned = IntStream.range(0, base.length).filter(v -> base[v] == 1).toArray();
    CliqueFormulation cliques = new CliqueFormulation();
    cliques.forEachConflictIn(
        problem,
        SpinFormulation.bits(values(State.of(base))),
        (u, v) -> {
          throw cliques.clashOfPins(problem, u, v);
        });
    free =
        Arrays.stream(pins.free(base.length))
            .filter(
                v ->
                    problem.linear(v) > 0
                        && Arrays.stream(pinned).allMatch(u -> graph.find(u, v) >= 0))
            .toArray();
  }

  @Override
  public Problem problem() {
    return problem;
  }

  @Override
  public Pins pins() {
    return pins;
  }

  @Override
  public List<Network> networks() {
    double[] weights = IntStream.range(0, base.length).mapToDouble(problem::linear).toArray();
    return List.of(CliqueNetwork.of(graph, weights, free, base, score(State.of(base)).cost()));
  }

  /** A vertex leaves the set unless it has an edge to each earlier one that stays. */
  @Override
  public void repair(int[] state) {
    int[] repaired = base.clone();
    var kept = new ArrayList<Integer>();
    for (int v : free) {
      if (state[v] == 1 && kept.stream().allMatch(u -> graph.find(u, v) >= 0)) {
        kept.add(v);
        repaired[v] = 1;
      }
    }

    System.arraycopy(repaired, 0, state, 0, state.length);
  }

  /**
   * Drops each vertex in turn, and then adds each neighbour of the first two, pushing out those in
   * its way.
   */
  @Override
  public void forEachNeighbour(State centre, Predicate<Score> wanted, Predicate<State> visitor) {
    int[] state = centre.wholes();
    int[] members = IntStream.range(0, state.length).filter(v -> state[v] == 1).toArray();
    for (int v :
        IntStream.concat(
                Arrays.stream(members),
                Arrays.stream(members).limit(2).flatMap(u -> Arrays.stream(graph.indices(u))))
            .distinct()
            .toArray()) {
      int[] near = state.clone();
      Arrays.stream(members).forEach(u -> near[u] = graph.find(u, v) >= 0 ? 1 : 0);
      near[v] = 1 - state[v];
      if (!visitor.test(State.of(near))) {
        return;
      }
    }
  }
}
