package org.neurosa.engine.standing;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neurosa.Domain;
import org.neurosa.Polynomial;
import org.neurosa.Problem;
import org.neurosa.ProblemBuilder;
import org.neurosa.ProblemKind;
import org.neurosa.Sense;
import org.neurosa.engine.formulation.Formulation;
import org.neurosa.engine.formulation.PairRule;

/**
 * A problem whose variables, pairs and rows come and go. A variable has a slot, which a later one
 * may get when it has gone. Its methods check nothing: {@link Changes} does that first.
 */
public final class StandingProblem {
  static final int NONE = -1;
  private static final int SMALL = 1024;

  /** Hears of each part with the sign +1 after it has come, and −1 when it goes. */
  interface Observer {
    default void variable(int v, int sign) {}

    default void linear(int v, double weight, int sign) {}

    default void pair(int u, int v, double weight, int sign) {}

    default void product(Product product, int sign) {}

    /** Stands for the row's products too. */
    default void row(StandingRow row, int sign) {}

    /** Hears that a variable's pin or domain has changed. */
    default void limits(int v) {}
  }

  /** All that belongs to one variable but its pairs. */
  static final class Variable {
    final String label;
    double linear;
    Domain domain;
    @Nullable Integer pin;
    Set<Product> products = Set.of();

    Variable(String label, Domain domain) {
      this.label = label;
      this.domain = domain;
    }

    boolean allows(int value) {
      return pin == null ? domain.contains(value) : pin == value;
    }
  }

  /**
   * Has the kind, sense, offset and groups, and a single variable with the domain that a new one
   * gets.
   */
  final Problem shape;

  final Formulation formulation;
  final PairRule rule;
  final Pairs pairs;
  final Map<String, StandingRow> rows = new LinkedHashMap<>();
  final Set<Product> unnamedProducts = new LinkedHashSet<>();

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

  void removeVariable(int v) {
    while (pairs.first(v) != Pairs.NONE) {
      removePair(v, pairs.neighbour(pairs.first(v)));
    }
    for (Product product : List.copyOf(get(v).products)) {
      detach(product);
      if (product.row == null) {
        unnamedProducts.remove(product);
      } else {
        product.row.remove(product);
      }
      observer.product(product, -1);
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

  void setLimits(int v, Domain domain, @Nullable Integer pin) {
    get(v).domain = domain.equals(newDomain) ? newDomain : domain;
    get(v).pin = pin;
    observer.limits(v);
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

  void addProduct(double coefficient, int[] productFactors) {
    var product = new Product(coefficient, productFactors, null);
    unnamedProducts.add(product);
    attach(product);
    observer.product(product, 1);
  }

  void setRow(StandingRow row) {
    removeRow(row.name);
    rows.put(row.name, row);
    peakRows = Math.max(peakRows, rows.size());
    characters += row.name.length();
    row.products.forEach(this::attach);
    observer.row(row, 1);
  }

  void removeRow(String name) {
    StandingRow row = rows.remove(name);
    if (row != null) {
      observer.row(row, -1);
      characters -= name.length();
      row.products.forEach(this::detach);
    }
  }

  private void attach(Product product) {
    factors += product.factors.length;
    for (int factor : product.factors) {
      Variable variable = get(Polynomial.variable(factor));
      variable.products = variable.products.isEmpty() ? new LinkedHashSet<>(2) : variable.products;
      variable.products.add(product);
    }
  }

  private void detach(Product product) {
    factors -= product.factors.length;
    for (int factor : product.factors) {
      get(Polynomial.variable(factor)).products.remove(product);
    }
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
