package org.neurosa.engine.standing;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import org.neurosa.Domain;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.Row;
import org.neurosa.Sense;

/**
 * Copies a changing problem, or a part of it, into a fixed one. A soft row gets a continuous
 * variable for each bound that it may miss, and those come after all others.
 */
final class Extract {
  final ProblemBuilder builder;

  /** The slot of each variable so far. */
  final List<Integer> slots = new ArrayList<>();

  private final StandingProblem problem;
  private final boolean labelled;
  private final Map<Integer, Integer> numbers = new HashMap<>();

  /** Takes the place of that map for a whole problem. */
  private int[] allNumbers = new int[0];

  /** The rows that wait until all variables have their numbers. */
  private final List<Part> rows = new ArrayList<>();

  private record Part(StandingRow row, Polynomial.Builder sum, double held) {}

  /** Starts with no variables. Without labels, they are called by their numbers. */
  Extract(StandingProblem problem, boolean labelled) {
    this.problem = problem;
    this.labelled = labelled;
    builder = problem.builder();
  }

  /** Copies all of a problem, with its variables in the order of their slots. */
  static Extract whole(StandingProblem problem, boolean labelled) {
    var whole = new Extract(problem, labelled && !problem.isNumbered());
    int[] numbers = new int[problem.slots()];
    problem.occupied().forEach(v -> numbers[v] = whole.declare(v));
    whole.allNumbers = numbers;
    whole.builder.offset(problem.offset);
    problem.pairs.forEach((u, v, weight) -> whole.builder.term(numbers[u], numbers[v], weight));
    problem.products.forEach(whole::addProduct);
    problem.rows.forEach(row -> whole.addRow(row, row.products, 0));
    return whole;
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
      rows.add(new Part(row, sum, held));
    } else if (held == 0) {
      builder.softClause(
          row.weight, terms.stream().mapToInt(term -> term.renumbered(this::number)[0]).toArray());
    }
  }

  /** Builds the problem, and tells what each variable of a soft row is in the present answer. */
  Problem build(DoubleConsumer slacks) {
    int next = slots.size();
    for (Part part : rows) {
      StandingRow row = part.row;
      for (int side = -1; row.kind == StandingRow.Kind.SOFT && side <= 1; side += 2) {
        double bound = side < 0 ? row.lower : row.upper;
        if (Double.isFinite(bound)) {
          int slack = addVariable(slackLabel(row, side), next++);
          builder.domain(slack, Domain.continuous(0, Double.POSITIVE_INFINITY));
          builder.linear(slack, problem.sense() == Sense.MAX ? -row.weight : row.weight);
          part.sum.add(-side, slack);
          slacks.accept(Math.max(0, side * row.load.minus(bound)));
        }
      }
      builder.row(
          new Row(row.name, part.sum.build(), row.lower - part.held, row.upper - part.held));
    }
    return builder.build();
  }

  private String slackLabel(StandingRow row, int side) {
    String label = row.name + (side < 0 ? "_short" : "_over");
    while (problem.find(label) != StandingProblem.NONE) {
      label += "_";
    }
    return label;
  }
}
