package org.neurosa.engine.formulation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.neurosa.Domain;
import org.neurosa.OrderedSet;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Row;

/**
 * Rewrites semi-continuous variables and special ordered sets as rows. Each gets binary selectors,
 * numbered after the model's own variables, which say where values may differ from 0.
 */
final class Selectors {
  private Selectors() {}

  static boolean isSemi(Domain domain) {
    return domain.type() == Domain.Type.SEMICONTINUOUS || domain.type() == Domain.Type.SEMIINTEGER;
  }

  private static int[] semis(Problem problem) {
    return IntStream.range(0, problem.variables()).filter(v -> isSemi(problem.domain(v))).toArray();
  }

  /** Each selector of a set stands for {@code type} neighbouring members. */
  private static int windows(OrderedSet set) {
    return Math.max(1, set.variables().size() - set.type() + 1);
  }

  /** Returns the model with selectors and their rows, or the model itself if it needs none. */
  static Problem extended(Problem problem) {
    int[] semis = semis(problem);
    if (semis.length == 0 && problem.sets().isEmpty()) {
      return problem;
    }
    int next = problem.variables();
    ProblemBuilder model =
        Problem.builder(ProblemKind.MODEL)
            .variables(
                next + semis.length + problem.sets().stream().mapToInt(Selectors::windows).sum());
    Models.copy(problem, model);
    for (int v : semis) {
      model.domain(v, hull(problem.domain(v)));
      confine(model, problem.label(v), v, problem.domain(v), next++);
    }
    for (OrderedSet set : problem.sets()) {
      int first = next;
      next += windows(set);
      model.row(Row.equalTo(set.name(), Polynomial.sum(IntStream.range(first, next).toArray()), 1));
      for (int i = 0; i < set.variables().size(); i++) {
        int v = set.variables().get(i);
        int[] windows =
            IntStream.range(first + Math.max(0, i - set.type() + 1), Math.min(next, first + i + 1))
                .toArray();
        confine(model, set.name(), v, hull(problem.domain(v)), windows);
      }
    }
    return model.build();
  }

  private static Domain hull(Domain domain) {
    return !isSemi(domain)
        ? domain
        : new Domain(
            domain.isWhole() ? Domain.Type.INTEGER : Domain.Type.CONTINUOUS,
            Math.min(0, domain.lower()),
            Math.max(0, domain.upper()));
  }

  /**
   * Keeps a variable at 0 while none of some selectors is ON, and within a domain's bounds while
   * one is.
   */
  private static void confine(
      ProblemBuilder model, String name, int v, Domain domain, int... selectors) {
    for (int side = -1; side <= 1; side += 2) {
      double bound = side > 0 ? domain.upper() : domain.lower();
      Polynomial.Builder sum = Polynomial.builder();
      if (Double.isFinite(bound)) {
        sum.add(side, v);
        for (int selector : selectors) {
          sum.add(-side * bound, selector);
        }
      } else {
        sum.add(
            side,
            IntStream.concat(Arrays.stream(selectors).map(Polynomial::not), IntStream.of(v))
                .toArray());
      }
      model.row(Row.atMost(name, sum.build(), 0));
    }
  }

  /**
   * Brings each semi-continuous variable into its domain, and sets the selectors to fit the values.
   */
  static void complete(Problem problem, double[] values) {
    int next = problem.variables();
    Arrays.fill(values, next, values.length, 0);
    for (int v : semis(problem)) {
      Domain domain = problem.domain(v);
      double nearest = Math.max(domain.lower(), Math.min(domain.upper(), values[v]));
      values[v] = Math.abs(nearest - values[v]) <= Math.abs(values[v]) ? nearest : 0;
      values[next++] = values[v] == 0 ? 0 : 1;
    }
    for (OrderedSet set : problem.sets()) {
      int best = 0;
      double most = 0;
      for (int window = 0; window < windows(set); window++) {
        double size =
            set
                .variables()
                .subList(window, Math.min(set.variables().size(), window + set.type()))
                .stream()
                .mapToDouble(v -> Math.abs(values[v]))
                .sum();
        best = size > most ? window : best;
        most = Math.max(most, size);
      }
      values[next + best] = 1;
      next += windows(set);
    }
  }

  /** Returns the variables that have selectors. */
  static BitSet selected(Problem problem) {
    var selected = new BitSet();
    Arrays.stream(semis(problem)).forEach(selected::set);
    problem.sets().forEach(set -> set.variables().forEach(selected::set));
    return selected;
  }
}
