package org.neurosa.engine.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.neurosa.Domain;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.Row;
import org.neurosa.SizeLimits;
import org.neurosa.engine.exact.Products.Affine;
import org.neurosa.engine.formulation.Bounds;
import org.neurosa.engine.formulation.Models;
import org.neurosa.engine.formulation.Pins;
import org.neurosa.engine.terms.Sparse;
import org.neurosa.engine.terms.Sum;
import org.neurosa.engine.terms.Terms;
import org.neurosa.engine.terms.Tolerance;
import org.neurosa.highs.Matrix;
import org.neurosa.highs.Program;

/**
 * A model as a linear program, whose first columns are the model's variables. Where no linear
 * program says the same, it is a relaxation, so its bound still holds.
 */
final class Linearisation {
  /**
   * Tangents touch a square at distances from the latest known value that grow by this factor, so
   * many to each side.
   */
  private static final double SPREAD = 2.5;

  private static final int TANGENTS = 7;

  private final Problem problem;
  private final ProgramBuilder builder = new ProgramBuilder();
  private final List<ToDoubleFunction<double[]>> definitions = new ArrayList<>();
  private final Products products = new Products(builder, definitions);
  private final Affine[] variables;
  private final Sum offset = new Sum(0);
  private final Program program;
  private final double scale;
  private final double overlooked;
  private boolean exact = true;
  private boolean wholeCosts = true;

  /**
   * Linearises a model that has only rows and plain bounds.
   *
   * @param known values near which a convex objective has to be estimated well, the latest last
   */
  Linearisation(Problem problem, Pins pins, List<double[]> known) {
    this.problem = problem;

    Bounds bounds =
        Models.isLinear(problem) ? new Bounds(problem, pins) : Bounds.impliedBy(problem, pins);
    variables = new Affine[problem.variables()];
    Arrays.setAll(variables, v -> declare(problem.domain(v), bounds.lower[v], bounds.upper[v]));
    problem.rows().forEach(this::addRow);
    var curved = new Terms.Collector(SizeLimits::checkTerms);
    Models.forEachCost(
        problem,
        (weight, factors) -> {
          if (factors.length == 2 && isReal(factors[0]) && isReal(factors[1])) {
            curved.add(factors[0], factors[1], weight);
          } else {
            addCost(weight, factors);
          }
        });
    Terms pairs = curved.merged(variables.length);
    Optional<Squares> squares =
        pairs.size() == 0 ? Optional.empty() : Squares.of(pairs, variables.length);
    if (squares.isEmpty()) {
      pairs.forEach((p, q, weight) -> addCost(weight, p, q));
    }
    double[] costs = builder.costs();
    scale =
        builder.scaleOfCosts(
            DoubleStream.concat(Arrays.stream(costs), Arrays.stream(pairs.weight()))
                .map(Math::abs)
                .max()
                .orElse(0));
    Program.Curved truth =
        squares.isEmpty()
            ? null
            : new Program.Curved(
                Arrays.stream(costs).map(cost -> scale * cost).toArray(),
                hessian(pairs),
                builder.rows());
    wholeCosts &= squares.isEmpty();
    if (squares.isPresent() && builder.hasIntegers()) {
      exact = false;
      estimate(squares.get().forms(), known);
    }
    program = builder.build(scale, truth);
    overlooked = builder.overlooked(scale);
  }

  /** A spin's column is a bit, and a fixed variable's is no integer. */
  private Affine declare(Domain domain, double lower, double upper) {
    boolean spin = domain.type() == Domain.Type.SPIN;
    int column =
        builder.column(
            spin ? (lower + 1) / 2 : lower,
            spin ? (upper + 1) / 2 : upper,
            domain.isWhole() && lower < upper);
    return lower == upper
        ? Affine.constant(lower)
        : new Affine(column, spin ? 2 : 1, spin ? -1 : 0, lower, upper, domain.isWhole());
  }

  private boolean isReal(int factor) {
    return factor >= 0 && variables[factor].scale() != 0 && !variables[factor].isCountable();
  }

  private Affine factor(int factor) {
    return factor < 0 ? variables[~factor].times(-1, 1) : variables[factor];
  }

  private Affine product(int... factors) {
    return factors.length == 1
        ? factor(factors[0])
        : products.of(Arrays.stream(factors).mapToObj(this::factor).toList());
  }

  private void addCost(double weight, int... factors) {
    Affine term = product(factors);
    offset.add(weight * term.shift());
    if (term.scale() != 0) {
      builder.addCost(term.column(), weight * term.scale());
      wholeCosts &= term.whole() && Tolerance.isWhole(weight * term.scale());
    }
  }

  private void addRow(Row row) {
    int[] switches = Models.switches(problem, row);
    Polynomial sum = switches.length == 0 ? row.sum() : Models.without(row.sum(), switches);
    Affine[] terms = new Affine[sum.terms()];
    Arrays.setAll(terms, t -> product(sum.factors(t)));
    if (switches.length == 0) {
      double constant = open(sum, terms, 1);
      builder.endRow(row.lower() - constant, row.upper() - constant);
    } else {
      addSwitched(sum, terms, switches, 1, row.upper());
      addSwitched(sum, terms, switches, -1, -row.lower());
    }
  }

  /** Adds terms to the open row, and returns their constant part. */
  private double open(Polynomial sum, Affine[] terms, int side) {
    var constant = new Sum(0);
    for (int t = 0; t < terms.length; t++) {
      constant.add(side * sum.coefficient(t) * terms[t].shift());
      if (terms[t].scale() != 0) {
        builder.add(terms[t].column(), side * sum.coefficient(t) * terms[t].scale());
      }
    }
    return constant.value();
  }

  /**
   * Adds {@code side · sum ≤ bound}, with a coefficient for each switch that is just large enough
   * to switch the row off.
   */
  private void addSwitched(Polynomial sum, Affine[] terms, int[] switches, int side, double bound) {
    List<Affine> bits =
        Arrays.stream(switches).mapToObj(this::factor).filter(bit -> bit.lower() < 1).toList();
    double bigM = -bound;
    for (int t = 0; t < terms.length; t++) {
      bigM += terms[t].times(side * sum.coefficient(t), 0).upper();
    }
    if (Double.isInfinite(bound) || bigM <= 0 || bits.stream().anyMatch(bit -> bit.upper() == 0)) {
      return;
    } else if (Double.isInfinite(bigM) && !bits.isEmpty()) {
      exact = false;
      return;
    }
    double rest = bound - open(sum, terms, side);
    for (Affine bit : bits) {
      builder.add(bit.column(), bigM * bit.scale());
      rest += bigM * (1 - bit.shift());
    }
    builder.endRow(Double.NEGATIVE_INFINITY, rest);
  }

  private Matrix hessian(Terms pairs) {
    Sparse lower =
        Sparse.of(
            builder.columns(),
            entries -> {
              for (int column = 0, t = 0; column < builder.columns(); column++) {
                boolean square =
                    t < pairs.size() && pairs.first()[t] == column && pairs.second()[t] == column;
                entries.accept(column, column, square ? 2 * scale * pairs.weight()[t++] : 0);
                for (; t < pairs.size() && pairs.first()[t] == column; t++) {
                  entries.accept(column, pairs.second()[t], scale * pairs.weight()[t]);
                }
              }
            });
    return new Matrix(lower.first, lower.index, lower.value);
  }

  /** Gives each square a column that lies above some of its tangents. */
  private void estimate(Sparse forms, List<double[]> known) {
    double unit = Math.sqrt(scale);
    for (int i = 0; i < forms.lines(); i++) {
      int form = i;
      double reach = 0;
      for (int k = forms.first[i]; k < forms.first[i + 1]; k++) {
        Affine term = variables[forms.index[k]].times(unit * forms.value[k], 0);
        reach = Math.max(reach, Math.max(-term.lower(), term.upper()));
        builder.add(term.column(), term.scale());
      }
      double[] points =
          known.stream().mapToDouble(values -> unit * forms.dot(form, values)).toArray();
      double centre = points.length == 0 ? 0 : points[points.length - 1];
      definitions.add(values -> unit * forms.dot(form, values));
      int root = builder.column(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, false);
      builder.add(root, -1).endRow(0, 0);
      definitions.add(values -> values[root] * values[root]);
      int square = builder.column(0, Double.POSITIVE_INFINITY, false);
      builder.addCost(square, 1 / scale);
      double farthest = Double.isFinite(reach) ? reach : 100 * (1 + Math.abs(centre));
      DoubleStream around =
          IntStream.range(0, TANGENTS)
              .mapToDouble(step -> farthest / StrictMath.pow(SPREAD, step))
              .flatMap(distance -> DoubleStream.of(centre - distance, centre + distance));
      DoubleStream.concat(Arrays.stream(points), around)
          .filter(point -> Math.abs(point) > 1e-7)
          .forEach(
              point ->
                  builder
                      .add(square, 1)
                      .add(root, -2 * point)
                      .endRow(-point * point, Double.POSITIVE_INFINITY));
    }
  }

  Program program() {
    return program;
  }

  /** Returns whether the program's solutions are the model's. */
  boolean isExact() {
    return exact && products.isExact();
  }

  /** Returns whether its numbers are such that what HiGHS says of it may be believed. */
  boolean isWellScaled() {
    return builder.isWellScaled() && Double.isFinite(overlooked);
  }

  /** Returns whether all costs differ by whole numbers. */
  boolean hasWholeCosts() {
    return wholeCosts;
  }

  /**
   * Returns how far from whole an integer may be, so that its largest coefficient does not make
   * much of that.
   */
  double integrality() {
    return Math.max(1e-9, Math.min(1e-6, 0.01 / builder.largestOnIntegers()));
  }

  /** Returns the model's cost for one of the program's. */
  double cost(double ofProgram) {
    return ofProgram / scale + offset.value();
  }

  /** Returns a bound on the model's cost for one of the program's. */
  double bound(double ofProgram) {
    double bound = ofProgram / scale - overlooked;
    return (wholeCosts
            ? Math.max(bound, Math.ceil(bound - 1e-6 * Math.max(1, Math.abs(bound))))
            : bound)
        + offset.value();
  }

  /** Returns a value for each column. */
  double[] columns(double[] values) {
    double[] columns = new double[program.cost().length];
    for (int j = 0; j < columns.length; j++) {
      columns[j] =
          j >= variables.length
              ? definitions.get(j - variables.length).applyAsDouble(columns)
              : isSpin(j) ? (values[j] + 1) / 2 : values[j];
    }
    return columns;
  }

  /** Returns a value for each of the model's variables. */
  double[] values(double[] columns) {
    return Arrays.stream(variables).mapToDouble(variable -> variable.of(columns)).toArray();
  }

  private boolean isSpin(int variable) {
    return problem.domain(variable).type() == Domain.Type.SPIN;
  }
}
