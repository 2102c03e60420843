package org.neurosa.engine.formulation;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.neurosa.Problem;
import org.neurosa.SizeLimits;
import org.neurosa.TooLargeException;
import org.neurosa.engine.network.Network;

/** The heaviest set with every edge among its vertices: an independent set of the complement. */
final class CliqueFormulation extends SetFormulation {
  private static final int BYTES_PER_CONFLICT = 48;

  /** The complement is not built if it has more edges than this, and many times the graph's. */
  private static final long LARGE_COMPLEMENT = 1_000_000;

  private static final int MANY_TIMES = 8;

  private static long nonEdges(Problem problem) {
    long n = problem.variables();
    return n * (n - 1) / 2 - problem.terms();
  }

  private static boolean isSparse(Problem problem) {
    return nonEdges(problem) > Math.max(LARGE_COMPLEMENT, (long) MANY_TIMES * problem.terms());
  }

  @Override
  public Encoding encode(Problem problem, Pins pins) {
    return isSparse(problem) ? new CliqueEncoding(problem, pins) : spins(problem, pins);
  }

  /** With half of all edges or fewer, neighbourhoods show cliques that a dense part would hide. */
  @Override
  List<Network> otherNetworks(SpinEncoding encoding) {
    Problem problem = encoding.problem();
    return problem.terms() <= 1.1 * (double) nonEdges(problem)
        ? new CliqueEncoding(problem, encoding.pins()).networks()
        : List.of();
  }

  @Override
  SpinEncoding spins(Problem problem, Pins pins) {
    long size = nonEdges(problem);
    String what =
        String.format(
            Locale.ROOT, "clique is solved on the complement graph, of %,d edges, which", size);
    if (size > SizeLimits.TERMS) {
      throw new TooLargeException(
          String.format(
              Locale.ROOT,
              "%s is past the limit of %,d terms. Remove vertices of low degree first.",
              what,
              SizeLimits.TERMS));
    }
    SizeLimits.checkHeap(BYTES_PER_CONFLICT * size, what);
    return super.spins(problem, pins);
  }

  @Override
  public long couplings(Problem problem) {
    return isSparse(problem) ? problem.terms() : nonEdges(problem);
  }

  @Override
  public long spinCouplings(Problem problem) {
    return nonEdges(problem);
  }

  @Override
  void forEachConflict(Problem problem, Conflicts conflicts) {
    int t = 0;
    for (int u = 0; u < problem.variables(); u++) {
      for (int v = u + 1; v < problem.variables(); v++) {
        if (t < problem.terms() && problem.first(t) == u && problem.second(t) == v) {
          t++;
        } else {
          conflicts.accept(u, v);
        }
      }
    }
  }

  @Override
  String conflictName() {
    return "no edge";
  }

  @Override
  long countConflicts(Problem problem, byte[] state) {
    long size = IntStream.range(0, state.length).map(v -> state[v]).sum();
    return size * (size - 1) / 2 - edgesWithin(problem, state);
  }

  @Override
  void forEachConflictIn(Problem problem, byte[] state, Conflicts conflicts) {
    int[] set = IntStream.range(0, state.length).filter(v -> state[v] == 1).toArray();
    int t = 0;
    for (int i = 0, listed = 0; i < set.length && listed < LISTED_VIOLATIONS; i++) {
      for (int j = i + 1; j < set.length; j++) {
        int u = set[i];
        int v = set[j];
        while (t < problem.terms()
            && (problem.first(t) < u || (problem.first(t) == u && problem.second(t) < v))) {
          t++;
        }
        if (t == problem.terms() || problem.first(t) != u || problem.second(t) != v) {
          conflicts.accept(u, v);
          listed++;
        }
      }
    }
  }

  @Override
  public Optional<PairRule> pairRule() {
    return Optional.of(PairRule.COMPLETE);
  }
}
