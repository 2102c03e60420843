package org.neurosa.engine.standing;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.neurosa.Change;
import org.neurosa.Domain;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Sense;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.engine.formulation.PairRule;
import org.neurosa.engine.terms.Tolerance;

/**
 * A problem whose variables, pairs and rows come and go. A variable has a slot, which a later one
 * may get when it has gone. Its methods check nothing: a {@link ChangeCheck} does that first.
 */
public final class StandingProblem {
  static final int NONE = -1;
  private static final int SMALL = 1024;

  /** Hears of each part with the sign +1 after it has come, and −1 when it goes. */
  interface Observer {
    default void offset(double more) {}

    default void variable(int v, int sign) {}

    default void linear(int v, double weight, int sign) {}

    default void pair(int u, int v, double weight, int sign) {}

    default void product(Product product, int sign) {}

    /** A row comes and goes without terms. For a change of its bounds, it goes and comes again. */
    default void row(StandingRow row, int sign) {}

    /** Hears that a variable's pin or domain has changed. */
    default void limits(int v) {}
  }

  /** All that belongs to one variable but its pairs. */
  static final class Variable {
    final String label;
    double linear;
    Domain domain;
    @Nullable Double pin;
    Set<Product> products = Set.of();

    Variable(String label, Domain domain) {
      this.label = label;
      this.domain = domain;
    }

    boolean isReal() {
      return !domain.isWhole();
    }

    boolean allows(double value) {
      return pin == null
          ? Math.abs(value) < Change.INFINITE && domain.contains(value)
          : pin == value;
    }

    /** Returns the allowed value that is nearest to one. */
    double nearest(double wanted) {
      if (pin != null || allows(wanted)) {
        return (pin == null ? wanted : pin) + 0.0;
      }
      double within =
          Math.max(domain.lower(), Math.min(domain.upper(), isReal() ? wanted : Math.rint(wanted)));
      return (domain.contains(within) ? within : domain.lower()) + 0.0;
    }
  }

  /** Has the kind, sense and groups, and a single variable with the domain that a new one gets. */
  final Problem shape;

  final Formulation formulation;
  final PairRule rule;
  final Pairs pairs;
  final Set<StandingRow> rows = new LinkedHashSet<>();
  final Map<String, StandingRow> rowsByName = new HashMap<>();

  /** The terms of the objective that are neither linear nor pairs. */
  final Set<Product> products = new LinkedHashSet<>();

  double offset;

  /** What a change has made the cost of a move, or NaN if none has. */
  double moveCost = Double.NaN;

  private final Domain newDomain;
  private final List<@Nullable Variable> slots = new ArrayList<>();
  private final Map<String, Integer> byLabel = new HashMap<>();
  private final ArrayDeque<Integer> freeSlots = new ArrayDeque<>();
  private long factors;
  private long characters;
  private int peakRows;
  Observer observer = new Observer() {};

  StandingProblem(Problem shape, int expectedPairs) {
    this.shape = shape;
    formulation = Formulation.of(shape.kind());
    rule = formulation.pairRule().orElseThrow();
    pairs = new Pairs(expectedPairs);
    newDomain = shape.domain(0);
    offset = shape.offset();
  }

  public ProblemKind kind() {
    return shape.kind();
  }

  public Sense sense() {
    return shape.sense();
  }

  public int variables() {
    return byLabel.size();
  }

  public Size size() {
    return new Size(variables(), pairs.size(), rows.size(), factors, characters);
  }

  /** Returns whether so much has gone that a copy would take far less memory. */
  public boolean hasShrunk() {
    return (long) slots.size() + pairs.peak() + peakRows
        > SMALL + 4L * (variables() + pairs.size() + rows.size());
  }

  Domain newDomain() {
    return newDomain;
  }

  int slots() {
    return slots.size();
  }

  IntStream occupied() {
    return IntStream.range(0, slots()).filter(this::has);
  }

  /** Returns whether the labels are 1 to n, in the order of the slots. */
  boolean isNumbered() {
    var numbers = IntStream.iterate(1, n -> n + 1).iterator();
    return occupied().allMatch(v -> get(v).label.equals(Integer.toString(numbers.nextInt())));
  }

  boolean has(int v) {
    return slots.get(v) != null;
  }

  Variable get(int v) {
    return Objects.requireNonNull(slots.get(v));
  }

  /** Returns a variable's slot, or {@link #NONE}. */
  int find(String label) {
    return byLabel.getOrDefault(label, NONE);
  }

  /** Returns a variable's slot, and adds it if it is new. */
  int variable(String label) {
    int v = find(label);
    if (v == NONE) {
      if (freeSlots.isEmpty()) {
        freeSlots.push(slots.size());
        slots.add(null);
      }
      v = freeSlots.pop();
      slots.set(v, new Variable(label, newDomain));
      byLabel.put(label, v);
      characters += label.length();
      observer.variable(v, 1);
      setLinear(v, formulation.isSet() ? 1 : 0);
    }
    return v;
  }

  /**
   * A clause keeps its other literals. In {@code sat} a pair or a linear term is a soft clause too,
   * so the pair becomes its other end's linear term, and the linear term a constant.
   */
  void removeVariable(int v) {
    boolean clauses = kind() == ProblemKind.SAT;
    while (pairs.first(v) != Pairs.NONE) {
      int u = pairs.neighbour(pairs.first(v));
      if (clauses) {
        setLinear(u, get(u).linear + weight(u, v));
      }
      removePair(v, u);
    }
    List.copyOf(get(v).products).forEach(this::removeTerm);
    if (clauses) {
      offset += get(v).linear;
      observer.offset(get(v).linear);
    }
    setLinear(v, 0);
    observer.variable(v, -1);
    characters -= get(v).label.length();
    byLabel.remove(get(v).label);
    slots.set(v, null);
    freeSlots.push(v);
  }

  void setLinear(int v, double weight) {
    observer.linear(v, get(v).linear, -1);
    get(v).linear = weight;
    observer.linear(v, weight, 1);
  }

  void setLimits(int v, Domain domain, @Nullable Double pin) {
    Variable variable = get(v);
    boolean wasReal = variable.isReal();
    variable.domain = domain.equals(newDomain) ? newDomain : domain;
    variable.pin = pin;
    observer.limits(v);
    for (Product product : wasReal == variable.isReal() ? Set.<Product>of() : variable.products) {
      if (product.row != null) {
        classify(product, product.row);
        observer.row(product.row, 1);
      }
    }
  }

  /** Returns a pair's weight, which is 0 if it is absent. */
  double weight(int u, int v) {
    int end = pairs.find(u, v);
    return end == Pairs.NONE ? 0 : pairs.weightAt(end);
  }

  void setPair(int u, int v, double weight) {
    removePair(u, v);
    pairs.add(u, v, weight);
    observer.pair(u, v, weight, 1);
  }

  void removePair(int u, int v) {
    int end = pairs.find(u, v);
    if (end != Pairs.NONE) {
      observer.pair(u, v, pairs.weightAt(end), -1);
      pairs.remove(end);
    }
  }

  /**
   * Adds a product to the objective. In {@code sat} it is a soft clause of the opposite literals.
   */
  void addProduct(double coefficient, int[] productFactors) {
    if (kind() == ProblemKind.SAT) {
      addSoftClause("", coefficient, productFactors);
    } else {
      addTerm(null, coefficient, productFactors);
    }
  }

  /** Adds the soft clause that is false where a product is 1. */
  void addSoftClause(String name, double weight, int[] productFactors) {
    StandingRow clause = addRow(StandingRow.softClause(name, weight));
    for (int factor : productFactors) {
      addTerm(clause, 1, Polynomial.not(factor));
    }
  }

  /** Adds a row that has no terms yet, in place of any of its name. */
  StandingRow addRow(StandingRow row) {
    if (!row.name.isEmpty()) {
      removeRow(row.name);
      rowsByName.put(row.name, row);
    }
    rows.add(row);
    peakRows = Math.max(peakRows, rows.size());
    characters += row.name.length();
    observer.row(row, 1);
    return row;
  }

  void removeRow(String name) {
    StandingRow row = rowsByName.remove(name);
    if (row != null) {
      List.copyOf(row.products).forEach(this::removeTerm);
      observer.row(row, -1);
      rows.remove(row);
      characters -= name.length();
    }
  }

  /** Lets {@code edit} change a row's bounds, kind or weight. */
  void editRow(StandingRow row, Runnable edit) {
    observer.row(row, -1);
    edit.run();
    observer.row(row, 1);
  }

  /** Adds a term to a row, or without one to the objective. */
  void addTerm(@Nullable StandingRow row, double coefficient, int... termFactors) {
    var product = new Product(coefficient, termFactors, row);
    if (row == null) {
      products.add(product);
    } else {
      row.add(product);
    }
    factors += termFactors.length;
    for (int factor : termFactors) {
      Variable variable = get(Polynomial.variable(factor));
      variable.products = variable.products.isEmpty() ? new LinkedHashSet<>(2) : variable.products;
      variable.products.add(product);
    }
    if (row != null) {
      classify(product, row);
    }
    observer.product(product, 1);
  }

  private void classify(Product product, StandingRow row) {
    boolean whole = Tolerance.isWhole(product.coefficient);
    for (int factor : product.factors) {
      whole &= !get(Polynomial.variable(factor)).isReal();
    }
    row.fractions += (whole ? 0 : 1) - (product.whole ? 0 : 1);
    product.whole = whole;
  }

  void removeTerm(Product product) {
    if (product.row == null) {
      products.remove(product);
    } else {
      product.row.remove(product);
    }
    factors -= product.factors.length;
    for (int factor : product.factors) {
      get(Polynomial.variable(factor)).products.remove(product);
    }

    observer.product(product, -1);
  }

  /** Returns a row's terms in exactly these one or two variables, negated or not. */
  List<Product> terms(StandingRow row, int... variables) {
    int[] wanted = Arrays.stream(variables).sorted().toArray();
    Set<Product> fewest = row.products;
    for (int v : variables) {
      fewest = get(v).products.size() < fewest.size() ? get(v).products : fewest;
    }
    return fewest.stream()
        .filter(term -> row.equals(term.row))
        .filter(term -> Arrays.equals(wanted, term.variables().sorted().toArray()))
        .toList();
  }

  /** Starts a problem of this kind, sense and number of groups. */
  ProblemBuilder builder() {
    return builderLike(shape);
  }

  static ProblemBuilder builderLike(Problem problem) {
    ProblemBuilder builder = Problem.builder(problem.kind());
    if (problem.groups() > 0) {
      builder.groups(problem.groups());
    }
    return problem.sense() == Sense.MAX ? builder.maximize() : builder;
  }
}
