package org.neurosa.engine.standing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.neurosa.Domain;
import org.neurosa.Polynomial;
import org.neurosa.ProblemBuilder;
import org.neurosa.Sense;
import org.neurosa.engine.formulation.PairRule;
import org.neurosa.engine.formulation.Region;
import org.neurosa.engine.formulation.RegionCutter;
import org.neurosa.engine.terms.ExactSum;

/** Passes a changing problem, or some variables of it, through a {@link RegionCutter}. */
final class Regions implements RegionCutter.Source {
  final ProblemBuilder builder;
  final RegionCutter cutter;
  private final StandingProblem problem;
  private final double[] values;
  private final boolean whole;
  private final boolean labelled;

  private Regions(
      StandingProblem problem, double[] values, int[] free, boolean whole, boolean labelled) {
    this.problem = problem;
    this.values = values;
    this.whole = whole;
    this.labelled = labelled;
    builder = problem.builder();
    cutter = new RegionCutter(builder, this, free);
  }

  /** Copies all of a problem, with its variables in the order of their slots. */
  static Regions copy(StandingProblem problem) {
    return new Regions(
            problem,
            new double[problem.slots()],
            problem.occupied().toArray(),
            true,
            !problem.isNumbered())
        .addAll();
  }

  /** Takes the whole problem, with the labels that a conflict would name. */
  static Region whole(StandingAnswer answer, double moveCost) {
    StandingProblem problem = answer.problem;
    answer.changed.drain();
    int[] free = problem.occupied().filter(v -> problem.get(v).pin == null).toArray();
    return new Regions(problem, answer.values, free, true, problem.formulation.hasRows())
        .addAll()
        .anchored(answer, free, moveCost);
  }

  static Region part(StandingAnswer answer, int[] free, double moveCost) {
    var part = new Regions(answer.problem, answer.values, free, false, false);
    answer.members.forEach(part.cutter::keep);
    part.addPairs(free, answer);
    part.addProducts(free);
    return part.anchored(answer, free, moveCost);
  }

  private Regions addAll() {
    problem.occupied().forEach(cutter::keep);
    builder.offset(problem.offset);
    problem.pairs.forEach((u, v, weight) -> builder.term(cutter.find(u), cutter.find(v), weight));
    problem.products.forEach(
        term -> cutter.restrict(term.coefficient, term.factors, builder::product));
    problem.rows.forEach(row -> addRow(row, row.products, 0));
    return this;
  }

  /**
   * A clique's region has only its members besides, since any other vertex is out and stays out.
   */
  private void addPairs(int[] free, StandingAnswer answer) {
    Pairs pairs = problem.pairs;
    boolean clique = problem.rule == PairRule.COMPLETE;
    IntStream members = answer.members.stream().mapToInt(v -> v);
    for (int v :
        clique ? IntStream.concat(Arrays.stream(free), members).distinct().toArray() : free) {
      int number = cutter.find(v);
      for (int end = pairs.first(v); end != Pairs.NONE; end = pairs.next(end)) {
        int other = clique ? cutter.find(pairs.neighbour(end)) : cutter.keep(pairs.neighbour(end));
        if (other >= number) {
          builder.term(number, other, pairs.weightAt(end));
        }
      }
    }
  }

  /** A row passes only its terms that have a free variable. The others' load is known already. */
  private void addProducts(int[] free) {
    var products = new LinkedHashSet<Product>();
    Arrays.stream(free).forEach(v -> products.addAll(problem.get(v).products));
    var rows = new LinkedHashMap<StandingRow, List<Product>>();
    for (Product term : products) {
      if (term.row == null) {
        cutter.restrict(term.coefficient, term.factors, builder::product);
      } else {
        rows.computeIfAbsent(term.row, unused -> new ArrayList<>()).add(term);
      }
    }
    rows.forEach(
        (row, terms) -> {
          var held = new ExactSum();
          held.add(row.load);
          terms.forEach(term -> held.addProduct(term.coefficient, -term.of(values)));
          addRow(row, terms, held.value());
        });
  }

  private void addRow(StandingRow row, Collection<Product> terms, double held) {
    if (row.kind != StandingRow.Kind.SOFT_CLAUSE) {
      double price =
          row.kind == StandingRow.Kind.HARD
              ? RegionCutter.HARD
              : problem.sense() == Sense.MAX ? -row.weight : row.weight;
      cutter.addRow(
          row.name,
          visitor -> terms.forEach(term -> visitor.accept(term.coefficient, term.factors)),
          row.lower - held,
          row.upper - held,
          price,
          price);
    } else if (held == 0) {
      int[] falsehood = terms.stream().mapToInt(term -> Polynomial.not(term.factors[0])).toArray();
      cutter.restrict(row.weight, falsehood, builder::product);
    }
  }

  /** Ends the region. Under a move cost, its moves count from the anchor. */
  private Region anchored(StandingAnswer answer, int[] free, double moveCost) {
    // A feasible answer is about to be published, and so to become the anchor.
    double[] anchor = answer.isFeasible() ? values : answer.table.anchor;
    boolean cut = problem.rule == PairRule.CUT;
    var sides = new HashMap<Double, Integer>();
    for (int i = 0; moveCost > 0 && cut && i < free.length; i++) {
      // A cut has no linear terms, so a vertex pays for a move by an edge to a held one of its
      // side.
      if (problem.newDomain().contains(anchor[free[i]])) {
        builder.term(i, sides.computeIfAbsent(anchor[free[i]], cutter::addHeld), -moveCost);
      }
    }
    Region region = cutter.build();
    for (int i = 0;
        moveCost > 0 && !cut && problem.formulation.hasLinearTerms() && i < free.length;
        i++) {
      region.start()[i] = problem.get(free[i]).isReal() ? values[free[i]] : anchor[free[i]];
    }
    return region;
  }

  @Override
  public double[] values() {
    return values;
  }

  @Override
  public Domain domain(int v) {
    return problem.formulation.hasDomains() ? problem.get(v).domain : Domain.BINARY;
  }

  @Override
  public OptionalDouble linear(int v) {
    return problem.formulation.hasLinearTerms()
        ? OptionalDouble.of(problem.get(v).linear)
        : OptionalDouble.empty();
  }

  @Override
  public String label(int v) {
    return labelled ? problem.get(v).label : "";
  }

  @Override
  public String unusedLabel(String wanted) {
    return !labelled
        ? ""
        : problem.find(wanted) == StandingProblem.NONE ? wanted : unusedLabel(wanted + "_");
  }

  @Override
  public boolean isWhole() {
    return whole;
  }
}
