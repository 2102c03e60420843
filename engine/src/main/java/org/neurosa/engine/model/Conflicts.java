package org.neurosa.engine.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.neurosa.InvalidInputException;
import org.neurosa.Problem;
import org.neurosa.ProblemKind;

/** The pairs of vertices that a set may not hold together: edges, or for a clique non-edges. */
final class Conflicts {
  private static final int NAMED_LOOPS = 10;

  private final Problem problem;

  Conflicts(Problem problem) {
    this.problem = problem;
    if (problem.kind() == ProblemKind.CLIQUE) {
      long size = count(problem);
      String what = String.format(Locale.ROOT, "the complement graph, of %,d edges,", size);
      if (size > SizeLimits.TERMS) {
        throw new TooLargeException(
            String.format(
                Locale.ROOT,
                "clique is solved on %s which is past the limit of %,d terms."
                    + " Remove vertices of low degree first.",
                what,
                SizeLimits.TERMS));
      }
      SizeLimits.checkHeap(48 * size, "clique is solved on " + what + " which");
    }
  }

  /** Returns how many coupled pairs the problem's Ising model has at most. */
  static long count(Problem problem) {
    long n = problem.variables();
    return problem.kind() == ProblemKind.CLIQUE
        ? n * (n - 1) / 2 - problem.terms()
        : problem.terms();
  }

  /** Lists each conflict with its penalty: the lighter end's weight, so that swaps are free. */
  void forEach(IsingModel.Pairs pairs) {
    if (problem.kind() == ProblemKind.MIS) {
      for (int t = 0; t < problem.terms(); t++) {
        if (problem.first(t) != problem.second(t)) {
          emit(problem.first(t), problem.second(t), pairs);
        }
      }
      return;
    }
    int t = 0;
    for (int u = 0; u < problem.variables(); u++) {
      for (int v = u + 1; v < problem.variables(); v++) {
        if (t < problem.terms() && problem.first(t) == u && problem.second(t) == v) {
          t++;
        } else {
          emit(u, v, pairs);
        }
      }
    }
  }

  private void emit(int u, int v, IsingModel.Pairs pairs) {
    pairs.accept(u, v, Math.min(problem.linear(u), problem.linear(v)));
  }

  /** Pins OFF each vertex that has a loop, no positive weight, or a neighbour pinned ON. */
  void bar(byte[] pins, List<String> warnings) {
    var loops = new ArrayList<String>();
    for (int t = 0; t < problem.terms(); t++) {
      int v = problem.first(t);
      if (v == problem.second(t)) {
        if (pins[v] > 0) {
          throw new InvalidInputException(
              "--fix puts vertex %s in the set, but its self-loop bars it. Drop the pin or the loop."
                  .formatted(problem.label(v)));
        }
        pins[v] = -1;
        loops.add(problem.label(v));
      }
    }
    if (loops.size() == 1) {
      warnings.add("vertex " + loops.get(0) + " has a self-loop, so it is barred from the set");
    } else if (!loops.isEmpty()) {
      warnings.add(
          loops.size()
              + " vertices have a self-loop, so they are barred from the set: "
              + String.join(", ", loops.subList(0, Math.min(NAMED_LOOPS, loops.size())))
              + (loops.size() > NAMED_LOOPS ? " and more" : ""));
    }
    forEach((u, v, penalty) -> barBeside(pins, u, v));
    for (int v = 0; v < pins.length; v++) {
      if (pins[v] == 0 && problem.linear(v) <= 0) {
        pins[v] = -1;
      }
    }
  }

  private void barBeside(byte[] pins, int u, int v) {
    if (pins[u] > 0 && pins[v] > 0) {
      throw new InvalidInputException(
          "--fix puts both %s and %s in the set, but they share %s edge. Drop one of the pins."
              .formatted(
                  problem.label(u),
                  problem.label(v),
                  problem.kind() == ProblemKind.MIS ? "an" : "no"));
    }
    if (pins[u] > 0 || pins[v] > 0) {
      pins[pins[u] > 0 ? v : u] = -1;
    }
  }
}
