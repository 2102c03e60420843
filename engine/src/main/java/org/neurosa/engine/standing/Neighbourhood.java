package org.neurosa.engine.standing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neurosa.engine.annealer.RandomStream;
import org.neurosa.engine.formulation.PairRule;

/** Chooses the free variables of one region, in time that grows with the region alone. */
final class Neighbourhood {
  /** Each centre gets this much of a region at least, so that it is more than a scatter. */
  private static final int VISITS_PER_CENTRE = 256;

  private final StandingAnswer answer;
  private final StandingProblem problem;

  /** Any vertex of a clique rules out all but its neighbours, so none can be left outside. */
  private final boolean complete;

  private final Set<StandingRow> opened = new HashSet<>();
  private final List<Integer> chosen = new ArrayList<>();
  private final Set<Integer> isChosen = new HashSet<>();
  private long left;

  Neighbourhood(StandingAnswer answer) {
    this.answer = answer;
    problem = answer.problem;
    complete = problem.rule == PairRule.COMPLETE;
  }

  /** Returns the work of visiting every variable of a problem with all its terms. */
  static long visits(StandingProblem problem, Size size) {
    long complement =
        problem.rule == PairRule.COMPLETE ? size.variables() * size.variables() / 2 : 0;
    return size.variables() + 2 * size.pairs() + 2 * size.factors() + complement;
  }

  /** Takes about so many visits around broken rows and the latest changes, or else at random. */
  int[] choose(long visits, RandomStream random) {
    left = visits;
    long centres = visits / VISITS_PER_CENTRE;
    int[] changed = answer.changed.drain();
    answer.members.stream().filter(v -> problem.get(v).pin == null).forEach(this::add);
    // Rows that cannot be mended must not take every region, so each starts at a random one.
    answer.brokenRows.stream()
        .skip(random.nextInt(Math.max(1, answer.brokenRows.size())))
        .limit(centres)
        .forEach(this::open);
    Arrays.stream(changed, (int) Math.max(0, changed.length - centres), changed.length)
        .forEach(this::free);
    grow(visits, random);
    return chosen.stream().mapToInt(v -> v).toArray();
  }

  private void add(int v) {
    if (isChosen.add(v)) {
      chosen.add(v);
    }
  }

  /** Frees variables breadth first, and goes on from a random one where that runs dry. */
  private void grow(long visits, RandomStream random) {
    for (int head = 0, jumps = 0; left > 0 && jumps < visits; ) {
      if (head == chosen.size()) {
        jumps++;
        free(random.nextInt(problem.slots()));
        continue;
      }
      int v = chosen.get(head++);
      for (int end = problem.pairs.first(v);
          end != Pairs.NONE && left > 0;
          end = problem.pairs.next(end)) {
        free(problem.pairs.neighbour(end));
      }
      boolean leads = !isUnchosen(v);
      for (Product product : problem.get(v).products) {
        if (product.row == null) {
          product.variables().forEach(this::free);
        } else if (leads || product.row.isEquation()) {
          open(product.row);
        }
      }
    }
  }

  private void open(StandingRow row) {
    if (opened.add(row)) {
      for (var terms = row.products.iterator(); left > 0 && terms.hasNext(); ) {
        terms
            .next()
            .variables()
            .filter(v -> row.isEquation() || !isUnchosen(v))
            .forEach(this::free);
      }
    }
  }

  /**
   * Returns whether a variable is at 0 in an equation, and so can move only with the rest of it.
   */
  private boolean isUnchosen(int v) {
    return answer.values[v] == 0 && equationOf(v) != null;
  }

  private @Nullable StandingRow equationOf(int v) {
    for (Product product : problem.get(v).products) {
      if (product.row != null && product.row.isEquation()) {
        return product.row;
      }
    }
    return null;
  }

  /** Frees a variable together with the others of its first equation. */
  private void free(int v) {
    StandingRow equation = freeAlone(v) ? equationOf(v) : null;
    if (equation != null && opened.add(equation)) {
      for (var terms = equation.products.iterator(); left > 0 && terms.hasNext(); ) {
        terms.next().variables().forEach(this::freeAlone);
      }
    }
  }

  private boolean freeAlone(int v) {
    if (left <= 0 || !problem.has(v) || problem.get(v).pin != null || isChosen.contains(v)) {
      return false;
    }
    long cost =
        1L
            + problem.pairs.degree(v)
            + 2L * problem.get(v).products.size()
            + (complete ? chosen.size() : 0);
    // A hub that would not fit is held, until a larger region takes it.
    boolean fits = cost - VISITS_PER_CENTRE <= left;
    if (fits) {
      add(v);
    }
    left -= fits ? cost : 1;
    return fits;
  }
}
