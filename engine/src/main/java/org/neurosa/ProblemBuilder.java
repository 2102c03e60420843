package org.neurosa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.neurosa.engine.terms.Terms;

/** Collects a {@link Problem}. Its variables are either all numbered or all named. */
public final class ProblemBuilder {
  private final ProblemKind kind;
  private final Engine.Meaning meaning;
  private final List<String> labels = new ArrayList<>();
  private final Map<String, Integer> byLabel = new HashMap<>();
  private final Terms.Collector terms = new Terms.Collector(SizeLimits::checkTerms);
  private final BitSet weighted = new BitSet();
  private final List<String> warnings = new ArrayList<>();
  private double[] linear = new double[0];
  private int variables;
  private double offset;
  private Sense sense;

  ProblemBuilder(ProblemKind kind) {
    this.kind = kind;
    meaning = kind.meaning();
    sense = meaning.sense();
  }

  /** Makes sure that the numbered variables 0 to {@code count - 1} exist. */
  public ProblemBuilder variables(int count) {
    if (!labels.isEmpty() && count > variables) {
      throw new InvalidInputException("this problem names its variables; add one by its label.");
    }
    SizeLimits.check(count, 0);
    variables = Math.max(variables, count);
    return this;
  }

  /** Returns the number of the variable called {@code label}, adding it if it is new. */
  public int variable(String label) {
    Integer known = byLabel.get(label);
    if (known != null) {
      return known;
    }
    if (labels.size() != variables) {
      throw new InvalidInputException(
          "'" + label + "' is a label, but this problem numbers its variables. Use one or other.");
    }
    SizeLimits.check(variables + 1L, 0);
    byLabel.put(label, variables);
    labels.add(label);
    return variables++;
  }

  /** Adds to a variable's linear coefficient. A vertex of a set problem with none weighs 1. */
  public ProblemBuilder linear(int variable, double value) {
    if (!meaning.hasLinearTerms()) {
      throw new InvalidInputException(kind + " has no linear terms. Use qubo or ising.");
    }
    if (checked(variable) >= linear.length) {
      linear = Arrays.copyOf(linear, Math.max(variables, 2 * linear.length));
    }
    linear[variable] = checked(linear[variable] + value);
    weighted.set(variable);
    return this;
  }

  /** Adds to the linear coefficient of a named variable. */
  public ProblemBuilder linear(String label, double value) {
    return linear(variable(label), value);
  }

  /**
   * Adds to the weight of an edge or a product; set problems ignore the weight. A variable paired
   * with itself is linear in {@code qubo}, constant in {@code ising}, barred from the set in {@code
   * mis}, and without effect otherwise.
   */
  public ProblemBuilder term(int first, int second, double weight) {
    checked(weight);
    return switch (checked(first) == checked(second) ? meaning.diagonal() : Engine.Diagonal.KEPT) {
      case KEPT -> {
        terms.add(first, second, weight);
        yield this;
      }
      case LINEAR -> linear(first, weight);
      case CONSTANT -> offset(weight);
      case IGNORED -> this;
    };
  }

  /** Adds to the weight of a pair of named variables. */
  public ProblemBuilder term(String first, String second, double weight) {
    return term(variable(first), variable(second), weight);
  }

  /** Adds a constant to the objective. */
  public ProblemBuilder offset(double value) {
    offset += checked(value);
    return this;
  }

  /** Asks for the highest objective. Graph problems always do. */
  public ProblemBuilder maximize() {
    sense = Sense.MAX;
    return this;
  }

  /** Notes something odd about the input, for the result to repeat. */
  public ProblemBuilder warning(String message) {
    warnings.add(message);
    return this;
  }

  public Problem build() {
    double[] values = Arrays.copyOf(linear, variables);
    for (int v = 0; meaning.isSet() && v < variables; v++) {
      values[v] = weighted.get(v) ? values[v] : 1;
    }
    Terms merged = terms.merged(variables);
    for (double weight : merged.weight()) {
      checked(weight);
    }
    return new Problem(kind, sense, labels, values, merged, checked(offset), warnings);
  }

  private int checked(int variable) {
    if (variable < 0 || variable >= variables) {
      throw new InvalidInputException(
          "variable "
              + variable
              + " is outside 0.."
              + (variables - 1)
              + ". Declare it first, with variables(count).");
    }
    return variable;
  }

  private static double checked(double value) {
    if (Double.isNaN(value) || Math.abs(value) > SizeLimits.WEIGHT) {
      throw new InvalidInputException(
          "the weight " + value + " is not a number within the limit of ±1e100. Rescale it.");
    }
    return value;
  }
}
