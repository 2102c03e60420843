package org.neurosa.engine.formulation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.neurosa.Domain;
import org.neurosa.InvalidInputException;
import org.neurosa.Option;
import org.neurosa.Problem;
import org.neurosa.Sense;
import org.neurosa.Violation;
import org.neurosa.engine.network.Network;
import org.neurosa.engine.network.PartitionNetwork;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.terms.Sparse;

/** The number of colours, where no edge may join two vertices of one colour. */
final class ColouringFormulation extends PartitionFormulation {
  private static final Domain COLOURS = Domain.integer(1, Integer.MAX_VALUE);

  @Override
  public Score score(Problem problem, double[] values) {
    long conflicts = 0;
    for (int t = 0; t < problem.terms(); t++) {
      conflicts += values[problem.first(t)] == values[problem.second(t)] ? 1 : 0;
    }
    return new Score(
        (double) conflicts, problem.offset() + (double) Arrays.stream(values).distinct().count());
  }

  @Override
  void forEachViolation(Problem problem, double[] values, Consumer<Violation> visitor) {
    for (int t = 0; t < problem.terms(); t++) {
      if (values[problem.first(t)] == values[problem.second(t)]) {
        visitor.accept(
            new Violation(
                PairRule.COLOURS.conflictName(
                    problem.label(problem.first(t)), problem.label(problem.second(t))),
                1));
      }
    }
  }

  @Override
  public void check(Problem problem) {
    super.check(problem);
    refuseMaximum(problem);
  }

  @Override
  public Encoding encode(Problem problem, Pins pins) {
    int[] pinned = new int[problem.variables()];
    pins.applyTo(pinned);
    for (int t = 0; t < problem.terms(); t++) {
      if (pinned[problem.first(t)] > 0 && pinned[problem.first(t)] == pinned[problem.second(t)]) {
        throw new InvalidInputException(
            "%s gives %s and %s one colour, but they share an edge. Drop one of the pins."
                .formatted(
                    Option.FIXED.mention(),
                    problem.label(problem.first(t)),
                    problem.label(problem.second(t))));
      }
    }
    Sparse graph = graph(problem);
    return new ColouringEncoding(
        problem, pins, graph, pinned, problem.offset() + Cliques.greedySize(graph));
  }

  /** No colouring has fewer colours than a clique has vertices, which gives the lowest cost. */
  private record ColouringEncoding(
      Problem problem, Pins pins, Sparse graph, int[] pinned, double lowestCost)
      implements WholeEncoding {
    @Override
    public List<Network> networks() {
      return List.of(
          PartitionNetwork.colouring(graph, problem.offset(), pins.variables(), pins.values()));
    }

    /** A vertex with no colour, or a neighbour's, gets the lowest that no neighbour has. */
    @Override
    public void repair(int[] state) {
      pins.applyTo(state);
      var near = new BitSet();
      for (int v = 0; v < state.length; v++) {
        boolean clashes = state[v] < 1;
        near.clear();
        for (int k = graph.first[v]; k < graph.first[v + 1]; k++) {
          int colour = state[graph.index[k]];
          clashes |= colour == state[v];
          near.set(Math.max(0, Math.min(colour, graph.length(v) + 2)));
        }
        if (clashes && pinned[v] == 0) {
          state[v] = near.nextClearBit(1);
        }
      }
    }
  }

  /** No graph needs more than √(2·edges) + 1 colours. */
  @Override
  public long groups(Problem problem) {
    return Math.min(
        (long) Math.sqrt(2.0 * problem.terms()) + 1,
        16 + 4L * problem.terms() / Math.max(1, problem.variables()));
  }

  @Override
  public boolean hasEdgeWeights() {
    return false;
  }

  @Override
  public Sense sense() {
    return Sense.MIN;
  }

  @Override
  public Domain domain(Problem problem, Domain declared) {
    return COLOURS;
  }

  @Override
  public String objectiveName() {
    return "colours";
  }

  @Override
  public Optional<PairRule> pairRule() {
    return Optional.of(PairRule.COLOURS);
  }
}
