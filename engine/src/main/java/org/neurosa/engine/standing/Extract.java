package org.neurosa.engine.standing;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.neurosa.Domain;
import org.neurosa.Polynomial;
import org.neurosa.ProblemBuilder;
import org.neurosa.Row;
import org.neurosa.Sense;

/**
 * Copies a changing problem, or a part of it, into a fixed one. A soft row gets a continuous
 * variable for each bound that it may miss.
 */
final class Extract {
  final ProblemBuilder builder;

  /** The slot of each variable so far, or {@link StandingProblem#NONE} for that of a soft row. */
  final List<Integer> slots = new ArrayList<>();

  /** How many variables of a whole problem are first, or belong to soft rows. */
  int leading;

  private final StandingProblem problem;
  private final boolean labelled;
  private final Map<Integer, Integer> numbers = new HashMap<>();

  /** Takes the place of that map for a whole problem. */
  private int[] allNumbers = new int[0];

  /** The first of each soft row's variables. */
  private final Map<StandingRow, Integer> slacks = new HashMap<>();

  /** What those variables are in the present answer, by their numbers. */
  final Map<Integer, Double> slackValues = new HashMap<>();

  /** Starts with no variables. Without labels, they are called by their numbers. */
  Extract(StandingProblem problem, boolean labelled) {
    this.problem = problem;
    this.labelled = labelled;
    builder = problem.builder();
  }

  /**
   * Copies all of a problem. The variables that are {@code first} come before those of soft rows.
   */
  static Extract whole(StandingProblem problem, boolean labelled, IntPredicate first) {
    var whole = new Extract(problem, labelled);
    int[] numbers = new int[problem.slots()];
    problem.occupied().filter(first).forEach(v -> numbers[v] = whole.declare(v));
    problem.rows.forEach(whole::addSlacks);
    whole.leading = whole.slots.size();
    problem.occupied().filter(first.negate()).forEach(v -> numbers[v] = whole.declare(v));
    whole.allNumbers = numbers;
    whole.builder.offset(problem.offset);
    problem.pairs.forEach((u, v, weight) -> whole.builder.term(numbers[u], numbers[v], weight));
    problem.products.forEach(whole::addProduct);
    problem.rows.forEach(row -> whole.addRow(row, row.products, 0));
    return whole;
  }

  /** Copies all of a problem, with its variables in the order of their slots. */
  static Extract whole(StandingProblem problem) {
    return whole(problem, !problem.isNumbered(), v -> true);
  }

  /** Returns a slot's number, or −1. */
  int find(int v) {
    return allNumbers.length > 0 ? allNumbers[v] : numbers.getOrDefault(v, -1);
  }

  /** Returns a slot's number, and adds its variable if it has none. */
  int number(int v) {
    return allNumbers.length > 0 ? allNumbers[v] : numbers.computeIfAbsent(v, this::declare);
  }

  private int declare(int v) {
    StandingProblem.Variable variable = problem.get(v);
    int number = addVariable(variable.label, slots.size());
    slots.add(v);
    if (problem.formulation.hasLinearTerms()) {
      builder.linear(number, variable.linear);
    }
    if (problem.formulation.hasDomains()) {
      builder.domain(number, variable.domain);
    }
    return number;
  }

  private int addVariable(String label, int number) {
    if (labelled) {
      return builder.variable(label);
    }
    builder.variables(number + 1);
    return number;
  }

  void addProduct(Product product) {
    builder.product(product.coefficient, product.renumbered(this::number));
  }

  /** Adds some terms of a row, whose other terms are held and add up to {@code held}. */
  void addRow(StandingRow row, Collection<Product> terms, double held) {
    if (row.kind != StandingRow.Kind.SOFT_CLAUSE) {
      Polynomial.Builder sum = Polynomial.builder();
      terms.forEach(term -> sum.add(term.coefficient, term.renumbered(this::number)));
      Integer slack = slacks.get(row);
      if (slack != null) {
        int next = slack;
        for (int side : sides(row)) {
          sum.add(-side, next++);
        }
      }
      builder.row(new Row(row.name, sum.build(), row.lower - held, row.upper - held));
    } else if (held == 0) {
      builder.softClause(
          row.weight, terms.stream().mapToInt(term -> term.renumbered(this::number)[0]).toArray());
    }
  }

  /** Adds the variables of a row if it is soft. Call it before {@link #addRow}. */
  void addSlacks(StandingRow row) {
    for (int side : sides(row)) {
      int slack = addVariable(slackLabel(row, side), slots.size());
      slots.add(StandingProblem.NONE);
      slacks.putIfAbsent(row, slack);
      slackValues.put(
          slack, Math.max(0, side * (row.load.value() - (side < 0 ? row.lower : row.upper))));
      builder.domain(slack, Domain.continuous(0, Double.POSITIVE_INFINITY));
      builder.linear(slack, problem.sense() == Sense.MAX ? -row.weight : row.weight);
    }
  }

  /** Returns −1 if a soft row has a lower bound, and +1 if it has an upper one. */
  private static int[] sides(StandingRow row) {
    return row.kind != StandingRow.Kind.SOFT
        ? new int[0]
        : IntStream.of(-1, 1)
            .filter(side -> Double.isFinite(side < 0 ? row.lower : row.upper))
            .toArray();
  }

  private String slackLabel(StandingRow row, int side) {
    String label = row.name + (side < 0 ? "_short" : "_over");
    while (problem.find(label) != StandingProblem.NONE) {
      label += "_";
    }
    return label;
  }
}
