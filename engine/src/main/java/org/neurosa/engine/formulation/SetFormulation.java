package org.neurosa.engine.formulation;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.neurosa.InvalidInputException;
import org.neurosa.Option;
import org.neurosa.Problem;
import org.neurosa.Violation;
import org.neurosa.engine.annealer.Temperatures;
import org.neurosa.engine.ising.IsingModel;
import org.neurosa.engine.network.Score;
import org.neurosa.engine.terms.Terms;

/** The heaviest set of vertices of which no two are in conflict. */
abstract class SetFormulation extends SpinFormulation {
  /** Receives two vertices that a set may not hold together. */
  interface Conflicts {
    void accept(int u, int v);
  }

  abstract void forEachConflict(Problem problem, Conflicts conflicts);

  /** Returns what two vertices in conflict share, such as "an edge". */
  abstract String conflictName();

  abstract long countConflicts(Problem problem, byte[] state);

  /** A conflict costs its lighter end's weight, so that swapping the two ends is free. */
  @Override
  final Terms.Source pairs(Problem problem) {
    return visitor ->
        forEachConflict(
            problem,
            (u, v) -> visitor.accept(u, v, Math.min(problem.linear(u), problem.linear(v))));
  }

  @Override
  final int pairValue(int endsOn) {
    return endsOn == 2 ? 1 : 0;
  }

  @Override
  public final Score score(Problem problem, double[] values) {
    double weight = linearPart(problem, values).value();
    return Score.of((double) countConflicts(problem, bits(values)), weight, problem.sense());
  }

  /**
   * Reports two vertices of a set that are in conflict, or in {@code mis} the same twice, for at
   * least as many pairs as are listed.
   */
  abstract void forEachConflictIn(Problem problem, byte[] state, Conflicts conflicts);

  @Override
  final void forEachViolation(Problem problem, double[] values, Consumer<Violation> visitor) {
    forEachConflictIn(
        problem,
        bits(values),
        (u, v) ->
            visitor.accept(
                new Violation(
                    pairRule().orElseThrow().conflictName(problem.label(u), problem.label(v)), 1)));
  }

  @Override
  public final Optional<String> violation(Problem problem, double[] values) {
    return violations(problem, values).stream().findFirst().map(Violation::constraint);
  }

  final InvalidInputException clashOfPins(Problem problem, int u, int v) {
    return new InvalidInputException(
        "%s puts both %s and %s in the set, but they share %s. Drop one of the pins."
            .formatted(Option.FIXED.mention(), problem.label(u), problem.label(v), conflictName()));
  }

  /** Pins OFF each vertex that has no positive weight, or a conflict with one that is pinned ON. */
  @Override
  void inferPins(Problem problem, byte[] pins, List<String> warnings) {
    forEachConflict(
        problem,
        (u, v) -> {
          if (pins[u] > 0 && pins[v] > 0) {
            throw clashOfPins(problem, u, v);
          }
          if (pins[u] > 0 || pins[v] > 0) {
            pins[pins[u] > 0 ? v : u] = -1;
          }
        });
    for (int v = 0; v < pins.length; v++) {
      if (pins[v] == 0 && problem.linear(v) <= 0) {
        pins[v] = -1;
      }
    }
  }

  /** Swaps cost nothing, so only the weight of a vertex that leaves the set matters. */
  @Override
  final Temperatures temperatures(Problem problem, IsingModel annealed) {
    double total = 0;
    int count = 0;
    for (int v = 0; v < problem.variables(); v++) {
      total += Math.max(0, problem.linear(v));
      count += problem.linear(v) > 0 ? 1 : 0;
    }
    double mean = count == 0 ? 1 : total / count;
    return new Temperatures(0.25 * mean, 0.08 * mean);
  }

  /** Counts the edges that have both ends in the set. */
  static long edgesWithin(Problem problem, byte[] state) {
    long edges = 0;
    for (int t = 0; t < problem.terms(); t++) {
      edges += state[problem.first(t)] & state[problem.second(t)];
    }
    return edges;
  }

  @Override
  public final boolean isGraph() {
    return true;
  }

  @Override
  public final boolean isSet() {
    return true;
  }

  @Override
  public final String objectiveName() {
    return "set weight";
  }

  @Override
  public final String chosenName() {
    return "set";
  }
}
